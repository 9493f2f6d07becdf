import { useMutation } from "@tanstack/react-query";
import { trpc } from "@/components/api/client";
import { FormDialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { Notice } from "@/components/ui/notice";
import { toastThen } from "@/components/ui/toast";
import { DEFAULT_SERVER_PORT } from "@/server/domain/servers";

interface Closable {
  onClose: () => void;
}

/** The first press fetches the fingerprint, and the second accepts it. */
export function PairStandby({ onClose }: Closable) {
  const identify = useMutation(trpc.servers.identify.mutationOptions());
  const pair = useMutation(trpc.servers.setStandby.mutationOptions(toastThen(onClose)));
  const fingerprint = identify.data?.fingerprint;
  return (
    <FormDialog
      title="Pair with a standby"
      description="A Lockstep server that runs on this database or a replica of it. It replaces any other standby."
      submit={fingerprint ? "Give it the key" : "Next"}
      outlivesOpener
      mutation={{
        error: identify.error ?? pair.error,
        isPending: identify.isPending || pair.isPending,
      }}
      onClose={onClose}
      onSubmit={({ text }) => {
        const address = { host: text("host"), port: Number(text("port")) };
        if (fingerprint) pair.mutate({ ...address, fingerprint });
        else identify.mutate(address);
      }}
    >
      <div className="grid gap-4 sm:grid-cols-3" onChange={() => identify.reset()}>
        <TextField name="host" label="Address" className="sm:col-span-2" />
        <TextField
          name="port"
          label="Port"
          inputMode="numeric"
          defaultValue={DEFAULT_SERVER_PORT}
        />
      </div>
      {fingerprint && (
        <Notice tone="warning" title="Is this the fingerprint that the standby printed?">
          <p className="font-mono text-xs">{fingerprint}</p>
          That server will be able to read every stored password.
        </Notice>
      )}
    </FormDialog>
  );
}

export function RemoveStandby({ onClose }: Closable) {
  const remove = useMutation(trpc.servers.removeStandby.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title="Remove the standby?"
      description="It will no longer take over. Its data folder keeps the key to the stored credentials until you delete it."
      submit="Remove"
      danger
      outlivesOpener
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({})}
    />
  );
}

export function RemoveActive({ onClose }: Closable) {
  const remove = useMutation(trpc.servers.removeActive.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title="Remove the active server?"
      description="For a server that is gone for good, and must never run again as it is. This one becomes active, and promotes its database if that is a replica."
      submit="Remove"
      danger
      outlivesOpener
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({})}
    />
  );
}

export function TakeOver({ isReplica, onClose }: Closable & { isReplica: boolean }) {
  const takeOver = useMutation(trpc.servers.takeOver.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title="Take over?"
      description="This server becomes the active one, and the other a standby."
      submit="Take over"
      danger={isReplica}
      outlivesOpener
      mutation={takeOver}
      onClose={onClose}
      onSubmit={() => takeOver.mutate()}
    >
      {isReplica && (
        <Notice tone="warning" title="This promotes the replica, which cannot be undone">
          If the active server is running and cannot be reached from here, stop it first: otherwise
          both will command the arrays.
        </Notice>
      )}
    </FormDialog>
  );
}
