"use client";

import { keepPreviousData, useMutation, type UseQueryResult } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { SNAPSHOT } from "@/components/api/client";
import { isAwaitingApproval, problemOf } from "@/components/api/problem";
import { Button } from "@/components/ui/button";
import { Dialog, DialogBody, DialogFooter } from "@/components/ui/dialog";
import { useIsMounted } from "@/components/ui/mounted";
import { ErrorNotice, MessageNotice, Notice } from "@/components/ui/notice";
import { Loaded } from "@/components/ui/states";
import { toastError, toastMessages } from "@/components/ui/toast";
import type { Message } from "@/server/domain/messages/message";
import type { Preview } from "@/server/domain/views";
import { CommandPreview } from "./command-preview";
import { Steps } from "./run";
import type { SessionProps } from "./session";

/** The last preview stays while the next loads, so that the field being changed keeps the focus. */
export const PREVIEW = { ...SNAPSHOT, placeholderData: keepPreviousData } as const;

interface PreviewedDialogProps extends SessionProps {
  /** What is done, and to what. */
  label: string;
  subject: string;
  description: string;
  preview: UseQueryResult<Preview, unknown>;
  /** The same command for csmcli. */
  line: string;
  send: (token: string) => Promise<{ messages: Message[] }>;
  /** For what the preview depends on. */
  fields?: ReactNode;
  onClose: () => void;
}

/** A command from its preview to its outcome. Closing it does not stop the command. */
export function PreviewedDialog(props: PreviewedDialogProps) {
  const { session, label, subject, description, preview, line, send, fields, onClose } = props;
  const isOpen = useIsMounted();
  const run = useMutation({
    mutationFn: send,
    onSuccess: (answer) => {
      if (!isOpen()) toastMessages(answer);
    },
    onError: (error) => {
      if (!isOpen()) toastError(error);
    },
  });
  const [earlierRunId, setEarlierRunId] = useState<string>();
  const latest = session.run;
  const ownRun =
    latest?.id !== earlierRunId && latest?.command === preview.data?.label ? latest : null;

  function start(token: string) {
    setEarlierRunId(latest?.id);
    run.mutate(token);
  }
  async function reviewAgain() {
    await preview.refetch();
    run.reset();
  }

  return (
    <Dialog
      title={`${label}: ${subject}`}
      description={description}
      outlivesOpener={!run.isIdle}
      onClose={onClose}
    >
      {run.isIdle && fields && <div className="px-5 pt-1 pb-3">{fields}</div>}
      {run.isIdle ? (
        <Loaded query={preview}>
          {(shown) => (
            <CommandPreview
              name={session.name}
              preview={{ ...shown, label }}
              line={line}
              isOutdated={preview.isPlaceholderData}
              onConfirm={start}
              onCancel={onClose}
            />
          )}
        </Loaded>
      ) : (
        <>
          <DialogBody>
            {ownRun && <Steps run={ownRun} />}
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
            {run.error && !isAwaitingApproval(run.error) && (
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
