import { useMutation } from "@tanstack/react-query";
import { trpc } from "@/components/api/client";
import type { SessionProps } from "@/components/session/session";
import { FormDialog } from "@/components/ui/dialog";
import { CheckField } from "@/components/ui/fields";
import type { Selection } from "@/components/ui/selection";
import { toastMessages } from "@/components/ui/toast";
import { severityOf } from "@/server/domain/messages/message";
import { count, listed } from "@/server/domain/words";

interface RemoveDialogProps extends SessionProps {
  selection: Selection;
  onClose: () => void;
}

export function RemoveDialog({ session, selection, onClose }: RemoveDialogProps) {
  const h1s = selection.keys;
  const hasPairs = session.state !== "Defined";
  const remove = useMutation(
    trpc.copySets.remove.mutationOptions({
      onSuccess({ messages }) {
        // The first sums up the good news.
        toastMessages({
          messages: messages.filter(
            (message, index) => index === 0 || severityOf(message) !== "info",
          ),
        });
        selection.clear();
        onClose();
      },
    }),
  );
  return (
    <FormDialog
      title={`Remove ${count(h1s.length, "copy set")}?`}
      description={`${hasPairs ? "Their pairs are removed, so they are no longer protected. " : ""}The data on the volumes stays.`}
      submit="Remove"
      danger
      mutation={remove}
      onClose={onClose}
      onSubmit={({ checked }) =>
        remove.mutate({
          session: session.name,
          h1s,
          force: checked("force"),
          keepOnHardware: checked("keepOnHardware"),
        })
      }
    >
      <p className="font-mono text-xs leading-5 wrap-anywhere">{listed(h1s)}</p>
      {hasPairs && (
        <>
          <CheckField
            name="keepOnHardware"
            label="Keep the pairs on the storage systems"
            help="They go on copying, but Lockstep no longer watches them."
          />
          <CheckField
            name="force"
            label="Force"
            help="Remove the copy sets even if a storage system refuses or is silent. You then remove what is left with its own tools."
          />
        </>
      )}
    </FormDialog>
  );
}
