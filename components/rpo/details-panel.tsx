import { useQuery } from "@tanstack/react-query";
import { trpc } from "@/components/api/client";
import { problemOf } from "@/components/api/problem";
import type { SessionProps } from "@/components/session/session";
import { IdText } from "@/components/ui/element-id";
import { formatNumber } from "@/components/ui/format";
import { Details, Panel } from "@/components/ui/page";
import { Loaded } from "@/components/ui/states";
import type { Outputs } from "@/server/api/trpc/router";
import type { GroupFailure } from "@/server/domain/readings";
import { MASTER_STATES, sessionNumberText } from "@/server/domain/rpo/master";
import { GroupDetails } from "./group-details";

/** Each answer is a question to the array. */
const REFETCH_MS = 10_000;

function Failure({ failure }: { failure: GroupFailure | null }) {
  if (!failure) return "None";
  return (
    <>
      {failure.reason} {failure.lss && <IdText id={failure.lss} />}
    </>
  );
}

function itemsOf(master: Extract<Outputs["rpo"]["details"], { keeper: "lockstep" }>) {
  const { state, problem, tuning, subordinates, successPercent } = master;
  const share = successPercent === null ? "" : ` (${successPercent}% of attempts)`;
  return {
    State: [MASTER_STATES[state], problem].filter(Boolean).join(": "),
    "Master LSS": <IdText id={master.master} />,
    "Session ID": sessionNumberText(master.number),
    Subordinates:
      subordinates.length === 0
        ? "None"
        : subordinates.map((id) => (
            <p key={id}>
              <IdText id={id} />
            </p>
          )),
    "Last group": master.clock.lastGroup
      ? `${master.clock.lastGroup}, by the array's clock`
      : "None yet",
    "Groups formed": formatNumber(master.formed) + share,
    "Groups failed": `${formatNumber(master.failed)} (${formatNumber(master.failedSinceLastGroup)} since the last group)`,
    "Last failure": <Failure failure={master.lastFailure} />,
    "Previous failure": <Failure failure={master.previousFailure} />,
    "Group interval": tuning.intervalSeconds > 0 ? `${tuning.intervalSeconds} s` : "Continuous",
    "Coordination time": `${tuning.coordinationMs} ms`,
    "Drain time": `${tuning.drainSeconds} s`,
  };
}

export function DetailsPanel({ session }: SessionProps) {
  const query = useQuery(
    trpc.rpo.details.queryOptions({ session: session.name }, { refetchInterval: REFETCH_MS }),
  );
  const problem = problemOf(query.error);
  return (
    <Panel title={session.keeper === "array" ? "Consistency group" : "Global Mirror master"}>
      {problem.code === "CONFLICT" ? (
        <p className="text-muted">{problem.text}</p>
      ) : (
        <Loaded query={query}>
          {(details) =>
            details.keeper === "array" ? (
              <GroupDetails {...details} />
            ) : (
              <Details items={itemsOf(details)} />
            )
          }
        </Loaded>
      )}
    </Panel>
  );
}
