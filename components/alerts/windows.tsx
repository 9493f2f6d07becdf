import { useMutation, useQuery } from "@tanstack/react-query";
import { Trash2 } from "lucide-react";
import { trpc } from "@/components/api/client";
import { SessionLinks } from "@/components/sessions/session-link";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import type { Column } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { toastThen } from "@/components/ui/toast";
import type { Outputs } from "@/server/api/trpc/router";
import { ListPanel } from "@/components/ui/list-panel";
import { SessionChoices } from "./session-choices";

type MaintenanceWindow = Outputs["alerts"]["windows"]["list"][number];

const COLUMNS: Column<MaintenanceWindow>[] = [
  { header: "Starts", cell: ({ startsAt }) => <Time at={startsAt} /> },
  { header: "Ends", cell: ({ endsAt }) => <Time at={endsAt} /> },
  {
    header: "Silences",
    cell: ({ sessions }) =>
      sessions.length > 0 ? <SessionLinks names={sessions} /> : "Every alert",
  },
];

const ACTIONS: Column<MaintenanceWindow> = {
  header: "Actions",
  kind: "actions",
  cell: ({ name }) => (
    <DialogButton
      small
      variant="quiet"
      icon={Trash2}
      aria-label={`Remove ${name}`}
      dialog={(close) => <RemoveWindow name={name} onClose={close} />}
    />
  ),
};

export function Windows() {
  return (
    <ListPanel
      title="Maintenance windows"
      query={useQuery(trpc.alerts.windows.list.queryOptions())}
      columns={COLUMNS}
      actions={ACTIONS}
      add={{ label: "Add window", dialog: (close) => <AddWindow onClose={close} /> }}
      empty={<p className="text-muted p-4">None is open or planned.</p>}
    />
  );
}

function AddWindow({ onClose }: { onClose: () => void }) {
  const add = useMutation(trpc.alerts.windows.add.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title="Add maintenance window"
      description="Its events are logged, but raise no alerts. A session that is Severe or Unknown at its end raises one then."
      submit="Add window"
      mutation={add}
      onClose={onClose}
      onSubmit={({ text, all }) =>
        add.mutate({
          name: text("name"),
          startsAt: text("startsAt") ? new Date(text("startsAt")).getTime() : undefined,
          minutes: Number(text("minutes")),
          sessions: all("sessions"),
        })
      }
    >
      <TextField name="name" label="Name" required />
      <div className="grid gap-4 sm:grid-cols-2">
        <TextField
          name="startsAt"
          label="Starts"
          type="datetime-local"
          help="In your time zone. Leave it empty for now."
        />
        <TextField
          name="minutes"
          label="Length (minutes)"
          type="number"
          defaultValue={60}
          required
        />
      </div>
      <SessionChoices legend="Sessions (every alert, if none is ticked)" />
    </FormDialog>
  );
}

function RemoveWindow({ name, onClose }: { name: string; onClose: () => void }) {
  const remove = useMutation(trpc.alerts.windows.remove.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title={`Remove ${name}?`}
      description="If it is open it ends now, and sessions that are in trouble raise an alert."
      submit="Remove window"
      outlivesOpener
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({ name })}
    />
  );
}
