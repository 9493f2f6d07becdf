import { Hourglass, LoaderCircle, type LucideIcon } from "lucide-react";
import Link from "next/link";
import { Badge, type BadgeLook } from "@/components/ui/badge";
import { None } from "@/components/ui/page";
import { Ago } from "@/components/ui/time";
import type { Tone } from "@/components/ui/tone";
import type { Outputs } from "@/server/api/trpc/router";
import type { RunState } from "@/server/domain/runbooks/run";

export type RunSummary = Outputs["runbooks"]["runs"]["rows"][number];

export const RUNBOOKS = { href: "/runbooks", label: "Runbooks" };

export const runbookHref = (name: string) => `/runbook?name=${encodeURIComponent(name)}`;
export const editorHref = (name: string) => `/edit-runbook?name=${encodeURIComponent(name)}`;
export const runHref = (id: number) => `/run?id=${id}`;

export function RunbookLink({ name }: { name: string }) {
  return (
    <Link href={runbookHref(name)} className="link wrap-anywhere">
      {name}
    </Link>
  );
}

const LOOKS: Record<RunState, { tone: Tone; icon?: LucideIcon }> = {
  Running: { tone: "info", icon: LoaderCircle },
  Waiting: { tone: "warning", icon: Hourglass },
  Failed: { tone: "danger" },
  Cancelled: { tone: "neutral" },
  Completed: { tone: "ok" },
};

export function RunStateBadge({ state, look }: { state: RunState; look?: BadgeLook }) {
  return (
    <Badge {...LOOKS[state]} look={look}>
      {state === "Waiting" ? "Waiting for a person" : state}
    </Badge>
  );
}

export function LastRun({ run }: { run: RunSummary | null }) {
  if (!run) return <None />;
  return (
    <span className="inline-flex flex-wrap gap-x-2 gap-y-1">
      <RunStateBadge state={run.state} />
      <Link href={runHref(run.id)} className="link">
        <span className="sr-only">Run {run.id}, </span>
        <Ago at={run.startedAt} />
      </Link>
    </span>
  );
}
