import { copyOf, isJournalLeg, isKeptLeg } from "@/server/domain/session-types/definition";
import type { Leg, State } from "@/server/domain/session-types/definition";
import { groupOptions } from "@/server/domain/session-types/options";
import type { Runtime } from "./runtime";
import type { LegSurvey, Situation, Survey } from "./survey";

export type LegState = "Preparing" | "Prepared" | "Suspended";

/** Global Mirror was forming groups, and its master has stopped without being told to. */
export function masterStopped({ leg, pairs, groups }: LegSurvey, { evidence }: Runtime): boolean {
  const journal = evidence[copyOf(leg)];
  if (journal?.kind !== "journal" || !journal.forming || groups?.master === undefined) return false;
  return pairs.fresh && groups.journals.fresh && groups.master?.state !== "running";
}

function keptState({ leg, pairs, kept }: LegSurvey, { evidence, state }: Runtime): LegState {
  const side = kept?.target ?? kept?.source;
  if (!side) return state === "Prepared" || state === "Suspended" ? state : "Preparing";
  const known = evidence[leg.to];
  const whole = pairs.synced === pairs.total && side.group;
  return whole && known?.kind === "kept" && known.verdict !== "No" ? "Prepared" : "Preparing";
}

export function legState(survey: LegSurvey, runtime: Runtime): LegState {
  const { leg, pairs, groups, kept } = survey;
  const evidence = runtime.evidence[copyOf(leg)];
  if (pairs.stopped > 0 || evidence?.kind === "image") return "Suspended";
  if (masterStopped(survey, runtime)) return "Suspended";
  if (kept) return keptState(survey, runtime);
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
  // A target is not always told that copying has stopped, so it cannot contradict what its source last said.
  const blind = legs.some(({ pairs, groups, kept }) => (groups ?? kept) && !pairs.sourceHeard);
  if (blind && runtime.state.startsWith("Suspended")) return runtime.state;

  const stopped = legs[states.indexOf("Suspended")]?.leg;
  if (stopped?.kind === "GM") return stopped.from === "H1" ? "SuspendedH1H3" : "SuspendedH2H3";
  if (stopped) return "Suspended";
  return states.includes("Preparing") ? "Preparing" : "Prepared";
}

/** Seconds of writes that a recovery from an asynchronous leg would lose now, where arrays tell. */
export function exposureOf({ runtime, now }: Situation, { leg, groups }: LegSurvey): number | null {
  const copy = runtime.evidence[copyOf(leg)];
  if ((copy?.kind !== "journal" && copy?.kind !== "kept") || copy.at === null) return null;
  const live =
    copy.kind === "journal" && copy.awaited === 0 ? groups?.master?.secondsSinceGroup : null;
  return live ?? Math.max(0, Math.round((now - copy.at) / 1000));
}

/** The exposures that raise an alert and make the status Severe. Null if a leg has no exposure. */
export function thresholdsOf({ options }: Pick<Situation, "options">, leg: Leg) {
  if (isKeptLeg(leg) && !leg.synchronous) {
    return { warningSeconds: null, severeSeconds: leg.scheduled ? options.rpo : null };
  }
  if (!isJournalLeg(leg)) return null;
  const { dsRPOwarning, dsRPOsevere } = groupOptions(options, leg);
  return { warningSeconds: dsRPOwarning || null, severeSeconds: dsRPOsevere || null };
}
