import { useMutation } from "@tanstack/react-query";
import { PlugZap } from "lucide-react";
import { useState } from "react";
import { trpc } from "@/components/api/client";
import { Button } from "@/components/ui/button";
import { FormDialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { type FormValues, valuesOf } from "@/components/ui/form";
import { Notice } from "@/components/ui/notice";
import type { RowDialogProps } from "@/components/ui/row-actions";
import { toastThen } from "@/components/ui/toast";
import { DEFAULT_HOST_PORT } from "@/server/domain/hosts";
import { listed } from "@/server/domain/words";
import type { Host } from "./host";
import { failedStep, HostTest } from "./host-test";

const settingsOf = ({ text }: FormValues) => ({
  host: text("host"),
  port: Number(text("port")),
  username: text("username") || undefined,
  password: text("password") || undefined,
  serverName: text("serverName"),
});

export function AddHost({ onClose }: { onClose: () => void }) {
  const add = useMutation(trpc.hosts.add.mutationOptions(toastThen(onClose)));
  return <HostForm title="Add host" verb="Add" saving={add} save={add.mutate} onClose={onClose} />;
}

export function ChangeHost({ row: host, onClose }: RowDialogProps<Host>) {
  const update = useMutation(trpc.hosts.update.mutationOptions(toastThen(onClose)));
  return (
    <HostForm
      title={`Change ${host.name}`}
      verb="Save"
      host={host}
      saving={update}
      save={(settings) => update.mutate({ id: host.id, ...settings })}
      onClose={onClose}
    />
  );
}

interface HostFormProps {
  title: string;
  verb: string;
  host?: Host;
  saving: { error: unknown; isPending: boolean; reset: () => void };
  save: (settings: ReturnType<typeof settingsOf>) => void;
  onClose: () => void;
}

/** It tests before it saves, and then saves what failed only at a second press. */
function HostForm({ title, verb, host, saving, save, onClose }: HostFormProps) {
  const test = useMutation(trpc.hosts.test.mutationOptions());
  const report = test.data?.reports[0];
  function runTest(form: FormValues, onPassed?: () => void) {
    saving.reset();
    test.mutate(
      { ...(host && { id: host.id }), ...settingsOf(form) },
      { onSuccess: ({ reports }) => !reports.some(failedStep) && onPassed?.() },
    );
  }
  function submit(form: FormValues) {
    if (report) save(settingsOf(form));
    else runTest(form, () => save(settingsOf(form)));
  }
  return (
    <FormDialog
      wide
      guarded
      title={title}
      description="A z/OS sysplex or an open-systems host that runs Lockstep’s agent."
      submit={report && failedStep(report) ? `${verb} anyway` : verb}
      mutation={{
        error: saving.error ?? test.error,
        isPending: saving.isPending || test.isPending,
      }}
      extra={
        <Button
          icon={PlugZap}
          disabled={test.isPending}
          onClick={({ currentTarget: { form } }) => form && runTest(valuesOf(form))}
        >
          Test connection
        </Button>
      }
      onSubmit={submit}
      onClose={onClose}
    >
      <div className="grid gap-4 sm:grid-cols-3" onChange={() => test.data && test.reset()}>
        <TextField
          name="host"
          label="Address"
          defaultValue={host?.host}
          className="sm:col-span-2"
        />
        <TextField
          name="port"
          label="Port"
          inputMode="numeric"
          defaultValue={host?.port ?? DEFAULT_HOST_PORT}
        />
        <TextField name="username" label="User name" defaultValue={host?.username ?? ""} />
        <TextField
          name="password"
          label="Password"
          type="password"
          autoComplete="new-password"
          placeholder={host?.username ? "Unchanged" : undefined}
        />
        <TextField
          name="serverName"
          label="Expected name"
          help="The name on its certificate, if that is not its address."
          defaultValue={host?.serverName ?? ""}
        />
      </div>
      {report && (
        <HostTest report={report} retest={() => test.variables && test.mutate(test.variables)} />
      )}
    </FormDialog>
  );
}

export function RemoveHost({ row, onClose }: RowDialogProps<Host>) {
  // Consent covers the sessions that were shown when it opened.
  const [{ id, name, sessions }] = useState(row);
  const remove = useMutation(trpc.hosts.remove.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title={`Remove ${name}?`}
      description="Lockstep forgets its address and credentials."
      submit="Remove"
      danger
      outlivesOpener
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({ id, sessions })}
    >
      {sessions.length > 0 && (
        <Notice tone="warning" title={`It is used by ${listed(sessions)}`}>
          It will not follow a swap, and will get I/O errors if its storage fails.
        </Notice>
      )}
    </FormDialog>
  );
}
