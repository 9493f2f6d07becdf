import { useMutation } from "@tanstack/react-query";
import { MapPin, Pencil, RefreshCw, Trash2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { api, trpc } from "@/components/api/client";
import { TestButton } from "@/components/connection-tests/test-button";
import { Button } from "@/components/ui/button";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { TOAST_OUTCOME, toastThen } from "@/components/ui/toast";
import { listed } from "@/server/domain/words";
import { ChangeConnection } from "./connection-dialogs";
import { type System, systemName, useLocations, useSystems } from "./system";

interface SystemDialogProps {
  system: System;
  onClose: () => void;
}

export function SystemActions({ system }: { system: System }) {
  const { id, sessions } = system;
  const rediscover = useMutation(trpc.storage.systems.rediscover.mutationOptions(TOAST_OUTCOME));
  return (
    <>
      <TestButton name={systemName(id)} test={() => api.connectionTests.system.mutate({ id })} />
      <Button
        icon={RefreshCw}
        busy={rediscover.isPending}
        onClick={() => rediscover.mutate({ id })}
      >
        Rediscover
      </Button>
      <DialogButton
        icon={MapPin}
        dialog={(close) => <SetLocation system={system} onClose={close} />}
      >
        Set location
      </DialogButton>
      <DialogButton
        icon={Pencil}
        dialog={(close) => <ChangeConnection system={system} onClose={close} />}
      >
        Change connection
      </DialogButton>
      <DialogButton
        icon={Trash2}
        unavailable={sessions.length > 0 && `It has volumes in ${listed(sessions)}.`}
        dialog={(close) => <Remove system={system} onClose={close} />}
      >
        Remove
      </DialogButton>
    </>
  );
}

function SetLocation({ system: { id, location }, onClose }: SystemDialogProps) {
  const set = useMutation(trpc.storage.systems.setLocation.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title={`Location of ${systemName(id)}`}
      description="A session with a location for a site takes that site’s volumes only from there."
      submit="Save"
      mutation={set}
      onClose={onClose}
      onSubmit={({ text }) => set.mutate({ ids: [id], location: text("location").trim() || null })}
    >
      <TextField
        name="location"
        label="Location"
        help="Leave it empty for none."
        defaultValue={location ?? ""}
        suggestions={useLocations()}
      />
    </FormDialog>
  );
}

function Remove({ system, onClose }: SystemDialogProps) {
  const router = useRouter();
  const { id, name } = system.connection;
  const reached = useSystems()?.filter(({ connection }) => connection.id === id) ?? [system];
  const remove = useMutation(
    trpc.storage.connections.remove.mutationOptions(toastThen(() => router.push("/storage"))),
  );
  return (
    <FormDialog
      title={`Remove ${listed(reached.map((each) => systemName(each.id)))}?`}
      description={`Lockstep forgets the connection ${name}, with its credentials and the volumes found through it. Nothing changes on the storage.`}
      submit="Remove"
      danger
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({ id })}
    />
  );
}
