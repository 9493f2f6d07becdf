import { useMutation, useQuery } from "@tanstack/react-query";
import { Download, Layers, Plus, Trash2, Upload } from "lucide-react";
import { api, trpc } from "@/components/api/client";
import type { SessionProps } from "@/components/session/session";
import { Button } from "@/components/ui/button";
import { DialogButton } from "@/components/ui/dialog";
import { saveCsv } from "@/components/ui/download";
import { VolumeLabel } from "@/components/ui/element-id";
import { SearchFilter } from "@/components/ui/filters";
import { formatBytes } from "@/components/ui/format";
import { PagedTable } from "@/components/ui/paged-table";
import { useSelection } from "@/components/ui/selection";
import { Empty } from "@/components/ui/states";
import type { Column } from "@/components/ui/table";
import { useTableState } from "@/components/ui/table-state";
import { TOAST_OUTCOME } from "@/components/ui/toast";
import { type CopySet, ROLES } from "@/server/domain/roles";
import type { SiteView } from "@/server/domain/views";
import type { VolumeNames } from "@/server/domain/volume-references";
import { listed } from "@/server/domain/words";
import { ImportDialog } from "./import-dialog";
import { MatchDialog } from "./match-dialog";
import { RemoveDialog } from "./remove-dialog";

/** A column for each site, since six IDs side by side fit no screen. */
const siteColumn = ({ roles }: SiteView, names?: VolumeNames): Column<CopySet> => ({
  header: roles.join(", "),
  sort: roles[0],
  cell: ({ volumes }) =>
    roles.map((role) => (
      <p key={role} className="flex gap-2">
        {roles.length > 1 && (
          <span className="text-muted w-5 shrink-0 text-xs leading-5 font-medium">{role}</span>
        )}
        <VolumeLabel id={volumes[role] ?? ""} names={names} />
      </p>
    )),
});

const SIZE_COLUMN: Column<CopySet> = {
  header: "Size",
  sort: "size",
  kind: "number",
  cell: ({ sizeBytes }) => formatBytes(sizeBytes),
};

export function CopySetsTab({ session }: SessionProps) {
  const { name, sites, mayOperate, copySets } = session;
  const selection = useSelection();
  const state = useTableState(["search"], [...ROLES, "size"]);
  const query = useQuery(
    trpc.copySets.list.queryOptions({ session: name, ...state.paging, ...state.filters }),
  );
  const download = useMutation({
    mutationFn: (name: string) => api.copySets.export.query({ session: name }).then(saveCsv),
    ...TOAST_OUTCOME,
  });
  const changes = (
    <>
      <DialogButton
        icon={Trash2}
        unavailable={selection.keys.length === 0 && "Select copy sets first."}
        dialog={(close) => <RemoveDialog session={session} selection={selection} onClose={close} />}
      >
        Remove
      </DialogButton>
      <DialogButton
        icon={Upload}
        dialog={(close) => <ImportDialog session={session} onClose={close} />}
      >
        Import CSV
      </DialogButton>
      <DialogButton
        icon={Plus}
        variant={copySets === 0 ? "primary" : "secondary"}
        dialog={(close) => <MatchDialog session={session} onClose={close} />}
      >
        Add copy sets
      </DialogButton>
    </>
  );
  return (
    <PagedTable
      label="Copy sets"
      columns={[...sites.map((site) => siteColumn(site, query.data?.names)), SIZE_COLUMN]}
      rowKey={({ volumes }) => volumes.H1}
      state={state}
      query={query}
      selection={mayOperate ? selection : undefined}
      filters={<SearchFilter label="Search by volume" />}
      actions={
        <>
          {copySets > 0 && (
            <Button icon={Download} busy={download.isPending} onClick={() => download.mutate(name)}>
              Export CSV
            </Button>
          )}
          {mayOperate && changes}
        </>
      }
      empty={
        <Empty icon={Layers} title="No copy sets yet">
          A copy set is one volume for each role:{" "}
          {listed(
            sites.flatMap(({ roles }) => roles),
            6,
          )}
          .
        </Empty>
      }
    />
  );
}
