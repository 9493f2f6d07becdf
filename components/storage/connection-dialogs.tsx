import { useMutation } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import { useState } from "react";
import { trpc } from "@/components/api/client";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { CheckField, FieldGroup, SelectField, TextField } from "@/components/ui/fields";
import type { FormValues } from "@/components/ui/form";
import { Progress } from "@/components/ui/progress";
import { toastThen } from "@/components/ui/toast";
import type { DEFAULT_DS_PORT } from "@/server/domain/storage-input";
import { type System, useLocations } from "./system";

type Connection = System["connection"];

const USUAL_PORT: typeof DEFAULT_DS_PORT = 1751;

const KINDS = [
  { value: "HMC", label: "Through a management console (HMC): DS8000" },
  { value: "Direct", label: "Directly to the clusters: DS6000, ESS, older DS8000" },
];

export function AddSystemButton() {
  return (
    <DialogButton variant="primary" icon={Plus} dialog={(close) => <AddSystem onClose={close} />}>
      Add storage system
    </DialogButton>
  );
}

function AddSystem({ onClose }: { onClose: () => void }) {
  const add = useMutation(trpc.storage.connections.add.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title="Add storage system"
      description="Lockstep signs in, adds every system that it finds there, and discovers the volumes."
      submit="Add"
      mutation={add}
      onClose={onClose}
      onSubmit={(form) =>
        add.mutate({
          kind: form.text("kind") === "Direct" ? "Direct" : "HMC",
          endpoints: endpointsOf(form),
          location: form.text("location").trim() || undefined,
        })
      }
    >
      <SelectField name="kind" label="Connection" choices={KINDS} />
      <EndpointFields saved={[]} />
      <TextField name="location" label="Location (optional)" suggestions={useLocations()} />
      {add.isPending && <Progress label="Signing in and discovering volumes" />}
    </FormDialog>
  );
}

export function ChangeConnection(props: { connection: Connection; onClose: () => void }) {
  const { connection, onClose } = props;
  const update = useMutation(trpc.storage.connections.update.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title="Change connection"
      description="The present settings stay in force unless the new ones work."
      submit="Save"
      mutation={update}
      onClose={onClose}
      onSubmit={(form) =>
        update.mutate({
          id: connection.id,
          endpoints: endpointsOf(form).map((to) => ({ ...to, password: to.password || undefined })),
        })
      }
    >
      <EndpointFields saved={connection.endpoints} />
      {update.isPending && <Progress label="Trying the new settings" />}
    </FormDialog>
  );
}

const endpointsOf = ({ text, checked }: FormValues) =>
  (checked("dual") ? [0, 1] : [0]).map((index) => ({
    host: text(`endpoints.${index}.host`),
    port: Number(text(`endpoints.${index}.port`)),
    username: text(`endpoints.${index}.username`),
    password: text(`endpoints.${index}.password`),
  }));

function EndpointFields({ saved }: { saved: Connection["endpoints"] }) {
  const [dual, setDual] = useState(saved.length > 1);
  const fields = (legend: string, index: number) => (
    <FieldGroup legend={legend} className="grid-cols-6 gap-x-3">
      <TextField
        name={`endpoints.${index}.host`}
        label="Host name or IP address"
        defaultValue={saved[index]?.host}
        required
        className="col-span-4"
      />
      <TextField
        name={`endpoints.${index}.port`}
        label="Port"
        type="number"
        defaultValue={saved[index]?.port ?? USUAL_PORT}
        required
        className="col-span-2"
      />
      <TextField
        name={`endpoints.${index}.username`}
        label="User name"
        defaultValue={saved[index]?.username ?? undefined}
        required
        className="col-span-3"
      />
      <TextField
        name={`endpoints.${index}.password`}
        label="Password"
        type="password"
        autoComplete="new-password"
        placeholder={saved[index] && "Unchanged"}
        required={!saved[index]}
        className="col-span-3"
      />
    </FieldGroup>
  );
  return (
    <>
      {fields("First address", 0)}
      <CheckField
        name="dual"
        label="There is a second HMC or cluster"
        help="Lockstep turns to it when the first does not answer."
        checked={dual}
        onChange={(event) => setDual(event.target.checked)}
      />
      {dual && fields("Second address", 1)}
    </>
  );
}
