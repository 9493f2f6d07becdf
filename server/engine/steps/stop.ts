/** Stopping a leg, and making its target writable. */
import { isJournalLeg, type Leg } from "@/server/domain/session-types/definition";
import type { StepOf } from "@/server/domain/session-types/steps";
import { isRunning } from "@/server/domain/status/records";
import { image, no, yes } from "@/server/domain/status/runtime";
import { silentSystems, surveyLeg } from "@/server/domain/status/survey";
import { isRefusal } from "@/server/drivers/refusals";
import { atBothEnds, pairsOf } from "./pairs";
import { everyOne, StepFailure, type Work } from "./work";

/** A drain that makes no headway for this long is up against hosts that are still writing. */
const DRAIN_PATIENCE_MS = 5_000;

/** With the source silent, the work is done from the target. */
function needOneEnd(leg: Leg, work: Work) {
  if (silentSystems(work.situation, [leg.from]).length > 0) work.need(leg.to);
}

export async function freeze({ leg, brief }: StepOf<"freeze">, work: Work) {
  const { session, run, parts, runtime } = work;
  if (runtime.evidence[leg.to]?.kind !== "image") needOneEnd(leg, work);
  await parts.guard.freeze(session, leg, `${run.user} issued ${run.command}`, brief);
  if (runtime.evidence[leg.to]?.kind !== "image") {
    throw new StepFailure("Neither end of the pairs could be made to stop them.");
  }
  await work.save();
}

export async function release(_: StepOf<"release">, work: Work) {
  await work.parts.guard.release(work.session);
  const { hold } = work.runtime;
  // Other commands go on, and the thaw follows when the array is back.
  if (hold && work.run.aside) work.need(hold.link.from);
}

export async function pause({ leg }: { leg: Leg }, work: Work) {
  needOneEnd(leg, work);
  const batches = work.records(leg).map(({ batch, records }) => ({
    batch,
    running: records.filter(({ atSource, atTarget }) => isRunning(atSource ?? atTarget)),
    // Global Copy that a fault stopped would start again by itself.
    lapsed: records.filter(
      ({ atSource }) => leg.kind !== "MM" && atSource?.stop?.cause === "fault",
    ),
  }));
  const isStill = batches.every(({ running }) => running.length === 0);
  const keepsEvidence =
    isJournalLeg(leg) || (isStill && work.runtime.evidence[leg.to]?.kind === "image");
  if (leg.kind === "MM") work.parts.guard.owe(work.session, leg);
  if (!keepsEvidence) await work.setEvidence(leg.to, { kind: "changing" });

  await everyOne(batches, async ({ batch, running, lapsed }) => {
    await atBothEnds(work, batch, "pause", running);
    await atBothEnds(work, batch, "pause", lapsed).catch((error: unknown) => {
      if (!isRefusal(error)) throw error;
    });
  });
  if (keepsEvidence) return;
  await work.setEvidence(
    leg.to,
    image(no("The pairs were paused one by one, not at one instant.")),
  );
}

/** Global Copy leaves a consistent copy only if nothing is waiting once every pair has stopped. */
export async function drain({ leg }: StepOf<"drain">, work: Work) {
  const pairs = () => surveyLeg(work.situation, leg).pairs;
  let left = pairs().firstPassPending > 0 ? 0 : pairs().outOfSyncTracks;
  while (left > 0) {
    const before = left;
    await work.waitUpTo(DRAIN_PATIENCE_MS, () => pairs().outOfSyncTracks === 0);
    left = pairs().outOfSyncTracks;
    if (left >= before) break;
  }
  await pause({ leg }, work);
  await work.look();

  const { sourceHeard, suspended, total, outOfSyncTracks, seenAt } = pairs();
  const verdict =
    sourceHeard && suspended === total && outOfSyncTracks === 0
      ? yes("Nothing was left to copy when the pairs were paused.", seenAt)
      : no("Writes were still to be copied. Stop the hosts, Start, and Suspend at 100%.");
  await work.setEvidence(leg.to, image(verdict));
}

export async function failover({ leg }: StepOf<"failover">, work: Work) {
  work.need(leg.to);
  const batches = work.records(leg);
  const all = batches.flatMap(({ records }) => records);
  if (all.some(({ atSource }) => isRunning(atSource) && atSource.synchronous)) {
    work.parts.guard.owe(work.session, leg);
  }
  const known = work.runtime.evidence[leg.to];
  if (!isJournalLeg(leg) && known?.kind === "image") {
    const whole = all.every(({ atTarget, reverseAtTarget }) => atTarget ?? reverseAtTarget);
    const verdict = whole ? known : no("Some volumes have no pair, and hold no known copy.");
    await work.setEvidence(leg.to, { ...image(verdict), opened: true });
  }
  const options = { synchronous: leg.kind === "MM", cascade: leg.cascade };
  await everyOne(batches, ({ batch, records }) => {
    const pairs = pairsOf(records.filter(({ atTarget }) => atTarget));
    const turned = pairs.map(({ source, target }) => ({ source: target, target: source }));
    return work.driver(batch.target).mirrors.failover(turned, options);
  });
  await work.lookLast();
  work.need(leg.to);
  if (work.records(leg).some(({ records }) => records.some(({ atTarget }) => atTarget))) {
    throw new StepFailure(`Some ${leg.to} volumes are still targets after the failover.`);
  }
}
