import clsx from "clsx";
import {
  Check,
  Circle,
  CircleMinus,
  Hourglass,
  LoaderCircle,
  type LucideIcon,
  OctagonAlert,
} from "lucide-react";
import { Badge } from "@/components/ui/badge";
import { useNow } from "@/components/ui/clock";
import { formatDuration, formatMilliseconds } from "@/components/ui/format";
import { Ago } from "@/components/ui/time";
import type { Tone } from "@/components/ui/tone";
import type { RunView, StepView } from "@/server/domain/views";

interface Look {
  tone: Tone;
  icon: LucideIcon;
  word: string;
}

const LOOKS: Record<RunView["state"] | StepView["state"], Look> = {
  pending: { tone: "neutral", icon: Circle, word: "Not started" },
  running: { tone: "info", icon: LoaderCircle, word: "Running" },
  waiting: { tone: "info", icon: Hourglass, word: "Waiting for the copy" },
  done: { tone: "ok", icon: Check, word: "Done" },
  failed: { tone: "danger", icon: OctagonAlert, word: "Failed" },
  skipped: { tone: "neutral", icon: CircleMinus, word: "Skipped" },
  superseded: { tone: "neutral", icon: CircleMinus, word: "Superseded" },
};

export function RunBadge({ run }: { run: RunView }) {
  const { tone, icon, word } = LOOKS[run.state];
  return (
    <Badge tone={tone} icon={icon}>
      {word}
    </Badge>
  );
}

/** What set a swap off, and what it cost the applications. */
export function swapSummary({ swap }: RunView) {
  if (!swap) return null;
  const kind = swap.unplanned ? "Unplanned" : "Planned";
  return swap.pausedMs === null
    ? kind
    : `${kind}; writes paused for ${formatMilliseconds(swap.pausedMs)}`;
}

export function StepIcon({ state, word }: { state: keyof typeof LOOKS; word?: string }) {
  const { tone, icon: Icon, word: usual } = LOOKS[state];
  return (
    <Icon
      role="img"
      aria-label={word ?? usual}
      data-tone={tone}
      className={clsx("text-tone mt-0.75 size-3.5", state === "running" && "animate-spin")}
    />
  );
}

export function Steps({ run: { steps, swap } }: { run: Pick<RunView, "steps" | "swap"> }) {
  return (
    <ol aria-label="Steps" className="space-y-1.5">
      {steps.map((step, index) => (
        <Step key={index} step={step} isTimed={swap !== undefined} />
      ))}
    </ol>
  );
}

/** A swap's steps are timed however short they are, since writes wait for them. */
function Step({ step, isTimed }: { step: StepView; isTimed: boolean }) {
  const { title, state, detail, startedAt, endedAt } = step;
  const { tone } = LOOKS[state];
  const now = useNow();
  const until = state === "running" ? now : endedAt;
  const seconds = startedAt === null || until === null ? 0 : (until - startedAt) / 1000;
  const isExact = isTimed && (state === "done" || state === "failed");
  return (
    <li data-tone={tone} className="flex gap-2">
      <StepIcon state={state} />
      <div className={clsx("min-w-0 grow wrap-anywhere", tone === "neutral" && "text-muted")}>
        {title}
        {detail && (
          <p
            className={clsx(
              "text-xs whitespace-pre-wrap",
              state === "failed" ? "bg-tone-soft mt-1 rounded p-2 font-mono" : "text-muted",
            )}
          >
            {detail}
          </p>
        )}
      </div>
      {(isExact || seconds >= 1) && (
        <span className="text-muted text-xs leading-5 whitespace-nowrap tabular-nums">
          {isExact ? formatMilliseconds(seconds * 1000) : formatDuration(seconds)}
        </span>
      )}
    </li>
  );
}

/** Beside the diagram; or under it, where steps that all went well are not worth their room. */
export function LatestRun({ run }: { run: RunView }) {
  return (
    <section
      aria-label="Latest command"
      className="shrink-0 border-t px-4 py-3 @5xl:w-80 @5xl:border-t-0 @5xl:border-l"
    >
      <div className="flex flex-wrap items-center justify-between gap-x-2">
        <h2 className="text-base font-semibold">{run.command}</h2>
        <RunBadge run={run} />
      </div>
      <p className="text-muted text-xs wrap-anywhere">
        By {run.user}, <Ago at={run.startedAt} />
      </p>
      {run.swap && <p className="mt-1 font-medium">{swapSummary(run)}</p>}
      <div className={clsx("mt-3", run.state === "done" && "@max-5xl:hidden")}>
        <Steps run={run} />
      </div>
    </section>
  );
}
