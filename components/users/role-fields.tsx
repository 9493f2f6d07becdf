import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { trpc } from "@/components/api/client";
import { WHOLE_LIST } from "@/components/api/limits";
import { CheckList } from "@/components/ui/check-list";
import { CheckField, FieldGroup } from "@/components/ui/fields";
import type { FormValues } from "@/components/ui/form";
import { oneOf } from "@/components/ui/url-state";
import { ACCESS_ROLES, type AccessRole } from "@/server/domain/access";
import { ROLE_NAMES } from "@/server/domain/role-names";

export interface Rights {
  role: AccessRole | null;
  sessions: string[];
}

const MEANINGS: Record<AccessRole, string> = {
  admin: "Everything, including storage systems and users.",
  operator: "Creates sessions, and runs those created or granted.",
  monitor: "Sees sessions, storage and events, and changes nothing.",
};

export function RoleFields({ rights, none }: { rights: Rights | undefined; none?: string }) {
  const [role, setRole] = useState(rights ? rights.role : "monitor");
  const radio = (value: AccessRole | null, label: string, help: string) => (
    <CheckField
      key={value}
      type="radio"
      name="role"
      value={value ?? ""}
      label={label}
      help={help}
      checked={role === value}
      onChange={() => setRole(value)}
    />
  );
  return (
    <>
      <FieldGroup legend="Role" className="sm:grid-cols-2">
        {ACCESS_ROLES.map((value) => radio(value, ROLE_NAMES[value], MEANINGS[value]))}
        {none && radio(null, "None", none)}
      </FieldGroup>
      {role === "operator" && <SessionGrants granted={rights?.sessions ?? []} />}
    </>
  );
}

function SessionGrants({ granted }: { granted: string[] }) {
  const { data } = useQuery(trpc.sessions.list.queryOptions({ sort: "name", ...WHOLE_LIST }));
  const names = data?.rows.map(({ name }) => name);
  return <CheckList name="sessions" legend="Granted sessions" choices={names} initial={granted} />;
}

export const rightsIn = ({ text, all }: FormValues): Rights => ({
  role: oneOf(ACCESS_ROLES, text("role")) ?? null,
  sessions: all("sessions"),
});
