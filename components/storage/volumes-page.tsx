"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { Database, Lock, LockOpen } from "lucide-react";
import { trpc } from "@/components/api/client";
import { SessionLink } from "@/components/sessions/session-link";
import { useMay } from "@/components/shell/user";
import { Badge, Tag } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { CopyableId } from "@/components/ui/element-id";
import { SearchFilter, SelectFilter } from "@/components/ui/filters";
import { formatBytes } from "@/components/ui/format";
import { None, Page } from "@/components/ui/page";
import { PagedTable } from "@/components/ui/paged-table";
import { type Selection, useSelection } from "@/components/ui/selection";
import { Empty } from "@/components/ui/states";
import type { Column } from "@/components/ui/table";
import { useTableState } from "@/components/ui/table-state";
import { toastError, toastMessages } from "@/components/ui/toast";
import { oneOf } from "@/components/ui/url-state";
import type { Outputs } from "@/server/api/trpc/router";
import { ACCESS } from "@/server/domain/connections";
import { parseContainerId, systemOf } from "@/server/domain/ids";
import { capitalized } from "@/server/domain/words";
import { systemChoice, useContainers, useSystems } from "./system";

type Volume = Outputs["storage"]["volumes"]["list"]["rows"][number];

const FORMATS = ["FB", "CKD"] as const;

const USES = {
  free: { label: "Free", filter: { inSession: false, protected: false } },
  session: { label: "In a session", filter: { inSession: true } },
  protected: { label: "Protected", filter: { protected: true } },
};

/** Left out for DS volumes alone, whose IDs tell their LSS. */
const GROUP_COLUMN: Column<Volume> = {
  header: "Pool or I/O group",
  cell: ({ groupName }) => groupName ?? <None />,
};

const COLUMNS: Column<Volume>[] = [
  { header: "Volume", sort: "id", cell: ({ id }) => <CopyableId id={id} /> },
  { header: "Name", sort: "name", cell: ({ name }) => name || <None /> },
  GROUP_COLUMN,
  {
    header: "Format",
    sort: "format",
    cell: ({ format, spaceEfficient, locked }) => (
      <>
        {format} {spaceEfficient && <Tag>Space efficient</Tag>} {locked && <Tag>Locked</Tag>}
      </>
    ),
  },
  { header: "Size", sort: "size", kind: "number", cell: ({ sizeBytes }) => formatBytes(sizeBytes) },
  { header: "Use", cell: (volume) => <Use volume={volume} />, className: "w-1/4 pl-8 xl:pl-8" },
];

function Use({ volume }: { volume: Volume }) {
  if (volume.protected) {
    return (
      <Badge tone="info" icon={Lock}>
        Protected
      </Badge>
    );
  }
  if (volume.sessions.length === 0) return <span className="text-muted">Free</span>;
  return volume.sessions.map(({ name, role }) => (
    <p key={name} className="not-first:mt-1">
      <span className="text-muted">{role} in</span> <SessionLink name={name} />
    </p>
  ));
}

export function VolumesPage() {
  const mayProtect = useMay("administer");
  const selection = useSelection();
  const state = useTableState(
    ["search", "system", "container", "format", "use"],
    ["id", "name", "format", "size"],
  );
  const { search, system, container, format, use } = state.filters;
  const query = useQuery(
    trpc.storage.volumes.list.queryOptions({
      ...state.paging,
      ...Object.entries(USES).find(([value]) => value === use)?.[1].filter,
      search,
      system,
      container:
        container && parseContainerId(container) && systemOf(container) === system
          ? container
          : undefined,
      format: oneOf(FORMATS, format),
    }),
  );
  const systems = useSystems() ?? [];
  const family = systems.find(({ id }) => id === system)?.family;
  const containers = useContainers(system).map(({ id, name, number }) => ({
    value: id,
    label: name ?? `LSS ${number}`,
  }));
  const hasGroups = query.data?.rows.some(({ groupName }) => groupName);
  const uses = Object.entries(USES).map(([value, { label }]) => ({ value, label }));
  return (
    <Page
      title="Volumes"
      summary="A protected volume cannot be put in a copy set, so no session can overwrite it."
      actions={mayProtect && <Protection selection={selection} />}
    >
      <PagedTable
        label="Volumes"
        columns={COLUMNS.filter((column) => hasGroups || column !== GROUP_COLUMN)}
        rowKey={({ id }) => id}
        state={state}
        query={query}
        selection={mayProtect ? selection : undefined}
        filters={
          <>
            <SearchFilter label="Search volumes" />
            <SelectFilter name="system" label="System" choices={systems.map(systemChoice)} />
            {family && (
              <SelectFilter
                name="container"
                label={capitalized(ACCESS[family].container)}
                choices={containers}
              />
            )}
            <SelectFilter name="format" label="Format" choices={FORMATS} />
            <SelectFilter name="use" label="Use" choices={uses} />
          </>
        }
        empty={
          <Empty icon={Database} title="No volumes yet">
            Volumes are discovered when a storage system is added.
          </Empty>
        }
      />
    </Page>
  );
}

function Protection({ selection }: { selection: Selection }) {
  const ids = selection.keys;
  const set = useMutation(
    trpc.storage.volumes.setProtection.mutationOptions({
      onError: toastError,
      onSuccess({ messages }) {
        // The first sums up the rest, which name one volume each.
        toastMessages({ messages: messages.slice(0, 1) });
        selection.clear();
      },
    }),
  );
  return [true, false].map((protect) => (
    <Button
      key={String(protect)}
      icon={protect ? Lock : LockOpen}
      busy={set.isPending && set.variables.protected === protect}
      unavailable={ids.length === 0 && "Select volumes first."}
      onClick={() => set.mutate({ ids, protected: protect })}
    >
      {protect ? "Protect" : "Unprotect"}
    </Button>
  ));
}
