"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { SNAPSHOT, trpc } from "@/components/api/client";
import { problemOf } from "@/components/api/problem";
import { Button } from "@/components/ui/button";
import { Dialog, DialogBody, DialogFooter } from "@/components/ui/dialog";
import { ErrorNotice, MessageNotice, Notice } from "@/components/ui/notice";
import { Loaded } from "@/components/ui/states";
import { toastError, toastMessages } from "@/components/ui/toast";
import type { CommandView } from "@/server/domain/views";
import { CommandPreview } from "./command-preview";
import { Steps } from "./run";
import type { SessionProps } from "./session";
import { useIsMounted } from "@/components/ui/mounted";

interface CommandDialogProps extends SessionProps {
  command: CommandView;
  onClose: () => void;
}

/** A command from its preview to its outcome. Closing it does not stop the command. */
export function CommandDialog({ session, command, onClose }: CommandDialogProps) {
  const target = { name: session.name, action: command.action };
  const preview = useQuery(trpc.sessions.preview.queryOptions(target, SNAPSHOT));
  const isOpen = useIsMounted();
  const run = useMutation(
    trpc.sessions.run.mutationOptions({
      onSuccess: (answer) => {
        if (!isOpen()) toastMessages(answer);
      },
      onError: (error) => {
        if (!isOpen()) toastError(error);
      },
    }),
  );
  const [earlierRunId, setEarlierRunId] = useState<string>();
  const latest = session.run;
  const ownRun = latest?.id !== earlierRunId && latest?.command === command.label ? latest : null;

  function start(token: string) {
    setEarlierRunId(latest?.id);
    run.mutate({ ...target, token });
  }
  async function reviewAgain() {
    await preview.refetch();
    run.reset();
  }

  return (
    <Dialog
      title={`${command.label}: ${session.name}`}
      description={command.description}
      outlivesOpener={!run.isIdle}
      onClose={onClose}
    >
      {run.isIdle ? (
        <Loaded query={preview}>
          {(shown) => (
            <CommandPreview
              name={session.name}
              preview={shown}
              onConfirm={start}
              onCancel={onClose}
            />
          )}
        </Loaded>
      ) : (
        <>
          <DialogBody>
            {ownRun && <Steps steps={ownRun.steps} />}
            <div aria-live="polite" className="space-y-2">
              {run.isPending && (
                <p className="text-muted">
                  {session.busyWith && !ownRun
                    ? `Waiting for ${session.busyWith} to end.`
                    : "Running."}{" "}
                  It carries on if you close this.
                </p>
              )}
              {run.data?.messages.map((message) => (
                <MessageNotice key={message.text} message={message} />
              ))}
              {run.error && <Failure error={run.error} />}
            </div>
          </DialogBody>
          <DialogFooter>
            {run.error && (
              <Button busy={preview.isFetching} onClick={() => void reviewAgain()}>
                Review again
              </Button>
            )}
            <Button autoFocus variant={run.isSuccess ? "primary" : "secondary"} onClick={onClose}>
              Close
            </Button>
          </DialogFooter>
        </>
      )}
    </Dialog>
  );
}

function Failure({ error }: { error: unknown }) {
  if (problemOf(error).code) return <ErrorNotice error={error} />;
  return (
    <Notice tone="unknown" role="alert" title="The outcome is not known">
      The server did not answer, and the command may have run. The timeline will tell once the
      connection is back.
    </Notice>
  );
}
