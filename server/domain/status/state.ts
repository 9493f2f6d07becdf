import { copyOf, type State } from "@/server/domain/session-types/definition";
import type { Runtime } from "./runtime";
import type { LegSurvey, Situation, Survey } from "./survey";

export type LegState = "Preparing" | "Prepared" | "Suspended";

/** Global Mirror was forming groups, and its master has stopped without being told to. */
export function masterStopped({ leg, groups }: LegSurvey, { evidence }: Runtime): boolean {
  const journal = evidence[copyOf(leg)];
  if (journal?.kind !== "journal" || !journal.forming || groups?.master === undefined) return false;
  return groups.journals.fresh && groups.master?.state !== "running";
}

export function legState(survey: LegSurvey, runtime: Runtime): LegState {
  const { leg, pairs, groups } = survey;
  const evidence = runtime.evidence[copyOf(leg)];
  if (pairs.stopped > 0 || evidence?.kind === "image") return "Suspended";
  if (masterStopped(survey, runtime)) return "Suspended";
  if (!groups) return evidence?.kind === "mirroring" ? "Prepared" : "Preparing";
  const current = evidence?.kind === "journal" && evidence.forming && evidence.awaited === 0;
  return current && pairs.missing === 0 ? "Prepared" : "Preparing";
}

/** The state that the arrays show, leaving aside any command that is under way. */
export function settledState({ route, runtime }: Situation, { legs }: Survey): State {
  if (route.phase === "defined") return "Defined";
  if (route.phase === "available") return "Target Available";

  const states = legs.map((survey) => legState(survey, runtime));
  if (states[0] === "Suspended") return "Suspended";
  // A target is not told when its links fail, so it cannot contradict what its source last said.
  const blind = legs.some(({ pairs, groups }) => groups && !pairs.sourceHeard);
  if (blind && runtime.state.startsWith("Suspended")) return runtime.state;

  const stopped = legs[states.indexOf("Suspended")]?.leg;
  if (stopped?.kind === "GM") return stopped.from === "H1" ? "SuspendedH1H3" : "SuspendedH2H3";
  if (stopped) return "Suspended";
  return states.includes("Preparing") ? "Preparing" : "Prepared";
}

/** Seconds of writes that a recovery from a leg's journal would lose now. */
export function exposureOf({ runtime, now }: Situation, { groups }: LegSurvey): number | null {
  const journal = groups && runtime.evidence[groups.leg.journal];
  if (journal?.kind !== "journal" || journal.at === null) return null;
  const live = journal.awaited === 0 ? groups?.master?.secondsSinceGroup : null;
  return live ?? Math.max(0, Math.round((now - journal.at) / 1000));
}
