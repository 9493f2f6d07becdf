"use client";

import { useQuery } from "@tanstack/react-query";
import { Cpu, Plus } from "lucide-react";
import { api, trpc } from "@/components/api/client";
import { TestButton } from "@/components/connection-tests/test-button";
import { useMay } from "@/components/shell/user";
import { Badge } from "@/components/ui/badge";
import { DialogButton } from "@/components/ui/dialog";
import { SearchFilter } from "@/components/ui/filters";
import { formatNumber } from "@/components/ui/format";
import { None, Page } from "@/components/ui/page";
import { PagedTable } from "@/components/ui/paged-table";
import { actionsColumn } from "@/components/ui/row-actions";
import { Empty } from "@/components/ui/states";
import type { Column } from "@/components/ui/table";
import { useTableState } from "@/components/ui/table-state";
import { Ago } from "@/components/ui/time";
import type { Tone } from "@/components/ui/tone";
import { listed } from "@/server/domain/words";
import { Associations } from "./associations";
import { type Host, HOST_TYPE_NAMES } from "./host";
import { AddHost, ChangeHost, RemoveHost } from "./host-dialogs";
import { ZosStorage } from "./zos-storage";

const STATES: Record<Host["state"], { tone: Tone; word: string }> = {
  connected: { tone: "ok", word: "Connected" },
  connecting: { tone: "neutral", word: "Connecting" },
  disconnected: { tone: "warning", word: "Not connected" },
};

const MOST_MEMBERS = 8;

const COLUMNS: Column<Host>[] = [
  {
    header: "Host",
    cell: ({ name, address }) => (
      <>
        <p className="font-medium wrap-anywhere">{name}</p>
        {name !== address && <p className="text-muted font-mono text-xs">{address}</p>}
      </>
    ),
  },
  {
    header: "Type",
    cell: ({ type }) => (type ? HOST_TYPE_NAMES[type] : <None />),
    className: "whitespace-nowrap",
  },
  {
    header: "State",
    cell: ({ state }) => <Badge tone={STATES[state].tone}>{STATES[state].word}</Badge>,
  },
  { header: "Members", cell: ({ members }) => listed(members, MOST_MEMBERS) || <None /> },
  { header: "Sessions", cell: (host) => <Associations host={host} />, className: "min-w-36" },
  {
    header: "Volumes",
    kind: "number",
    cell: ({ volumeCount }) => (volumeCount === null ? <None /> : formatNumber(volumeCount)),
  },
];

const problemOf = ({ problem, lastHeardAt }: Host) =>
  problem && (
    <>
      {problem}{" "}
      {lastHeardAt !== null && (
        <>
          Last heard <Ago at={lastHeardAt} />.
        </>
      )}
    </>
  );

const CHANGES = actionsColumn<Host>(({ name }) => name, ChangeHost, RemoveHost);

const ACTIONS: Column<Host> = {
  ...CHANGES,
  cell: (host) => (
    <>
      <TestButton inRow name={host.name} test={() => api.hosts.test.mutate({ id: host.id })} />
      {CHANGES.cell(host)}
    </>
  ),
};

export function HostsPage() {
  const mayAdminister = useMay("administer");
  const state = useTableState(["search"]);
  const query = useQuery(trpc.hosts.list.queryOptions({ ...state.paging, ...state.filters }));
  const add = (
    <DialogButton variant="primary" icon={Plus} dialog={(close) => <AddHost onClose={close} />}>
      Add host
    </DialogButton>
  );
  return (
    <Page
      title="Hosts"
      summary="The systems that Lockstep can swap from one set of volumes to the other while they run."
      actions={mayAdminister && add}
    >
      <PagedTable
        label="Hosts"
        columns={mayAdminister ? [...COLUMNS, ACTIONS] : COLUMNS}
        rowKey={({ id }) => id}
        note={problemOf}
        state={state}
        query={query}
        filters={<SearchFilter label="Search hosts" />}
        empty={
          <Empty icon={Cpu} title="No hosts yet">
            Only HyperSwap and the hardened freeze need them.{" "}
            {mayAdminister
              ? "Run Lockstep’s agent on a host, and add it by its address."
              : "An administrator can add them."}
          </Empty>
        }
      />
      <ZosStorage />
    </Page>
  );
}
