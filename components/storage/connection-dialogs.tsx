import { useMutation } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import { useState } from "react";
import { api } from "@/components/api/client";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { SelectField, TextField } from "@/components/ui/fields";
import type { FormValues } from "@/components/ui/form";
import { Progress } from "@/components/ui/progress";
import { toastMessages } from "@/components/ui/toast";
import { ACCESS } from "@/server/domain/connections";
import type { Family } from "@/server/domain/ids";
import type { Message } from "@/server/domain/messages/message";
import type { Identity } from "@/server/domain/storage";
import { EndpointFields, endpointsOf } from "./endpoint-fields";
import { IdentityCheck } from "./identity";
import { type System, useLocations } from "./system";

const WAYS = [
  { value: "HMC", family: "ds", label: "Through a management console (HMC): DS8000" },
  { value: "Direct", family: "ds", label: "Directly to the clusters: DS6000, ESS, older DS8000" },
  { value: "svc", family: "svc", label: "Over SSH: SAN Volume Controller, Storwize" },
  { value: "xiv", family: "xiv", label: "Over XCLI: XIV" },
] as const;

interface Reached {
  endpoints: Awaited<ReturnType<typeof endpointsOf>>;
  fingerprint: string | undefined;
}

interface Connecting {
  family: Family;
  pinned?: string | null;
  send: (reached: Reached, form: FormValues) => Promise<{ messages: Message[] }>;
  onClose: () => void;
}

/** Sends a form's credentials only to a system whose identity is pinned, or has just been shown. */
function useConnecting({ family, pinned, send, onClose }: Connecting) {
  const [shown, setShown] = useState<Identity | null>(null);
  const mutation = useMutation({
    async mutationFn(form: FormValues) {
      const endpoints = await endpointsOf(form);
      const [first] = endpoints;
      if (first && ACCESS[family].identity) {
        const { host, port } = first;
        const now = await api.storage.connections.identify.mutate({ family, host, port });
        if (now && ![pinned, shown?.fingerprint].includes(now.fingerprint)) {
          setShown(now);
          return;
        }
      }
      toastMessages(await send({ endpoints, fingerprint: shown?.fingerprint }, form));
      onClose();
    },
  });
  return { shown, forget: () => setShown(null), mutation };
}

export function AddSystemButton({ variant = "primary" }: { variant?: "primary" | "secondary" }) {
  return (
    <DialogButton variant={variant} icon={Plus} dialog={(close) => <AddSystem onClose={close} />}>
      Add storage system
    </DialogButton>
  );
}

function AddSystem({ onClose }: { onClose: () => void }) {
  const [{ value: way, family }, setWay] = useState<(typeof WAYS)[number]>(WAYS[0]);
  const { shown, forget, mutation } = useConnecting({
    family,
    onClose,
    send: (reached, { text }) =>
      api.storage.connections.add.mutate({
        ...reached,
        family,
        kind: way === "HMC" ? "HMC" : "Direct",
        location: text("location").trim() || undefined,
      }),
  });
  const looksFirst = ACCESS[family].identity && !shown;
  return (
    <FormDialog
      guarded
      title="Add storage system"
      description="Lockstep signs in, adds every system that it finds there, and discovers the volumes."
      submit={looksFirst ? "Next" : shown ? "Trust and add" : "Add"}
      mutation={mutation}
      onClose={onClose}
      onSubmit={mutation.mutate}
    >
      <SelectField
        name="kind"
        label="Connection"
        choices={WAYS}
        value={way}
        onChange={({ target }) => {
          setWay(WAYS.find(({ value }) => value === target.value) ?? WAYS[0]);
          forget();
          mutation.reset();
        }}
      />
      <EndpointFields key={family} family={family} onAddressChange={forget} />
      <TextField name="location" label="Location (optional)" suggestions={useLocations()} />
      {shown && <IdentityCheck shown={shown} />}
      {mutation.isPending && (
        <Progress
          label={looksFirst ? "Asking who answers" : "Signing in and discovering volumes"}
        />
      )}
    </FormDialog>
  );
}

export function ChangeConnection({ system, onClose }: { system: System; onClose: () => void }) {
  const { family, connection } = system;
  const { id, fingerprint: pinned } = connection;
  const { shown, forget, mutation } = useConnecting({
    family,
    pinned,
    onClose,
    send: (reached) => api.storage.connections.update.mutate({ id, ...reached }),
  });
  return (
    <FormDialog
      guarded
      title="Change connection"
      description="The present settings stay in force unless the new ones work."
      submit={shown ? "Trust and save" : "Save"}
      mutation={mutation}
      onClose={onClose}
      onSubmit={mutation.mutate}
    >
      <EndpointFields family={family} saved={connection} onAddressChange={forget} />
      {shown && <IdentityCheck shown={shown} pinned={pinned} />}
      {mutation.isPending && <Progress label="Trying the new settings" />}
    </FormDialog>
  );
}
