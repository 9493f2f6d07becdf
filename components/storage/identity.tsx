import { useMutation } from "@tanstack/react-query";
import { Fingerprint } from "lucide-react";
import { useEffect } from "react";
import { trpc } from "@/components/api/client";
import { FormDialog } from "@/components/ui/dialog";
import { CheckField } from "@/components/ui/fields";
import { Notice } from "@/components/ui/notice";
import { Progress } from "@/components/ui/progress";
import { toastThen } from "@/components/ui/toast";
import { ACCESS, hexFingerprint } from "@/server/domain/connections";
import type { Identity } from "@/server/domain/storage";
import { type System, systemName } from "./system";

export function FingerprintText({ value }: { value: string }) {
  return <code className="block font-mono text-xs leading-5 break-all">{value}</code>;
}

/** What a system shows, and the tick without which its form is not sent. */
export function IdentityCheck({ shown, pinned }: { shown: Identity; pinned?: string | null }) {
  const { kind, fingerprint, description } = shown;
  return (
    <Notice
      role="status"
      tone={pinned ? "warning" : "info"}
      icon={Fingerprint}
      title={`The system shows ${pinned ? "a new" : "this"} ${kind}`}
    >
      <FingerprintText value={fingerprint} />
      {kind === "certificate" && <FingerprintText value={hexFingerprint(fingerprint)} />}
      <p className="text-muted text-xs">{description}</p>
      {pinned && (
        <>
          <p className="mt-2 font-medium">In place of</p>
          <FingerprintText value={pinned} />
        </>
      )}
      <CheckField
        key={fingerprint}
        name="trusted"
        label={`This is the system’s own ${kind}`}
        help="It has been sent no credentials. Once you trust it, Lockstep talks to no other."
        required
        autoFocus
        className="mt-2"
      />
    </Notice>
  );
}

export function AcceptIdentity({ system, onClose }: { system: System; onClose: () => void }) {
  const { id, fingerprint: pinned } = system.connection;
  const kind = ACCESS[system.family].identity ?? "";
  const look = useMutation(trpc.storage.connections.changedIdentity.mutationOptions());
  const accept = useMutation(trpc.storage.connections.update.mutationOptions(toastThen(onClose)));
  const { mutate: lookNow, data: shown } = look;
  useEffect(() => lookNow({ id }), [lookNow, id]);
  return (
    <FormDialog
      title={`New ${kind} of ${systemName(system.id)}`}
      description="Accept it only if you know why it changed. Otherwise something else may be answering at this address."
      submit="Trust and reconnect"
      danger
      unavailable={!shown && `There is no new ${kind} to accept.`}
      mutation={{ error: look.error ?? accept.error, isPending: accept.isPending }}
      onClose={onClose}
      onSubmit={() => accept.mutate({ id, fingerprint: shown?.fingerprint })}
    >
      {look.isPending && <Progress label={`Asking for its ${kind}`} />}
      {shown && <IdentityCheck shown={shown} pinned={pinned} />}
      {shown === null && <Notice tone="ok">It shows the accepted {kind} again.</Notice>}
    </FormDialog>
  );
}
