import { useQuery } from "@tanstack/react-query";
import { ChevronRight } from "lucide-react";
import { useState } from "react";
import { trpc } from "@/components/api/client";
import { EventsTable } from "@/components/events/events-table";
import { Panel } from "@/components/ui/page";
import { Pager } from "@/components/ui/pager";
import { Loaded } from "@/components/ui/states";
import { Time } from "@/components/ui/time";
import type { RunView } from "@/server/domain/views";
import { RunBadge, Steps, swapSummary } from "./run";
import type { SessionProps } from "./session";

const RUNS_PER_PAGE = 5;

export function TimelineTab({ session: { name } }: SessionProps) {
  const [page, setPage] = useState(1);
  const paging = { offset: (page - 1) * RUNS_PER_PAGE, limit: RUNS_PER_PAGE };
  const runs = useQuery(
    trpc.sessions.runs.queryOptions({ name, ...paging }, { placeholderData: (earlier) => earlier }),
  );
  return (
    <>
      <Panel title="Command history" flush>
        <Loaded query={runs}>
          {({ rows, total }) =>
            total === 0 ? (
              <p className="text-muted p-4">No command has been run yet.</p>
            ) : (
              <>
                <ul className="divide-y">
                  {rows.map((run) => (
                    <PastRun key={run.id} run={run} />
                  ))}
                </ul>
                <Pager {...paging} total={total} onPage={setPage} />
              </>
            )
          }
        </Loaded>
      </Panel>
      <EventsTable session={name} />
    </>
  );
}

function PastRun({ run }: { run: RunView }) {
  return (
    <li>
      <details className="group">
        <summary className="hover:bg-canvas/60 flex flex-wrap items-center gap-x-3 px-4 py-2 -outline-offset-2">
          <ChevronRight className="text-muted size-3.5 group-open:rotate-90" />
          <Time at={run.startedAt} />
          <span className="font-medium">{run.command}</span>
          <span className="text-muted grow">by {run.user}</span>
          {run.swap && <span>{swapSummary(run)}</span>}
          <RunBadge run={run} />
        </summary>
        <div className="max-w-3xl pr-4 pb-3 pl-10">
          <Steps run={run} />
        </div>
      </details>
    </li>
  );
}
