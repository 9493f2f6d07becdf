import { useQuery } from "@tanstack/react-query";
import { ClipboardCheck } from "lucide-react";
import Link from "next/link";
import { trpc } from "@/components/api/client";
import type { SessionProps } from "@/components/session/session";
import { DialogButton } from "@/components/ui/dialog";
import { Ago } from "@/components/ui/time";
import { spanOf } from "@/server/domain/runbooks/measures";
import { DryRunDialog } from "./dry-run-dialog";
import { LastRun, runHref } from "./links";

/** For a session with practice volumes: when recovery was last shown, and how long it took. */
export function DrillBar({ session: { name, state, mayOperate } }: SessionProps) {
  const { data: drills } = useQuery(trpc.runbooks.drills.queryOptions({ session: name }));
  if (!drills) return null;
  const { passed, open } = drills;
  const facts = passed
    ? {
        "Last drill passed": (
          <Link href={runHref(passed.runId)} className="link">
            <Ago at={passed.at} />
          </Link>
        ),
        "Time to recover": spanOf(passed.recoverMs),
        "Protection paused": passed.pausedMs > 0 ? spanOf(passed.pausedMs) : "Not at all",
      }
    : { "Last drill passed": "Never" };
  return (
    <section
      aria-label="Drill"
      className="bg-surface flex flex-wrap items-center justify-between gap-x-6 gap-y-2 rounded-lg border px-4 py-2"
    >
      <dl className="flex flex-wrap gap-x-6 gap-y-1">
        {Object.entries({ ...facts, ...(open && { "Latest drill": <LastRun run={open} /> }) }).map(
          ([term, value]) => (
            <div key={term} className="flex gap-2">
              <dt className="text-muted">{term}</dt>
              <dd className="font-medium">{value}</dd>
            </div>
          ),
        )}
      </dl>
      {mayOperate && (
        <DialogButton
          small
          icon={ClipboardCheck}
          unavailable={state !== "Prepared" && "A drill needs the session to be Prepared."}
          dialog={(close) => (
            <DryRunDialog of={{ drill: name }} verb="Drill" name={name} onClose={close} />
          )}
        >
          Run a drill
        </DialogButton>
      )}
    </section>
  );
}
