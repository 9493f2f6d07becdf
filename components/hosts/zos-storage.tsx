import { useMutation, useQuery } from "@tanstack/react-query";
import { trpc } from "@/components/api/client";
import { useMay } from "@/components/shell/user";
import { SystemLink, systemName } from "@/components/storage/system";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { formatNumber } from "@/components/ui/format";
import { None, Panel } from "@/components/ui/page";
import { type Column, Table } from "@/components/ui/table";
import { TOAST_OUTCOME } from "@/components/ui/toast";
import type { Outputs } from "@/server/api/trpc/router";
import { listed } from "@/server/domain/words";

type Reported = Outputs["hosts"]["storage"]["list"][number];

const COLUMNS: Column<Reported>[] = [
  {
    header: "System",
    cell: ({ id, otherConnection }) => (otherConnection ? <SystemLink id={id} /> : systemName(id)),
    className: "whitespace-nowrap",
  },
  { header: "Reported by", cell: ({ hosts }) => listed(hosts) || <None /> },
  {
    header: "Connections",
    cell: ({ otherConnection, isAdded }) =>
      listed([otherConnection ?? [], isAdded ? "z/OS" : []].flat()) || <None />,
  },
  {
    header: "For sessions",
    cell: ({ otherConnection }) =>
      otherConnection ? (
        <Badge tone="ok">Usable</Badge>
      ) : (
        <Badge tone="neutral">Needs an HMC or direct connection</Badge>
      ),
  },
  { header: "Volumes", kind: "number", cell: ({ volumeCount }) => formatNumber(volumeCount) },
];

const ACTIONS: Column<Reported> = {
  header: "Actions",
  kind: "actions",
  cell: (system) => <ToggleConnection {...system} />,
};

export function ZosStorage() {
  const mayAdminister = useMay("administer");
  const { data: systems = [] } = useQuery(trpc.hosts.storage.list.queryOptions());
  if (systems.length === 0) return null;
  return (
    <Panel title="Storage that z/OS hosts report" flush>
      <p className="text-muted border-b px-4 py-2.5">
        A z/OS connection lists a system and the volumes that hosts have on it. The agent carries no
        array commands, so sessions can use a system only once it also has an HMC or direct
        connection.
      </p>
      <Table
        label="Reported storage"
        columns={mayAdminister ? [...COLUMNS, ACTIONS] : COLUMNS}
        rows={systems}
        rowKey={({ id }) => id}
      />
    </Panel>
  );
}

function ToggleConnection({ id, isAdded, isHeard }: Reported) {
  const toggle = useMutation(
    trpc.hosts.storage[isAdded ? "remove" : "add"].mutationOptions(TOAST_OUTCOME),
  );
  const label = `${isAdded ? "Remove" : "Add"} z/OS connection`;
  return (
    <Button
      small
      aria-label={`${label} to ${systemName(id)}`}
      busy={toggle.isPending}
      unavailable={!isAdded && !isHeard && "No host that reports it is connected."}
      onClick={() => toggle.mutate({ id })}
    >
      {label}
    </Button>
  );
}
