import { useQuery } from "@tanstack/react-query";
import { trpc } from "@/components/api/client";
import { Button } from "@/components/ui/button";
import { Dialog, DialogBody, DialogFooter } from "@/components/ui/dialog";
import { CopyableId } from "@/components/ui/element-id";
import { formatBytes } from "@/components/ui/format";
import { Loaded } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import type { Outputs } from "@/server/api/trpc/router";

const COLUMNS: Column<Outputs["snapshots"]["get"]["snapshots"][number]>[] = [
  { header: "Snapshot", cell: ({ name }) => name, className: "font-medium wrap-anywhere" },
  {
    header: "Volume",
    cell: ({ ofName }) => ofName ?? <span className="text-muted">Not in the session</span>,
  },
  { header: "Volume ID", cell: ({ of }) => <CopyableId id={of} /> },
  { header: "Size", kind: "number", cell: ({ sizeBytes }) => formatBytes(sizeBytes) },
];

export function MembersDialog(props: { session: string; group: string; onClose: () => void }) {
  const { session, group, onClose } = props;
  const query = useQuery(trpc.snapshots.get.queryOptions({ session, group }));
  return (
    <Dialog
      wide
      title={`Snapshots in ${group}`}
      description="To use one, map it to a host with the array's own tools."
      onClose={onClose}
    >
      <DialogBody>
        <Loaded query={query}>
          {({ snapshots }) => (
            <div className="overflow-hidden rounded-lg border">
              <Table label="Snapshots" columns={COLUMNS} rows={snapshots} rowKey={({ id }) => id} />
            </div>
          )}
        </Loaded>
      </DialogBody>
      <DialogFooter>
        <Button autoFocus onClick={onClose}>
          Close
        </Button>
      </DialogFooter>
    </Dialog>
  );
}
