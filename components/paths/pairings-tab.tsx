import { useMutation, useQuery } from "@tanstack/react-query";
import { Cable, Download, Plus, Upload } from "lucide-react";
import { api, trpc } from "@/components/api/client";
import { useMay } from "@/components/shell/user";
import { SystemLink, systemName, useSystems } from "@/components/storage/system";
import { Tag } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { DialogButton } from "@/components/ui/dialog";
import { saveCsv } from "@/components/ui/download";
import { SearchFilter } from "@/components/ui/filters";
import { PagedTable } from "@/components/ui/paged-table";
import { actionsColumn } from "@/components/ui/row-actions";
import { Empty } from "@/components/ui/states";
import type { Column } from "@/components/ui/table";
import { useTableState } from "@/components/ui/table-state";
import { TOAST_OUTCOME } from "@/components/ui/toast";
import { type Pairing, systemPairKey } from "@/server/domain/paths/pairings";
import { ImportPairings } from "./import-pairings";
import { PairingDialog, pairingName, RemovePairing } from "./pairing-dialogs";
import { PortList } from "./path";

function PairedSystem({ id }: { id: string }) {
  if (useSystems()?.some((system) => system.id === id) ?? true) return <SystemLink id={id} />;
  return (
    <span className="whitespace-nowrap">
      {systemName(id)} <Tag>Not added</Tag>
    </span>
  );
}

const COLUMNS: Column<Pairing>[] = [
  { header: "First system", cell: ({ first }) => <PairedSystem id={first} /> },
  { header: "Second system", cell: ({ second }) => <PairedSystem id={second} /> },
  {
    header: "Ports (first:second)",
    cell: ({ ports }) => <PortList ports={ports} />,
    className: "w-1/2",
  },
];

const ACTIONS = actionsColumn<Pairing>(pairingName, PairingDialog, RemovePairing);

export function PairingsTab() {
  const mayAdminister = useMay("administer");
  const state = useTableState(["search"]);
  const query = useQuery(
    trpc.paths.pairings.list.queryOptions({ ...state.paging, ...state.filters }),
  );
  const download = useMutation({
    mutationFn: () => api.paths.pairings.export.query().then(saveCsv),
    ...TOAST_OUTCOME,
  });
  return (
    <>
      <p className="text-muted">
        A pairing names the ports for every path between two systems, in both directions. A
        session&apos;s paths take them at its next Start.
      </p>
      <PagedTable
        label="Port pairings"
        columns={mayAdminister ? [...COLUMNS, ACTIONS] : COLUMNS}
        rowKey={systemPairKey}
        state={state}
        query={query}
        filters={<SearchFilter label="Search pairings" />}
        actions={
          <>
            <Button icon={Download} busy={download.isPending} onClick={() => download.mutate()}>
              Export CSV
            </Button>
            {mayAdminister && (
              <>
                <DialogButton icon={Upload} dialog={(close) => <ImportPairings onClose={close} />}>
                  Import CSV
                </DialogButton>
                <DialogButton
                  variant="primary"
                  icon={Plus}
                  dialog={(close) => <PairingDialog onClose={close} />}
                >
                  Add pairing
                </DialogButton>
              </>
            )}
          </>
        }
        empty={
          <Empty icon={Cable} title="No port pairings">
            Without one, Start keeps the ports that a path has, or makes it over one port pair.
          </Empty>
        }
      />
    </>
  );
}
