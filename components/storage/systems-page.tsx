"use client";

import { useQuery } from "@tanstack/react-query";
import { Server } from "lucide-react";
import Link from "next/link";
import { trpc } from "@/components/api/client";
import { useMay } from "@/components/shell/user";
import { Tag } from "@/components/ui/badge";
import { SearchFilter, SelectFilter } from "@/components/ui/filters";
import { formatNumber } from "@/components/ui/format";
import { None, Page } from "@/components/ui/page";
import { PagedTable } from "@/components/ui/paged-table";
import { Empty } from "@/components/ui/states";
import type { Column } from "@/components/ui/table";
import { useTableState } from "@/components/ui/table-state";
import { AddSystemButton } from "./connection-dialogs";
import { Endpoints } from "./endpoints";
import { HealthBadge, type System, SystemLink, systemName, useLocations } from "./system";

const countLink = (amount: number, page: string, system: string) =>
  amount === 0 ? (
    <None />
  ) : (
    <Link href={{ pathname: page, query: { system } }} className="link inline-block min-w-6">
      {formatNumber(amount)}
    </Link>
  );

const COLUMNS: Column<System>[] = [
  {
    header: "System",
    sort: "id",
    cell: ({ id, name, mirrors }) => (
      <>
        <SystemLink id={id} />
        <p className="text-muted text-xs wrap-anywhere">
          {!systemName(id).endsWith(name.toUpperCase()) && name}{" "}
          {!mirrors && <Tag>FlashCopy only</Tag>}
        </p>
      </>
    ),
  },
  { header: "Health", cell: ({ health }) => <HealthBadge {...health} /> },
  { header: "Location", sort: "location", cell: ({ location }) => location ?? <None /> },
  { header: "Connection", cell: (system) => <Endpoints {...system} /> },
  {
    header: "Volumes",
    kind: "number",
    cell: (row) => countLink(row.volumeCount, "/volumes", row.id),
  },
  {
    header: "Sessions",
    kind: "number",
    cell: ({ sessions, id }) => countLink(sessions.length, "/sessions", id),
  },
];

export function SystemsPage() {
  const mayAdminister = useMay("administer");
  const state = useTableState(["search", "location"], ["id", "location"]);
  const query = useQuery(
    trpc.storage.systems.list.queryOptions({ ...state.paging, ...state.filters }),
  );
  const locations = useLocations();
  return (
    <Page
      title="Storage systems"
      summary="The arrays that Lockstep watches and commands."
      actions={mayAdminister && <AddSystemButton />}
    >
      <PagedTable
        label="Storage systems"
        columns={COLUMNS}
        rowKey={({ id }) => id}
        note={({ health }) => health.problem}
        state={state}
        query={query}
        filters={
          <>
            <SearchFilter label="Search systems" />
            <SelectFilter name="location" label="Location" choices={locations} />
          </>
        }
        empty={
          <Empty icon={Server} title="No storage systems yet">
            {mayAdminister
              ? "Add one by its management address, and Lockstep discovers its volumes."
              : "An administrator can add them."}
          </Empty>
        }
      />
    </Page>
  );
}
