import { Timer } from "lucide-react";
import { STATUS_TONES } from "@/components/sessions/badges";
import { useNow } from "@/components/ui/clock";
import { Notice } from "@/components/ui/notice";
import type { SessionProps } from "./session";

/** What is wrong besides the reason that the status already gives. */
export function Findings({ session: { findings, statusReason, writesHeldUntil } }: SessionProps) {
  return (
    <div aria-live="polite" className="space-y-2 empty:hidden">
      {writesHeldUntil !== null && <Hold until={writesHeldUntil} />}
      {findings
        .filter(({ text }) => text !== statusReason)
        .map(({ status, text }) => (
          <Notice key={text} tone={STATUS_TONES[status]}>
            {text}
          </Notice>
        ))}
    </div>
  );
}

function Hold({ until }: { until: number }) {
  const seconds = Math.max(Math.ceil((until - useNow()) / 1000), 0);
  const countdown = (
    <p
      role="timer"
      aria-live="off"
      className="text-tone text-xl font-semibold whitespace-nowrap tabular-nums"
    >
      {seconds} s
    </p>
  );
  return (
    <Notice tone="danger" icon={Timer} title="Host writes are held" action={countdown}>
      Applications are stalled until Release I/O, or until the storage system’s own timer ends the
      hold.
    </Notice>
  );
}
