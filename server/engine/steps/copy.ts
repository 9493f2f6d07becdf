/** Getting pairs to copy, from whatever condition they are in. */
import { isJournalLeg, type Leg } from "@/server/domain/session-types/definition";
import type { StepOf } from "@/server/domain/session-types/steps";
import { isRunning, type Records } from "@/server/domain/status/records";
import { isArmed } from "@/server/domain/status/runtime";
import type { CopyOptions } from "@/server/drivers/contract";
import { isRefusal } from "@/server/drivers/refusals";
import type { Session } from "@/server/engine/session";
import { openJournal, settleLeftovers } from "./journals";
import { atBothEnds, pairsOf } from "./pairs";
import { everyOne, NOT_AS_FOUND, refuseIf, StepFailure, type Work } from "./work";

const WAYS = ["establish", "synchronise", "resume", "failback"] as const;
type Way = (typeof WAYS)[number];

/** Null for a pair that is already copying as it should, whoever made it. */
function wayFor({ atSource, atTarget }: Records, synchronous: boolean): Way | null {
  if (!atSource) return "establish";
  if (!atTarget) return "failback";
  if (atSource.stop || atTarget.stop) return "resume";
  if (atSource.synchronous === synchronous) return null;
  return synchronous ? "synchronise" : "resume";
}

const optionsFor = ({ kind, cascade, tracksCascade }: Leg, { options }: Session): CopyOptions => ({
  synchronous: kind === "MM",
  cascade,
  tracksCascade,
  resetReserves: options.rmreserves === "yes",
  allowOnlineTargets: options.failIfTgtOnline === "no",
});

export async function copy({ leg, asFound }: StepOf<"copy">, work: Work) {
  work.need(leg.from, leg.to);
  if (isJournalLeg(leg)) await openJournal(leg, work);
  const options = optionsFor(leg, work.session);
  const batches = work.records(leg);
  const all = batches.flatMap(({ records }) => records);
  const reversed = all.find(({ reverseAtSource }) => reverseAtSource)?.pair;
  if (reversed) {
    throw new StepFailure(
      `${reversed.target} is being mirrored to ${reversed.source}, against this direction. Remove that pair, or fail it over, on the arrays.`,
    );
  }
  const unchanged = all.every((records) => wayFor(records, options.synchronous) === null);
  refuseIf(asFound && !unchanged && NOT_AS_FOUND);
  if (unchanged && isArmed(work.runtime.evidence[leg.to])) return;

  // Nobody watches these pairs while they change, so one that fails meanwhile must be thawed.
  if (all.some(({ atSource }) => atSource?.synchronous)) work.parts.guard.owe(work.session, leg);
  await work.setEvidence(leg.to, isJournalLeg(leg) ? undefined : { kind: "changing" });

  await everyOne(batches, async ({ batch, records }) => {
    const by = (way: Way) => records.filter((one) => wayFor(one, options.synchronous) === way);
    const [near, far] = [work.driver(batch.source).mirrors, work.driver(batch.target).mirrors];
    const [restarted, fresh] = [[...by("resume"), ...by("failback")], by("establish")];
    await atBothEnds(
      work,
      batch,
      "pause",
      restarted.filter(({ atSource }) => isRunning(atSource)),
    );
    // What the target remembers of an earlier pair would make it refuse a new one.
    await far.remove(pairsOf(fresh.filter(({ atTarget }) => atTarget)), "target");
    await far.remove(
      fresh.flatMap(({ reverseAtTarget }) => reverseAtTarget ?? []),
      "source",
    );
    await everyOne(WAYS, (way) => near[way](pairsOf(by(way)), options));
    if (!leg.tracksCascade) return;
    await near.track(pairsOf(by("failback")), options).catch((error: unknown) => {
      if (!isRefusal(error)) throw error;
      work.notes.push(`Incremental resync was refused, so a bypass copies all. ${error.message}`);
    });
  });
  if (!isJournalLeg(leg)) await work.setEvidence(leg.to, { kind: "copying" });
}

/** Whatever the array will not do this way is left to the plain copy that follows. */
export async function bypass({ leg }: StepOf<"bypass">, work: Work) {
  work.need(leg.from, leg.to);
  await settleLeftovers(leg, work);
  await everyOne(work.records(leg), async ({ batch, records }) => {
    const pairs = pairsOf(records.filter(({ atSource }) => !atSource));
    try {
      await work.driver(batch.source).mirrors.bypass(pairs, optionsFor(leg, work.session));
    } catch (error) {
      if (!isRefusal(error)) throw error;
      work.notes.push(`Incremental resync was refused, so all is copied. ${error.message}`);
    }
  });
}
