/** Global Mirror's journals: making them, and getting the last group out of them. */
import { systemOf } from "@/server/domain/ids";
import { journalOf, reversed, type JournalLeg } from "@/server/domain/session-types/definition";
import type { StepOf } from "@/server/domain/session-types/steps";
import { RESTORED_SEQUENCE, tallyJournals } from "@/server/domain/status/journals";
import { flashOf } from "@/server/domain/status/records";
import { recoverabilityOf } from "@/server/domain/status/recoverability";
import { image, no } from "@/server/domain/status/runtime";
import { masterOf } from "@/server/domain/status/survey";
import { tallyFlashes } from "@/server/domain/status/tally";
import { CORRUPT_JOURNALS, NO_GROUP_YET } from "@/server/domain/status/weigh";
import type { VolumePair } from "@/server/domain/storage";
import type { FlashDriver } from "@/server/drivers/contract";
import { adoptGroup } from "./group-members";
import { everyOne, StepFailure, type Work } from "./work";

const STEADY_PATIENCE_MS = 30_000;

export const journalsOf = (leg: JournalLeg, work: Work) =>
  tallyJournals(work.members.batches(journalOf(leg)), work.situation.arrays);

const onEachArray = (
  leg: JournalLeg,
  work: Work,
  pairs: VolumePair[],
  call: (flashes: FlashDriver, pairs: VolumePair[]) => Promise<void>,
) =>
  everyOne(work.members.systems(leg.to), (system) =>
    call(
      work.driver(system).flashes,
      pairs.filter(({ source }) => systemOf(source) === system),
    ),
  );

function makeMissing(leg: JournalLeg, work: Work, sequence?: number) {
  const missing = work.members
    .batches(journalOf(leg))
    .flatMap(({ source, pairs }) => pairs.filter((pair) => !flashOf(work.reading(source), pair)));
  const options = { record: true, backgroundCopy: false, inhibitTarget: true, sequence };
  return onEachArray(leg, work, missing, (flashes, pairs) => flashes.make(pairs, options));
}

async function closeRevertible(leg: JournalLeg, work: Work, action: "revert" | "commit") {
  const open = journalsOf(leg, work).used.filter(({ revertible }) => revertible);
  if (open.length === 0) return;
  await onEachArray(leg, work, open, (flashes, pairs) => flashes.settle(action, pairs));
  await work.look();
}

async function awaitRestore(leg: JournalLeg, work: Work) {
  const restoring = work.members.batches(reversed(journalOf(leg)));
  await work.waitUpTo(Infinity, () => {
    const { heard, present } = tallyFlashes(restoring, work.situation.arrays);
    return !heard || present === 0;
  });
  work.need(leg.to);
}

/** Readies the evidence for a leg that is about to copy. Journals that are only found prove nothing. */
export async function openJournal(leg: JournalLeg, work: Work) {
  await adoptGroup(leg, work);
  const known = work.runtime.evidence[leg.journal];
  if (known?.kind === "image") await awaitRestore(leg, work);
  const forming = masterOf(work.situation, leg.from)?.state === "running";
  if (known?.kind === "journal" && known.forming === forming) return;
  const sequence = journalsOf(leg, work).committed;
  const unproven = { kind: "journal", ...no(NO_GROUP_YET), sequence, awaited: 1 } as const;
  await work.setEvidence(leg.journal, {
    ...(known?.kind === "journal" ? known : unproven),
    forming,
  });
}

/** A half-formed group would keep the next one from forming. */
export async function settleLeftovers(leg: JournalLeg, work: Work) {
  const { action } = journalsOf(leg, work);
  await closeRevertible(leg, work, action === "revert" ? action : "commit");
}

export async function makeJournals({ leg }: StepOf<"journal">, work: Work) {
  work.need(leg.from, leg.to);
  const master = masterOf(work.situation, leg.from)?.state;
  if (master !== "running" && master !== "pausing") await settleLeftovers(leg, work);
  await makeMissing(leg, work);
}

export async function settle({ leg }: StepOf<"settle">, work: Work) {
  if (work.runtime.evidence[leg.journal]?.kind === "image") return;
  // A master that could not be reached may still be finishing its last group.
  let previous: string | undefined;
  const steady = await work.waitUpTo(STEADY_PATIENCE_MS, () => {
    const { used } = journalsOf(leg, work);
    const now = used.map(({ sequence, revertible }) => [sequence, revertible]).join();
    const same = now === previous;
    previous = now;
    return same;
  });
  work.need(leg.to);
  if (!steady) throw new StepFailure("The journals are still changing.");

  const { action } = journalsOf(leg, work);
  if (action === "revert" || action === "commit") await closeRevertible(leg, work, action);
  work.need(leg.to);
  if (journalsOf(leg, work).action !== "none") {
    throw new StepFailure(
      `${CORRUPT_JOURNALS} Nothing was restored: ${leg.to} and ${leg.journal} hold what they did.`,
    );
  }
  await work.setEvidence(leg.journal, image(recoverabilityOf(work.situation, leg.journal)));
}

export async function restore({ leg }: StepOf<"restore">, work: Work) {
  work.need(leg.to);
  const { used } = journalsOf(leg, work);
  await onEachArray(leg, work, used, (flashes, pairs) => flashes.restore(pairs));
  await awaitRestore(leg, work);
  const group = recoverabilityOf(work.situation, leg.journal);
  const reason =
    group.verdict === "Yes" ? "The last consistency group was restored." : group.reason;
  await work.setEvidence(leg.to, { ...image({ ...group, reason }), opened: true });
}

export async function reflash({ leg }: StepOf<"reflash">, work: Work) {
  work.need(leg.to);
  await makeMissing(leg, work, RESTORED_SEQUENCE);
  const restored = recoverabilityOf(work.situation, leg.to);
  await work.setEvidence(leg.journal, {
    kind: "journal",
    ...restored,
    sequence: RESTORED_SEQUENCE,
    awaited: restored.verdict === "Yes" ? 0 : 1,
    forming: false,
  });
}
