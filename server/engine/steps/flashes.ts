/** FlashCopies for hosts to use. */
import { lssOf, type LssId } from "@/server/domain/ids";
import { USUAL_HOLD_MS, type Flash } from "@/server/domain/readings";
import type { Link } from "@/server/domain/session-types/definition";
import type { StepOf } from "@/server/domain/session-types/steps";
import type { Batch } from "@/server/domain/status/membership";
import { flashOf } from "@/server/domain/status/records";
import { recoverabilityOf } from "@/server/domain/status/recoverability";
import { image, no, unknown, yes } from "@/server/domain/status/runtime";
import { tallyFlashes } from "@/server/domain/status/tally";
import type { FlashOptions } from "@/server/drivers/contract";
import { isRefusal } from "@/server/drivers/refusals";
import { everyOne, type Work } from "./work";

const flashesIn = (work: Work, { source, pairs }: Batch): Flash[] =>
  pairs.flatMap((pair) => flashOf(work.reading(source), pair) ?? []);

const sourcesOf = ({ pairs }: Batch): LssId[] => [
  ...new Set(pairs.map(({ source }) => lssOf(source))),
];

function optionsFor({ of }: StepOf<"flash">, { session: { options } }: Work): FlashOptions {
  const shared = {
    record: options.dsinc === "yes",
    persist: options.dspers === "yes",
    backgroundCopy: of === "production" || options.dsnocpy === "no",
  };
  if (of !== "live") return shared;
  return {
    ...shared,
    freeze: true,
    allowMirroredTargets: options.dstgtpprc === "true",
    preserveMirror: options.dspmir,
    refuseOnlineTargets: options.failIfTgtOnline === "yes",
  };
}

/** Holds every source's writes until the last copy is made, and gives how long that took. */
function whileFrozen(work: Work, batches: Batch[], make: () => Promise<void>): Promise<number> {
  const thaw = () =>
    everyOne(batches, (batch) => work.driver(batch.source).flashes.thaw(sourcesOf(batch)));
  // A thaw acts on a whole LSS, so two sessions on one must take turns.
  return work.parts.flashTurns.run(batches.flatMap(sourcesOf), async () => {
    if (work.isRepeat) await thaw();
    const began = Date.now();
    try {
      await make();
      return Date.now() - began;
    } finally {
      await thaw();
    }
  });
}

/** A repeat makes every copy again, since they must all show the same moment. */
export async function flash(step: StepOf<"flash">, work: Work) {
  const { link, of } = step;
  work.need(link.from);
  const options = optionsFor(step, work);
  await work.setEvidence(link.to, image(no("The last FlashCopy did not finish.")));

  const batches = work.members.batches(link);
  const isKept = ({ recording }: Flash) => recording && options.record === true;
  await removeFlashes(batches, work, (one) => !isKept(one));
  const plans = batches.map((batch) => {
    const kept = flashesIn(work, batch).filter(isKept);
    const targets = new Set(kept.map(({ target }) => target));
    const fresh = batch.pairs.filter(({ target }) => !targets.has(target));
    return { flashes: work.driver(batch.source).flashes, kept, fresh };
  });
  const make = () =>
    everyOne(plans, async ({ flashes, kept, fresh }) => {
      await flashes.refresh(kept, options);
      await flashes.make(fresh, options);
    });

  let verdict = recoverabilityOf(work.situation, link.from);
  if (of === "live") {
    const [at, tookMs] = [Date.now(), await whileFrozen(work, batches, make)];
    await work.look();
    const holds = batches.flatMap((batch) => flashesIn(work, batch)).map(({ holdMs }) => holdMs);
    verdict =
      tookMs < Math.min(...new Set(holds.map((ms) => ms ?? USUAL_HOLD_MS)), USUAL_HOLD_MS)
        ? yes("Every volume was flashed while writes were held.", at)
        : unknown("The FlashCopy took longer than the array holds writes.");
  } else {
    await make();
  }
  await work.setEvidence(link.to, { ...image(verdict), dependent: !options.backgroundCopy });
}

export async function copyInBackground({ link }: { link: Link }, work: Work) {
  const known = work.runtime.evidence[link.to];
  if (known?.kind !== "image") return;
  work.need(link.from);
  // The relationship now ends by itself when it is done, and that is no loss.
  await work.setEvidence(link.to, { ...known, dependent: false });
  await everyOne(work.members.batches(link), (batch) => {
    const deferred = flashesIn(work, batch).filter(({ backgroundCopy }) => !backgroundCopy);
    return work.driver(batch.source).flashes.copyInBackground(deferred);
  });
}

/** Removing a relationship before its copy has ended would ruin the target. */
export async function finishFlash({ link }: { link: Link }, work: Work) {
  const batches = work.members.batches(link);
  await work.waitUpTo(Infinity, () => tallyFlashes(batches, work.situation.arrays).copying === 0);
}

export async function removeFlashes(
  batches: Batch[],
  work: Work,
  isUnwanted: (flash: Flash) => boolean = () => true,
) {
  await everyOne(batches, async (batch) => {
    const unwanted = () => flashesIn(work, batch).filter(isUnwanted);
    const present = unwanted();
    if (present.length === 0) return;
    const { flashes } = work.driver(batch.source);
    try {
      await flashes.settle(
        "commit",
        present.filter(({ revertible }) => revertible),
      );
      await flashes.remove(present);
    } catch (error) {
      // A relationship ends by itself with its background copy, perhaps just before the command.
      if (isRefusal(error)) await work.look();
      if (!isRefusal(error) || unwanted().length > 0) throw error;
    }
  });
}

export async function dropFlash({ link }: { link: Link }, work: Work) {
  work.need(link.from);
  await work.setEvidence(link.to, undefined);
  await removeFlashes(work.members.batches(link), work);
}
