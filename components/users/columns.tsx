import { SessionLinks } from "@/components/sessions/session-link";
import { None } from "@/components/ui/page";
import type { Column } from "@/components/ui/table";
import type { AccessRole } from "@/server/domain/access";
import { ROLE_NAMES } from "@/server/domain/role-names";
import { listed } from "@/server/domain/words";
import type { Rights } from "./role-fields";

export const roleName = (role: AccessRole | null) => (role ? ROLE_NAMES[role] : "No role");

export const names = (all: string[]) => (all.length > 0 ? listed(all) : <None />);

export const nameOf = ({ name }: { name: string }) => name;

export const NAME_COLUMN: Column<{ name: string }> = {
  header: "Name",
  cell: nameOf,
  className: "font-medium min-w-28 wrap-anywhere",
};

export const ROLE_COLUMN: Column<Rights> = { header: "Role", cell: ({ role }) => roleName(role) };

export const SESSIONS_COLUMN: Column<Rights> = {
  header: "Granted sessions",
  cell: ({ role, sessions }) => (role === "admin" ? "All" : <SessionLinks names={sessions} />),
};
