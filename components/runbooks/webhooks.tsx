import { useMutation, useQuery } from "@tanstack/react-query";
import { trpc } from "@/components/api/client";
import { FormDialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { ListPanel } from "@/components/ui/list-panel";
import { actionsColumn, type RowDialogProps } from "@/components/ui/row-actions";
import { toastThen } from "@/components/ui/toast";
import type { Outputs } from "@/server/api/trpc/router";

type Webhook = Outputs["runbooks"]["webhooks"]["list"][number];

const ACTIONS = actionsColumn<Webhook>(({ name }) => name, WebhookDialog, RemoveWebhook);

export function Webhooks() {
  return (
    <ListPanel
      title="Webhooks"
      query={useQuery(trpc.runbooks.webhooks.list.queryOptions())}
      columns={[
        { header: "Destination", cell: ({ origin }) => origin, className: "wrap-anywhere" },
      ]}
      actions={ACTIONS}
      add={{ label: "Add webhook", dialog: (close) => <WebhookDialog onClose={close} /> }}
      empty={
        <p className="text-muted p-4">
          There are none. An administrator adds an address here, and a runbook can then call it, for
          example to start an application.
        </p>
      }
    />
  );
}

function WebhookDialog({ row, onClose }: { row?: Webhook; onClose: () => void }) {
  const save = useMutation(trpc.runbooks.webhooks.set.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title={row ? `Change ${row.name}` : "Add webhook"}
      description="Any operator's runbook may call it. The URL and the secret are not shown again."
      submit={row ? "Save" : "Add webhook"}
      mutation={save}
      onClose={onClose}
      onSubmit={(form) =>
        save.mutate({
          name: row?.name ?? form.text("name"),
          url: form.text("url"),
          secret: form.text("secret"),
        })
      }
    >
      {!row && <TextField name="name" label="Name" required />}
      <TextField name="url" label="URL" type="url" required />
      <TextField
        name="secret"
        label="Signing secret"
        type="password"
        autoComplete="new-password"
        help="At least 16 characters."
        required
      />
    </FormDialog>
  );
}

function RemoveWebhook({ row: { name }, onClose }: RowDialogProps<Webhook>) {
  const remove = useMutation(trpc.runbooks.webhooks.remove.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title={`Remove ${name}?`}
      description="One that a runbook calls cannot be removed."
      submit="Remove webhook"
      danger
      outlivesOpener
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({ name })}
    />
  );
}
