import { useMutation, useQuery } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import { useState } from "react";
import { trpc } from "@/components/api/client";
import { WHOLE_LIST } from "@/components/api/limits";
import { CheckList } from "@/components/ui/check-list";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { CheckField, TextField } from "@/components/ui/fields";
import { SearchFilter } from "@/components/ui/filters";
import type { FormValues } from "@/components/ui/form";
import { None } from "@/components/ui/page";
import { PagedTable } from "@/components/ui/paged-table";
import { actionsColumn, type RowDialogProps } from "@/components/ui/row-actions";
import type { Column } from "@/components/ui/table";
import { useTableState } from "@/components/ui/table-state";
import { Ago } from "@/components/ui/time";
import { toastThen } from "@/components/ui/toast";
import type { Outputs } from "@/server/api/trpc/router";
import { NAME_COLUMN, nameOf, names, roleName, SESSIONS_COLUMN } from "./columns";
import { NewPasswordFields } from "./new-password-fields";
import { rightsIn, RoleFields } from "./role-fields";

type User = Outputs["access"]["users"]["list"]["rows"][number];

const COLUMNS: Column<User>[] = [
  NAME_COLUMN,
  {
    header: "Role",
    cell: ({ role, effectiveRole }) => (
      <>
        {roleName(effectiveRole)}
        {effectiveRole !== role && <span className="text-muted"> through a group</span>}
      </>
    ),
  },
  { header: "Groups", cell: ({ groups }) => names(groups) },
  SESSIONS_COLUMN,
  { header: "Authenticator", cell: (user) => <Authenticator user={user} /> },
  {
    header: "Last sign-in",
    cell: ({ lastSignInAt }) => (lastSignInAt ? <Ago at={lastSignInAt} /> : "Never"),
  },
  actionsColumn<User>(nameOf, ChangeUser, DeleteUser, "Delete"),
];

export function UsersTab() {
  const state = useTableState(["search"]);
  const query = useQuery(
    trpc.access.users.list.queryOptions({ ...state.paging, ...state.filters }),
  );
  return (
    <PagedTable
      label="Users"
      columns={COLUMNS}
      rowKey={({ name }) => name}
      state={state}
      query={query}
      filters={<SearchFilter label="Search users" />}
      actions={
        <DialogButton variant="primary" icon={Plus} dialog={(close) => <AddUser onClose={close} />}>
          Add user
        </DialogButton>
      }
      empty={null}
    />
  );
}

function AccessFields({ user }: { user?: User }) {
  const { data } = useQuery(trpc.access.groups.list.queryOptions(WHOLE_LIST));
  const groups = data?.rows.map(({ name }) => name);
  return (
    <>
      <RoleFields rights={user} none="Only the roles of their groups." />
      <CheckList name="groups" legend="Groups" choices={groups} initial={user?.groups ?? []} />
    </>
  );
}

const accessIn = (form: FormValues) => ({ ...rightsIn(form), groups: form.all("groups") });

function AddUser({ onClose }: { onClose: () => void }) {
  const create = useMutation(trpc.access.users.create.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      guarded
      title="Add user"
      description="An account on this server."
      submit="Add user"
      mutation={create}
      onClose={onClose}
      onSubmit={(form) =>
        create.mutate({
          name: form.text("name"),
          password: form.text("password"),
          ...accessIn(form),
        })
      }
    >
      <TextField name="name" label="User name" required />
      <div className="grid gap-3 sm:grid-cols-2">
        <NewPasswordFields name="password" />
      </div>
      <AccessFields />
    </FormDialog>
  );
}

function ChangeUser({ row: user, onClose }: RowDialogProps<User>) {
  const [setsPassword, setSetsPassword] = useState(false);
  const update = useMutation(trpc.access.users.update.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      guarded
      title={`Change ${user.name}`}
      description="A user has the highest of their own role and their groups’ roles."
      submit="Save"
      mutation={update}
      onClose={onClose}
      onSubmit={(form) =>
        update.mutate({
          name: user.name,
          password: form.text("password") || undefined,
          ...accessIn(form),
        })
      }
    >
      <AccessFields user={user} />
      <CheckField
        name="setsPassword"
        label="Set a new password"
        help="This signs the user out, and revokes their API tokens."
        onChange={(event) => setSetsPassword(event.target.checked)}
      />
      {setsPassword && (
        <div className="grid gap-3 sm:grid-cols-2">
          <NewPasswordFields name="password" />
        </div>
      )}
    </FormDialog>
  );
}

function DeleteUser({ row: { name }, onClose }: RowDialogProps<User>) {
  const remove = useMutation(trpc.access.users.remove.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title={`Delete ${name}?`}
      description="The user is signed out at once. Their sessions and their events stay."
      submit="Delete user"
      danger
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({ name })}
    />
  );
}

function Authenticator({ user }: { user: User }) {
  if (!user.hasAuthenticator) return <None />;
  return (
    <span className="flex items-center gap-2">
      On
      <DialogButton
        small
        aria-label={`Reset the authenticator of ${user.name}`}
        dialog={(close) => <ResetAuthenticator row={user} onClose={close} />}
      >
        Reset
      </DialogButton>
    </span>
  );
}

function ResetAuthenticator({ row: { name }, onClose }: RowDialogProps<User>) {
  const reset = useMutation(trpc.access.users.resetTotp.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title={`Reset the authenticator of ${name}?`}
      description="They are signed out, and sign in with their password alone until they set up another."
      submit="Reset"
      danger
      mutation={reset}
      onClose={onClose}
      onSubmit={() => reset.mutate({ name })}
    />
  );
}
