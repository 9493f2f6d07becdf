import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { trpc } from "@/components/api/client";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Dialog, DialogBody, DialogFooter } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { ErrorNotice } from "@/components/ui/notice";
import { Details } from "@/components/ui/page";
import { Time } from "@/components/ui/time";
import { toastThen } from "@/components/ui/toast";
import type { Tone } from "@/components/ui/tone";
import type { Outputs } from "@/server/api/trpc/router";
import type { RequestState } from "@/server/domain/approvals";

export type Request = Outputs["approvals"]["get"];

const TONES: Record<RequestState, Tone> = {
  Waiting: "warning",
  Approved: "ok",
  Failed: "danger",
  Rejected: "neutral",
  Withdrawn: "neutral",
  Expired: "neutral",
  Void: "neutral",
};

/** Whoever has written why to reject must not approve by a slip. */
const HAS_COMMENT = "A comment goes only with a rejection. Clear it to approve.";

export function StateBadge({ state }: { state: RequestState }) {
  return <Badge tone={TONES[state]}>{state}</Badge>;
}

export function RequestDialog({ request, onClose }: { request: Request; onClose: () => void }) {
  const { id, state, summary, details, requester, decider, outcome, isOwn, obstacle } = request;
  const approve = useMutation(trpc.approvals.approve.mutationOptions(toastThen(onClose)));
  const reject = useMutation(trpc.approvals.reject.mutationOptions(toastThen(onClose)));
  const [comment, setComment] = useState("");
  const isWaiting = state === "Waiting";
  return (
    <Dialog title={`Request ${id}`} description={summary} onClose={onClose}>
      <DialogBody>
        <ul
          aria-label="What it does"
          className="bg-canvas space-y-1 rounded-md border px-3 py-2 wrap-anywhere"
        >
          {details.map((line, index) => (
            <li key={index} className="first:font-medium">
              {line}
            </li>
          ))}
        </ul>
        <Details
          items={{
            State: <StateBadge state={state} />,
            "Asked by": requester,
            "Asked at": <Time at={request.requestedAt} />,
            ...(isWaiting && { Expires: <Time at={request.expiresAt} /> }),
            ...(decider && { "Decided by": decider }),
            ...(outcome &&
              !approve.error && {
                [state === "Rejected" || state === "Withdrawn" ? "Comment" : "Outcome"]: outcome,
              }),
          }}
        />
        {isWaiting && (isOwn || !obstacle) && (
          <TextField
            name="comment"
            label={`Comment, if you ${isOwn ? "withdraw" : "reject"} it`}
            help="It is kept with the request, and logged."
            maxLength={250}
            value={comment}
            onChange={({ target }) => setComment(target.value)}
          />
        )}
        <ErrorNotice error={approve.error ?? reject.error} />
      </DialogBody>
      <DialogFooter>
        <Button autoFocus onClick={onClose}>
          Close
        </Button>
        {(isWaiting || approve.isPending) && (
          <>
            <Button
              busy={reject.isPending}
              disabled={approve.isPending}
              unavailable={!isOwn && obstacle}
              onClick={() => reject.mutate({ id, comment: comment.trim() || undefined })}
            >
              {isOwn ? "Withdraw" : "Reject"}
            </Button>
            <Button
              variant={request.session ? "danger" : "primary"}
              busy={approve.isPending}
              unavailable={obstacle ?? (comment.trim() && HAS_COMMENT)}
              onClick={() => approve.mutate({ id })}
            >
              Approve and run
            </Button>
          </>
        )}
      </DialogFooter>
    </Dialog>
  );
}
