import { useQuery } from "@tanstack/react-query";
import { trpc } from "@/components/api/client";
import { CsmcliLine } from "@/components/scripts/csmcli-line";
import type { SessionProps } from "@/components/session/session";
import { Panel } from "@/components/ui/page";
import { hasFailed, Loaded } from "@/components/ui/states";
import { changeUrl } from "@/components/ui/url-state";
import type { Assessment } from "@/server/domain/readiness/assess";
import { commandLine } from "@/server/domain/scripts/lines";
import { count } from "@/server/domain/words";
import { Finding, Verdict } from "./finding";

const useReadiness = (session: string) =>
  useQuery(trpc.readiness.session.queryOptions({ session }));

function SessionVerdict({ ready }: Assessment) {
  return (
    <Verdict tone={ready ? "ok" : "danger"}>
      {ready ? "Nothing blocks recovery" : "Not ready for recovery"}
    </Verdict>
  );
}

export function ReadinessTab({ session: { name } }: SessionProps) {
  return (
    <Loaded query={useReadiness(name)}>
      {(assessment) => (
        <Panel title="Readiness" flush actions={<SessionVerdict {...assessment} />}>
          <ul aria-label="Findings" className="divide-y border-b empty:hidden">
            {assessment.findings.map((finding) => (
              <Finding key={finding.check + finding.text} finding={finding}>
                <p>{finding.text}</p>
              </Finding>
            ))}
          </ul>
          <div className="px-4 py-3">
            <CsmcliLine line={commandLine("checksess", {}, name)} />
          </div>
        </Panel>
      )}
    </Loaded>
  );
}

function openTab() {
  changeUrl({ tab: "readiness" });
  document.querySelector("[role=tablist]")?.scrollIntoView();
}

/** The verdict beside a session's name, which leads to the findings. */
export function ReadinessSummary({ session }: SessionProps) {
  const query = useReadiness(session.name);
  if (!query.data || hasFailed(query) || session.state === "Defined") return null;
  const { length } = query.data.findings;
  return (
    <button
      onClick={openTab}
      className="hover:bg-sunken flex h-8 items-center gap-2 rounded-md px-2"
    >
      <SessionVerdict {...query.data} />
      {length > 0 && <span className="text-muted">{count(length, "finding")}</span>}
    </button>
  );
}
