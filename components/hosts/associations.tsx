import { useMutation } from "@tanstack/react-query";
import { Unlink } from "lucide-react";
import { trpc } from "@/components/api/client";
import { SessionLink } from "@/components/sessions/session-link";
import { useMay } from "@/components/shell/user";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { None } from "@/components/ui/page";
import { toastThen } from "@/components/ui/toast";
import type { Host } from "./host";

export function Associations({ host }: { host: Host }) {
  const mayAdminister = useMay("administer");
  if (host.sessions.length === 0) return <None />;
  return (
    <ul className="space-y-2">
      {host.sessions.map((session) => (
        <li key={session} className="flex items-center gap-1">
          <SessionLink name={session} />
          {mayAdminister && (
            <DialogButton
              small
              variant="quiet"
              icon={Unlink}
              className="-my-1"
              aria-label={`Take ${host.name} out of ${session}`}
              dialog={(close) => <Dissociate host={host} session={session} onClose={close} />}
            />
          )}
        </li>
      ))}
    </ul>
  );
}

function Dissociate(props: { host: Host; session: string; onClose: () => void }) {
  const { host, session, onClose } = props;
  const remove = useMutation(trpc.hosts.removeAssociation.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title={`Take ${host.name} out of ${session}?`}
      description="It will not follow a swap, so it must not use the session’s volumes. It can join again once the session has been terminated."
      submit="Remove association"
      danger
      outlivesOpener
      mutation={remove}
      onClose={onClose}
      onSubmit={() => remove.mutate({ id: host.id, session })}
    />
  );
}
