import { useMutation } from "@tanstack/react-query";
import { trpc } from "@/components/api/client";
import { FormDialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { toastThen } from "@/components/ui/toast";
import { addressesIn } from "./channel-fields";
import { ConditionChoices, conditionsIn } from "./condition-choices";
import { SessionChoices } from "./session-choices";

export function RecipientsDialog({ onClose }: { onClose: () => void }) {
  const add = useMutation(trpc.alerts.channels.addRecipients.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      guarded
      title="Add email recipients"
      description="Each gets a channel and a rule of their own, with the mail server of the first email channel."
      submit="Add recipients"
      mutation={add}
      onClose={onClose}
      onSubmit={(form) =>
        add.mutate({
          addresses: addressesIn(form.text("addresses")),
          conditions: conditionsIn(form),
          sessions: form.all("sessions"),
        })
      }
    >
      <TextField name="addresses" label="Addresses" help="With commas between." required />
      <ConditionChoices />
      <SessionChoices legend="Sessions (all, if none is ticked)" />
    </FormDialog>
  );
}
