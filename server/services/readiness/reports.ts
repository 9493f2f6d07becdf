import { serverFindings, sessionFindings, worstFirst } from "@/server/domain/readiness/assess";
import type { Assessment, ReadinessFinding } from "@/server/domain/readiness/assess";
import { remembered } from "@/server/domain/remembered";
import type { Services } from "@/server/services/context";

/**
 * Whether a session could be recovered now, and all that stands in the way or deserves a look.
 * With `fresh` its arrays are read first. Otherwise the last poll serves.
 */
export async function sessionReadiness(
  { engine, readiness }: Services,
  input: { session: string; fresh?: boolean },
): Promise<Assessment> {
  const session = engine.sessions.named(input.session);
  if (input.fresh) await engine.observer.look(session);
  return readiness.of(session);
}

/** One kind of finding, with the sessions that have it. The server's own have none. */
type Group = Omit<ReadinessFinding, "text"> & { texts: string[]; sessions: string[] };

/** Every session's findings by kind, so that a thousand sessions make a short list. */
export async function readinessOverview({ readiness }: Services) {
  const groups = new Map<string, Group>();
  const groupOf = ({ check, title, severity, blocks, remedy }: ReadinessFinding) =>
    remembered(groups, [check, severity, blocks].join(), (): Group => {
      return { check, title, severity, blocks, remedy, texts: [], sessions: [] };
    });
  const counts = { ready: 0, blocked: 0, notStarted: 0 };
  const server = await readiness.each((facts) => {
    const findings = sessionFindings(facts);
    if (facts.situation.route.phase === "defined") counts.notStarted++;
    else counts[findings.some(({ blocks }) => blocks) ? "blocked" : "ready"]++;
    for (const group of new Set(findings.map(groupOf))) group.sessions.push(facts.view.name);
  });
  for (const finding of serverFindings(server)) groupOf(finding).texts.push(finding.text);
  return { counts, groups: [...groups.values()].sort(worstFirst) };
}
