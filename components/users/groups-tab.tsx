import { useMutation, useQuery } from "@tanstack/react-query";
import { Plus, Users } from "lucide-react";
import { trpc } from "@/components/api/client";
import { WHOLE_LIST } from "@/components/api/limits";
import { CheckList } from "@/components/ui/check-list";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { SearchFilter } from "@/components/ui/filters";
import { PagedTable } from "@/components/ui/paged-table";
import { actionsColumn, type RowDialogProps } from "@/components/ui/row-actions";
import { Empty } from "@/components/ui/states";
import type { Column } from "@/components/ui/table";
import { useTableState } from "@/components/ui/table-state";
import { toastThen } from "@/components/ui/toast";
import type { Outputs } from "@/server/api/trpc/router";
import { NAME_COLUMN, nameOf, names, ROLE_COLUMN, SESSIONS_COLUMN } from "./columns";
import { rightsIn, RoleFields } from "./role-fields";

type Group = Outputs["access"]["groups"]["list"]["rows"][number];

const COLUMNS: Column<Group>[] = [
  NAME_COLUMN,
  ROLE_COLUMN,
  { header: "Members", cell: ({ members }) => names(members) },
  SESSIONS_COLUMN,
  actionsColumn<Group>(nameOf, GroupDialog, DeleteGroup, "Delete"),
];

export function GroupsTab() {
  const state = useTableState(["search"]);
  const query = useQuery(
    trpc.access.groups.list.queryOptions({ ...state.paging, ...state.filters }),
  );
  return (
    <PagedTable
      label="Groups"
      columns={COLUMNS}
      rowKey={({ name }) => name}
      state={state}
      query={query}
      filters={<SearchFilter label="Search groups" />}
      actions={
        <DialogButton
          variant="primary"
          icon={Plus}
          dialog={(close) => <GroupDialog onClose={close} />}
        >
          Add group
        </DialogButton>
      }
      empty={
        <Empty icon={Users} title="No groups yet">
          A group gives the same role and sessions to all its members.
        </Empty>
      }
    />
  );
}

function GroupDialog({ row: group, onClose }: { row?: Group; onClose: () => void }) {
  const { data } = useQuery(trpc.access.users.list.queryOptions(WHOLE_LIST));
  const users = data?.rows.map(({ name }) => name);
  const save = useMutation(
    trpc.access.groups[group ? "update" : "create"].mutationOptions(toastThen(onClose)),
  );
  return (
    <FormDialog
      guarded
      title={group ? `Change ${group.name}` : "Add group"}
      description="Its members have its role and its sessions, besides their own."
      submit={group ? "Save" : "Add group"}
      mutation={save}
      onClose={onClose}
      onSubmit={(form) =>
        save.mutate({
          name: group?.name ?? form.text("name"),
          members: form.all("members"),
          ...rightsIn(form),
        })
      }
    >
      {!group && <TextField name="name" label="Group name" required />}
      <RoleFields rights={group} none="Members gain nothing from it." />
      <CheckList name="members" legend="Members" choices={users} initial={group?.members ?? []} />
    </FormDialog>
  );
}

function DeleteGroup({ row: { name }, onClose }: RowDialogProps<Group>) {
  const remove = useMutation(trpc.access.groups.remove.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title={`Delete ${name}?`}
      description="Its members keep their accounts, and lose what the group gave them."
      submit="Delete group"
      danger
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({ name })}
    />
  );
}
