import { Pencil, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { SessionLinks } from "@/components/sessions/session-link";
import { DialogButton } from "@/components/ui/dialog";
import { None } from "@/components/ui/page";
import type { Column } from "@/components/ui/table";
import { type AccessRole, ROLE_NAMES } from "@/server/domain/access";
import { listed } from "@/server/domain/words";
import type { Rights } from "./role-fields";

export const roleName = (role: AccessRole | null) => (role ? ROLE_NAMES[role] : "No role");

export const names = (all: string[]) => (all.length > 0 ? listed(all) : <None />);

export const NAME_COLUMN: Column<{ name: string }> = {
  header: "Name",
  cell: ({ name }) => name,
  className: "font-medium min-w-28 wrap-anywhere",
};

export const ROLE_COLUMN: Column<Rights> = { header: "Role", cell: ({ role }) => roleName(role) };

export const SESSIONS_COLUMN: Column<Rights> = {
  header: "Granted sessions",
  cell: ({ role, sessions }) => (role === "admin" ? "All" : <SessionLinks names={sessions} />),
};

export interface RowDialogProps<Row> {
  row: Row;
  onClose: () => void;
}

type RowDialog<Row> = (props: RowDialogProps<Row>) => ReactNode;

export const actionsColumn = <Row extends { name: string }>(
  Change: RowDialog<Row>,
  Remove: RowDialog<Row>,
): Column<Row> => ({
  header: "Actions",
  kind: "actions",
  cell: (row) => (
    <>
      <DialogButton
        small
        variant="quiet"
        icon={Pencil}
        aria-label={`Change ${row.name}`}
        dialog={(close) => <Change row={row} onClose={close} />}
      />
      <DialogButton
        small
        variant="quiet"
        icon={Trash2}
        aria-label={`Remove ${row.name}`}
        dialog={(close) => <Remove row={row} onClose={close} />}
      />
    </>
  ),
});
