/** The executor does the waiting, so that other commands can come between. */
import type { Step, StepOf } from "@/server/domain/session-types/steps";
import type { Session } from "@/server/engine/session";
import { StepFailure, type Work } from "./work";

type Waiting = StepOf<"await-copy"> | StepOf<"await-image">;

function progressOf({ survey, runtime }: Session, step: Waiting) {
  const { leg } = step;
  const evidence = runtime.evidence[leg.to];
  if (leg.kind === "MM") {
    const kind = evidence?.kind;
    return kind === "mirroring" ? "done" : kind === "copying" ? "under-way" : "stopped";
  }
  // The others resume by themselves after a link fails, so they are waited for.
  const pairs = survey.legs.find((one) => one.leg.to === leg.to)?.pairs;
  if (!pairs?.fresh || !pairs.targetHeard) return "under-way";
  const ready = {
    "await-image": evidence?.kind === "kept" && evidence.verdict === "Yes",
    "await-copy": leg.kind === "CG" ? pairs.synced === pairs.total : pairs.firstPassPending === 0,
  };
  return pairs.sourceHeard && pairs.running === pairs.total && ready[step.do]
    ? "done"
    : "under-way";
}

export const mustWait = (session: Session, step: Step | undefined) =>
  (step?.do === "await-copy" || step?.do === "await-image") &&
  progressOf(session, step) === "under-way";

export function awaitCopy(step: Waiting, { session }: Work) {
  return progressOf(session, step) === "stopped"
    ? Promise.reject(new StepFailure("Copying stopped before it had caught up."))
    : Promise.resolve();
}
