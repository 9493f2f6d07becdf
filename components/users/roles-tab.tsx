import { useMutation, useQuery } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import { trpc } from "@/components/api/client";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { SelectField, TextField } from "@/components/ui/fields";
import { SearchFilter } from "@/components/ui/filters";
import { PagedTable } from "@/components/ui/paged-table";
import { actionsColumn, type RowDialogProps } from "@/components/ui/row-actions";
import type { Column } from "@/components/ui/table";
import { useTableState } from "@/components/ui/table-state";
import { toastThen } from "@/components/ui/toast";
import type { Outputs } from "@/server/api/trpc/router";
import { inDirectory, withoutDirectory } from "@/server/domain/access";
import { NAME_COLUMN, nameOf, ROLE_COLUMN, SESSIONS_COLUMN } from "./columns";
import { rightsIn, RoleFields } from "./role-fields";

type Authorization = Outputs["access"]["authorizations"]["list"]["rows"][number];

const COLUMNS: Column<Authorization>[] = [
  NAME_COLUMN,
  { header: "Kind", cell: ({ type }) => (type === "user" ? "User" : "Group") },
  ROLE_COLUMN,
  SESSIONS_COLUMN,
  actionsColumn<Authorization>(nameOf, ChangeRole, RevokeRole, "Revoke"),
];

/** Every role that has been given, which `mkauth` can do for a name that has no account here. */
export function RolesTab() {
  const state = useTableState(["search"]);
  const query = useQuery(
    trpc.access.authorizations.list.queryOptions({ ...state.paging, ...state.filters }),
  );
  return (
    <PagedTable
      label="Roles"
      columns={COLUMNS}
      rowKey={({ type, name }) => `${type} ${name}`}
      state={state}
      query={query}
      filters={<SearchFilter label="Search by name" />}
      actions={
        <DialogButton
          variant="primary"
          icon={Plus}
          dialog={(close) => <GrantRole onClose={close} />}
        >
          Add directory role
        </DialogButton>
      }
      empty={null}
    />
  );
}

const KINDS = [
  { value: "group", label: "Directory group" },
  { value: "user", label: "Directory user" },
];

export function GrantRole({ onClose }: { onClose: () => void }) {
  const create = useMutation(trpc.access.authorizations.create.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title="Add directory role"
      description="It is listed as ldap:NAME, apart from any local user or group of that name."
      submit="Add role"
      mutation={create}
      onClose={onClose}
      onSubmit={(form) => {
        const { role, sessions } = rightsIn(form);
        create.mutate({
          type: form.text("type") === "user" ? "user" : "group",
          name: inDirectory(withoutDirectory(form.text("name").trim())),
          role: role ?? "monitor",
          sessions,
        });
      }}
    >
      <div className="grid gap-3 sm:grid-cols-2">
        <SelectField name="type" label="Kind" choices={KINDS} />
        <TextField name="name" label="Name" help="For a group, its cn." required />
      </div>
      <RoleFields rights={undefined} />
    </FormDialog>
  );
}

function ChangeRole({ row, onClose }: RowDialogProps<Authorization>) {
  const { type, name } = row;
  const update = useMutation(trpc.access.authorizations.update.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title={`Role of ${type} ${name}`}
      description="The change takes effect at once."
      submit="Save"
      mutation={update}
      onClose={onClose}
      onSubmit={(form) => {
        const { role, sessions } = rightsIn(form);
        update.mutate({ type, name, role: role ?? row.role, sessions });
      }}
    >
      <RoleFields rights={row} />
    </FormDialog>
  );
}

function RevokeRole({ row: { type, name }, onClose }: RowDialogProps<Authorization>) {
  const remove = useMutation(trpc.access.authorizations.remove.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title={`Revoke the role of ${type} ${name}?`}
      description="Anyone who is left without a role is signed out at once."
      submit="Revoke"
      danger
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({ type, name })}
    />
  );
}
