import { useMutation, useQuery } from "@tanstack/react-query";
import { trpc } from "@/components/api/client";
import { SessionLinks } from "@/components/sessions/session-link";
import { FormDialog } from "@/components/ui/dialog";
import { SelectField, TextField } from "@/components/ui/fields";
import { actionsColumn, type RowDialogProps } from "@/components/ui/row-actions";
import type { Column } from "@/components/ui/table";
import { toastThen } from "@/components/ui/toast";
import type { Outputs } from "@/server/api/trpc/router";
import { CONDITION_NAMES, CONDITIONS } from "@/server/domain/alerts/conditions";
import { ListPanel } from "@/components/ui/list-panel";
import { ConditionChoices, conditionsIn } from "./condition-choices";
import { SessionChoices } from "./session-choices";

type Rule = Outputs["alerts"]["rules"]["list"][number];

const COLUMNS: Column<Rule>[] = [
  { header: "Channel", cell: ({ channel }) => channel, className: "min-w-28 wrap-anywhere" },
  {
    header: "Conditions",
    cell: ({ conditions }) =>
      conditions.length === CONDITION_NAMES.length
        ? "All"
        : conditions.map((name) => CONDITIONS[name].label).join(", "),
  },
  {
    header: "Sessions",
    cell: ({ sessions }) => (sessions.length > 0 ? <SessionLinks names={sessions} /> : "All"),
  },
];

const ACTIONS = actionsColumn<Rule>(({ name }) => name, RuleDialog, RemoveRule);

const useChannelNames = () =>
  useQuery(trpc.alerts.channels.list.queryOptions()).data?.map(({ name }) => name) ?? [];

export function Rules() {
  const unavailable = useChannelNames().length === 0 && "Add a channel first.";
  return (
    <ListPanel
      title="Rules"
      query={useQuery(trpc.alerts.rules.list.queryOptions())}
      columns={COLUMNS}
      actions={ACTIONS}
      add={{ label: "Add rule", unavailable, dialog: (close) => <RuleDialog onClose={close} /> }}
      empty={<p className="text-muted p-4">There are none, so every channel gets every alert.</p>}
    />
  );
}

function RuleDialog({ row: rule, onClose }: { row?: Rule; onClose: () => void }) {
  const channels = useChannelNames();
  const save = useMutation(
    trpc.alerts.rules[rule ? "update" : "add"].mutationOptions(toastThen(onClose)),
  );
  return (
    <FormDialog
      guarded
      title={rule ? `Change ${rule.name}` : "Add rule"}
      description="A channel that has rules gets only what one of them names. Sessions narrow only the alerts that concern a session."
      submit={rule ? "Save" : "Add rule"}
      mutation={save}
      onClose={onClose}
      onSubmit={(form) =>
        save.mutate({
          name: rule?.name ?? form.text("name"),
          channel: form.text("channel"),
          conditions: conditionsIn(form),
          sessions: form.all("sessions"),
        })
      }
    >
      {!rule && <TextField name="name" label="Name" required />}
      <SelectField name="channel" label="Channel" choices={channels} defaultValue={rule?.channel} />
      <ConditionChoices initial={rule?.conditions} />
      <SessionChoices legend="Sessions (all, if none is ticked)" initial={rule?.sessions} />
    </FormDialog>
  );
}

function RemoveRule({ row: { name, channel }, onClose }: RowDialogProps<Rule>) {
  const remove = useMutation(trpc.alerts.rules.remove.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title={`Remove ${name}?`}
      description={`If it is the last rule of ${channel}, that channel then gets every alert.`}
      submit="Remove rule"
      danger
      outlivesOpener
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({ name })}
    />
  );
}
