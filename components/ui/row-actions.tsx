import { Pencil, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { DialogButton } from "./dialog";
import type { Column } from "./table";

export interface RowDialogProps<Row> {
  row: Row;
  onClose: () => void;
}

type RowDialog<Row> = (props: RowDialogProps<Row>) => ReactNode;

export const actionsColumn = <Row,>(
  nameOf: (row: Row) => string,
  Change: RowDialog<Row>,
  Remove: RowDialog<Row>,
  verb: "Remove" | "Delete" | "Revoke" = "Remove",
): Column<Row> => ({
  header: "Actions",
  kind: "actions",
  cell: (row) => (
    <>
      <DialogButton
        small
        variant="quiet"
        icon={Pencil}
        aria-label={`Change ${nameOf(row)}`}
        dialog={(close) => <Change row={row} onClose={close} />}
      />
      <DialogButton
        small
        variant="quiet"
        icon={Trash2}
        aria-label={`${verb} ${nameOf(row)}`}
        dialog={(close) => <Remove row={row} onClose={close} />}
      />
    </>
  ),
});
