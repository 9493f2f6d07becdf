"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { Lock } from "lucide-react";
import { useState } from "react";
import { trpc } from "@/components/api/client";
import { useMay } from "@/components/shell/user";
import { Badge } from "@/components/ui/badge";
import { DialogButton, FormDialog } from "@/components/ui/dialog";
import { Details, Page, Panel } from "@/components/ui/page";
import { Empty, Loaded } from "@/components/ui/states";
import { toastThen } from "@/components/ui/toast";

const HEARTBEAT = {
  On: "When a source system is silent for half its hold time, Lockstep suspends its Metro Mirror sessions, at the target if need be. The copy stays consistent, and Recoverable stays Yes.",
  Off: "Copying goes on while a source system is silent. After one hold time Recoverable reads Unknown, unless someone has pressed Suspend.",
  Cost: "Lockstep cannot tell a lost site from a lost management link. With the heartbeat on, losing only that link stalls the hosts' writes until the system's own timer ends the hold, usually after 60 or 120 seconds. Copying stays stopped until the next Start.",
  Limits:
    "It runs in Lockstep, not in the storage systems, so it does nothing while this server is down. It assumes that a source holds writes when its target is suspended, which has not been confirmed on hardware.",
};

export function SettingsPage() {
  return (
    <Page title="Settings" summary="These apply to every session, and take effect at once.">
      {useMay("administer") ? (
        <Heartbeat />
      ) : (
        <Empty icon={Lock} tone="neutral" title="Only an administrator can change settings" />
      )}
    </Page>
  );
}

function Heartbeat() {
  const query = useQuery(trpc.settings.get.queryOptions());
  return (
    <Loaded query={query}>
      {({ heartbeat }) => (
        <Panel
          title="Metro Mirror heartbeat"
          className="max-w-3xl"
          actions={
            <>
              <span role="status" className="flex">
                <Badge tone={heartbeat ? "info" : "neutral"}>{heartbeat ? "On" : "Off"}</Badge>
              </span>
              <DialogButton
                small
                dialog={(close) => <SwitchHeartbeat isOn={heartbeat} onClose={close} />}
              >
                {heartbeat ? "Turn off" : "Turn on"}
              </DialogButton>
            </>
          }
        >
          <Details items={HEARTBEAT} />
        </Panel>
      )}
    </Loaded>
  );
}

function SwitchHeartbeat({ isOn, onClose }: { isOn: boolean; onClose: () => void }) {
  // The question must not turn into its opposite if someone else answers it first.
  const [heartbeat] = useState(!isOn);
  const update = useMutation(trpc.settings.update.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title={`Turn the heartbeat ${heartbeat ? "on" : "off"}?`}
      description={heartbeat ? HEARTBEAT.Cost : HEARTBEAT.Off}
      submit={heartbeat ? "Turn on" : "Turn off"}
      mutation={update}
      onClose={onClose}
      onSubmit={() => update.mutate({ heartbeat })}
    />
  );
}
