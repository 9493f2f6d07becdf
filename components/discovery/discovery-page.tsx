"use client";

import { useQuery } from "@tanstack/react-query";
import { Radar } from "lucide-react";
import { trpc } from "@/components/api/client";
import { useMay } from "@/components/shell/user";
import { SystemLink } from "@/components/storage/system";
import { Badge } from "@/components/ui/badge";
import { DialogButton } from "@/components/ui/dialog";
import { SearchFilter } from "@/components/ui/filters";
import { MessageNotice } from "@/components/ui/notice";
import { Page } from "@/components/ui/page";
import { PagedTable } from "@/components/ui/paged-table";
import { useSelection } from "@/components/ui/selection";
import { Empty } from "@/components/ui/states";
import type { Column } from "@/components/ui/table";
import { useTableState } from "@/components/ui/table-state";
import type { Tone } from "@/components/ui/tone";
import type { Outputs } from "@/server/api/trpc/router";
import type { Flow } from "@/server/domain/discovery/found";
import { count } from "@/server/domain/words";
import { PairsDialog } from "./pairs-dialog";
import { TakeOverDialog } from "./take-over-dialog";

type Row = Outputs["discovery"]["list"]["rows"][number];

/** Running is not green, since nothing here says that the copy is consistent. */
const TONES: Record<Flow, Tone> = { Running: "info", "Catching up": "warning", Stopped: "danger" };

const COLUMNS: Column<Row>[] = [
  { header: "State", cell: ({ flow }) => <Badge tone={TONES[flow]}>{flow}</Badge> },
  {
    header: "On the arrays",
    cell: ({ name, obstacle }) => (
      <>
        <p className="font-medium wrap-anywhere">{name}</p>
        {obstacle && <p className="text-muted text-xs">{obstacle}</p>}
      </>
    ),
    className: "w-1/4",
  },
  { header: "Kind", cell: ({ kind }) => kind, className: "min-w-28" },
  {
    header: "Systems",
    cell: ({ systems }) =>
      systems.map((id, at) => (
        <span key={at} className="block whitespace-nowrap">
          {at > 0 && "→ "}
          <SystemLink id={id} />
        </span>
      )),
  },
  { header: "ID", cell: ({ id }) => <span className="font-mono text-xs">{id}</span> },
  {
    header: "Copy sets",
    kind: "actions",
    cell: (row) => (
      <DialogButton
        small
        dialog={(close) => <PairsDialog id={row.id} name={row.name} onClose={close} />}
      >
        {count(row.copySets, "copy set")}
      </DialogButton>
    ),
  },
];

export function DiscoveryPage() {
  const state = useTableState(["search"]);
  const query = useQuery(trpc.discovery.list.queryOptions({ ...state.paging, ...state.filters }));
  const [selection, mayOperate] = [useSelection(), useMay("operate")];
  const takeOver = (
    <DialogButton
      variant="primary"
      unavailable={selection.keys.length === 0 && "Tick what is to make one session."}
      dialog={(close) => <TakeOverDialog ids={selection.keys} onClose={close} />}
    >
      Take over
    </DialogButton>
  );
  return (
    <Page
      title="Discover replication"
      parent={{ href: "/sessions", label: "Sessions" }}
      summary="Mirrors that run on the storage systems and belong to no session. Taking one over copies nothing anew."
    >
      {query.data?.messages.map((message) => (
        <MessageNotice key={message.id} message={message} />
      ))}
      <PagedTable
        label="Replication outside sessions"
        columns={COLUMNS}
        rowKey={({ id }) => id}
        state={state}
        query={query}
        selection={mayOperate ? selection : undefined}
        filters={<SearchFilter label="Search replication" />}
        actions={mayOperate && takeOver}
        empty={
          <Empty icon={Radar} title="No mirror was found outside a session">
            A mirror is found at its source, so that storage system must have been added.
          </Empty>
        }
      />
    </Page>
  );
}
