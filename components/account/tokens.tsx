import { useMutation, useQuery } from "@tanstack/react-query";
import { KeyRound, Plus } from "lucide-react";
import { trpc } from "@/components/api/client";
import { useNow } from "@/components/ui/clock";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { CheckField, TextField } from "@/components/ui/fields";
import { SearchFilter } from "@/components/ui/filters";
import { PagedTable } from "@/components/ui/paged-table";
import type { RowDialogProps } from "@/components/ui/row-actions";
import { Empty } from "@/components/ui/states";
import type { Column } from "@/components/ui/table";
import { useTableState } from "@/components/ui/table-state";
import { Ago, Time } from "@/components/ui/time";
import { toastThen } from "@/components/ui/toast";
import { NAME_COLUMN } from "@/components/users/columns";
import type { Outputs } from "@/server/api/trpc/router";
import { ShownOnce } from "./shown-once";

type Token = Outputs["account"]["tokens"]["list"]["rows"][number];

const COLUMNS: Column<Token>[] = [
  NAME_COLUMN,
  { header: "Owner", cell: ({ owner }) => owner },
  { header: "Rights", cell: ({ readOnly }) => (readOnly ? "Read-only" : "The owner’s") },
  { header: "Expires", cell: ({ expiresAt }) => (expiresAt ? <Expiry at={expiresAt} /> : "Never") },
  {
    header: "Last used",
    cell: ({ lastUsedAt, lastAddress }) => (
      <>
        {lastUsedAt ? <Ago at={lastUsedAt} /> : "Never"}{" "}
        <span className="text-muted text-xs">{lastAddress}</span>
      </>
    ),
  },
  {
    header: "Actions",
    kind: "actions",
    cell: (token) => (
      <DialogButton
        small
        aria-label={`Revoke ${token.name} of ${token.owner}`}
        dialog={(close) => <Revoke row={token} onClose={close} />}
      >
        Revoke
      </DialogButton>
    ),
  },
];

function Expiry({ at }: { at: number }) {
  return useNow() < at ? <Time at={at} /> : "Expired";
}

export function Tokens() {
  const state = useTableState(["search"]);
  const query = useQuery(
    trpc.account.tokens.list.queryOptions({ ...state.paging, ...state.filters }),
  );
  return (
    <PagedTable
      label="API tokens"
      columns={COLUMNS}
      rowKey={({ owner, name }) => `${owner}/${name}`}
      state={state}
      query={query}
      filters={<SearchFilter label="Search API tokens" />}
      actions={
        <DialogButton variant="primary" icon={Plus} dialog={(close) => <Create onClose={close} />}>
          Create API token
        </DialogButton>
      }
      empty={
        <Empty icon={KeyRound} title="No API tokens">
          A token lets csmcli or a script act as you, without your password or a code.
        </Empty>
      }
    />
  );
}

function Create({ onClose }: { onClose: () => void }) {
  const create = useMutation(trpc.account.tokens.create.mutationOptions());
  if (create.data) {
    return (
      <ShownOnce
        title="API token"
        description="Put it in LOCKSTEP_TOKEN for csmcli, or send it as a bearer token."
        fileName="lockstep-token.txt"
        text={create.data.token}
        onClose={onClose}
      />
    );
  }
  return (
    <FormDialog
      title="Create API token"
      description="It never has more rights than you have at the time it is used."
      submit="Create"
      mutation={create}
      onClose={onClose}
      onSubmit={({ text, checked }) =>
        create.mutate({
          name: text("name"),
          days: text("days") ? Number(text("days")) : undefined,
          readOnly: checked("readOnly"),
        })
      }
    >
      <TextField name="name" label="Name" required />
      <TextField
        name="days"
        label="Days until it expires"
        help="Leave it empty for never."
        type="number"
        min={1}
        defaultValue={90}
      />
      <CheckField name="readOnly" label="Read-only" help="It has the Monitor role." />
    </FormDialog>
  );
}

function Revoke({ row: { name, owner }, onClose }: RowDialogProps<Token>) {
  const revoke = useMutation(trpc.account.tokens.revoke.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title={`Revoke ${name} of ${owner}?`}
      description="Whatever uses it is refused from now on."
      submit="Revoke"
      danger
      mutation={revoke}
      onClose={onClose}
      onSubmit={() => revoke.mutate({ name, owner })}
    />
  );
}
