import { useMutation } from "@tanstack/react-query";
import { Trash2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { trpc } from "@/components/api/client";
import { CsmcliLine } from "@/components/scripts/csmcli-line";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { toastThen } from "@/components/ui/toast";
import { commandLine } from "@/server/domain/scripts/lines";
import { count } from "@/server/domain/words";
import type { SessionProps } from "./session";

export function DeleteSessionButton({ session }: SessionProps) {
  const wayOut = session.snapshots?.groups
    ? "Delete or disband its snapshot groups first."
    : "Terminate the session first.";
  return (
    <DialogButton
      variant="quiet"
      icon={Trash2}
      unavailable={session.state !== "Defined" && wayOut}
      dialog={(close) => <DeleteSession session={session} onClose={close} />}
    >
      Delete session
    </DialogButton>
  );
}

function DeleteSession({ session, onClose }: SessionProps & { onClose: () => void }) {
  const router = useRouter();
  const remove = useMutation(
    trpc.sessions.remove.mutationOptions(toastThen(() => router.push("/sessions"))),
  );
  return (
    <FormDialog
      title={`Delete ${session.name}?`}
      description={`Lockstep forgets the session and its ${count(session.copySets, "copy set")}. The data on the volumes stays.`}
      submit="Delete session"
      danger
      mutation={remove}
      onSubmit={() => remove.mutate({ name: session.name })}
      onClose={onClose}
    >
      <CsmcliLine line={commandLine("rmsess", {}, session.name)} />
    </FormDialog>
  );
}
