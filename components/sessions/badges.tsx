import { LoaderCircle, ShieldCheck, ShieldOff, ShieldQuestion } from "lucide-react";
import { Badge, type BadgeLook } from "@/components/ui/badge";
import type { Tone } from "@/components/ui/tone";
import type { SessionSummary, Status, Verdict } from "@/server/domain/views";

export const STATUS_TONES: Record<Status, Tone> = {
  Severe: "danger",
  Unknown: "unknown",
  Warning: "warning",
  Normal: "ok",
  Inactive: "neutral",
};

export function StatusBadge({ status, look }: { status: Status; look?: BadgeLook }) {
  return (
    <Badge tone={STATUS_TONES[status]} look={look}>
      {status}
    </Badge>
  );
}

const VERDICTS = {
  Yes: { tone: "ok", icon: ShieldCheck },
  No: { tone: "danger", icon: ShieldOff },
  Unknown: { tone: "unknown", icon: ShieldQuestion },
} as const;

interface RecoverableProps {
  verdict: Verdict;
  /** Red means data at risk, which a No is not before a copy has had the time to be made. */
  alarming: boolean;
  look?: BadgeLook;
}

export function RecoverableBadge({ verdict, alarming, look = "plain" }: RecoverableProps) {
  const { tone, icon } = VERDICTS[verdict];
  return (
    <Badge tone={verdict === "No" && !alarming ? "neutral" : tone} icon={icon} look={look}>
      {verdict}
    </Badge>
  );
}

export function SessionRecoverable(props: { session: SessionSummary; look?: BadgeLook }) {
  const { recoverable, status } = props.session;
  const alarming = status === "Severe" || status === "Unknown";
  return <RecoverableBadge verdict={recoverable.verdict} alarming={alarming} look={props.look} />;
}

/** The state, with how far its copy has come and whether a command is at work on it. */
export function StateText({ session: { state, progress, busyWith } }: { session: SessionSummary }) {
  return (
    <span className="inline-flex items-center gap-1.5 whitespace-nowrap">
      {state}
      {progress !== null && (
        <span className="text-muted font-normal tabular-nums">{Math.floor(progress)}%</span>
      )}
      {busyWith && (
        <LoaderCircle
          role="img"
          aria-label={`${busyWith} is running`}
          className="text-accent size-[1em] animate-spin"
        />
      )}
    </span>
  );
}
