/** FlashCopies that the array starts together. */
import type { Flash } from "@/server/domain/readings";
import type { Link } from "@/server/domain/session-types/definition";
import { copyRateOf, DEFAULT_OPTIONS } from "@/server/domain/session-types/options";
import type { StepOf } from "@/server/domain/session-types/steps";
import { isLost } from "@/server/domain/status/lost";
import { flashOf } from "@/server/domain/status/records";
import { recoverabilityOf } from "@/server/domain/status/recoverability";
import { image, no, yes } from "@/server/domain/status/runtime";
import { refuseIf, StepFailure, type Work } from "@/server/engine/steps/work";
import { needRoom, needVolumes } from "./checks";
import { groupName } from "./names";
import { ifAny } from "./sides";

/** Preparing flushes the sources' cache, and stopping may have to finish dependent copies. */
const SETTLE_PATIENCE_MS = 600_000;

const NOT_STARTED = image(no("The targets hold no copy until Flash."));

/** A link's mappings as the array last showed them. */
export function mappingsOf(work: Work, link: Link) {
  const [batch] = work.members.batches(link);
  if (!batch) throw new StepFailure("The session has no copy sets.");
  const [reading, { arrays }] = [work.reading(batch.source), work.situation];
  const flashes = batch.pairs
    .filter(({ set }) => !isLost(set, link.from, arrays) && !isLost(set, link.to, arrays))
    .flatMap((pair) => flashOf(reading, pair) ?? []);
  const group = groupName(work.session, link);
  return {
    ...{ batch, reading, flashes, group },
    /** Everything in the session's group, whoever put it there. */
    inGroup: [...(reading?.flashes.values() ?? [])].filter((one) => one.mapping?.group === group),
    driver: () => work.driver(batch.source).flashGroups,
  };
}

export const mapped = (flashes: Flash[]) => flashes.flatMap(({ mapping }) => mapping ?? []);

function check(work: Work, link: Link) {
  needVolumes(work, link.from, link.to);
  const { batch, reading, flashes, group } = mappingsOf(work, link);
  const ours = new Set(flashes);
  for (const { target } of batch.pairs) {
    const other = reading?.flashes.get(target);
    refuseIf(
      other && !ours.has(other) && `${target} is the target of a FlashCopy from ${other.source}.`,
    );
  }
  const groups = new Set([group, ...mapped(flashes).flatMap((one) => one.group ?? [])]);
  const stranger = [...(reading?.flashes.values() ?? [])].find(
    (one) => !ours.has(one) && groups.has(one.mapping?.group ?? ""),
  );
  refuseIf(
    stranger &&
      `The FlashCopy group ${stranger.mapping?.group ?? group} also holds ${stranger.target}, which is not in this session.`,
  );
  needRoom(work, batch.source, {
    flashesPerGroup: batch.pairs.length,
    flashGroups: new Set([...(reading?.flashGroups ?? []), group]).size,
  });
}

export function checkFlashes({ link }: StepOf<"check-flashes">, work: Work) {
  check(work, link);
  return Promise.resolve();
}

/** Hosts that run on the targets need a copy that stands alone. */
function rateFor(work: Work, link: Link, mustFinish: boolean) {
  const rate = copyRateOf(work.session.options, link);
  return rate === 0 && mustFinish ? copyRateOf(DEFAULT_OPTIONS, link) : rate;
}

async function applyRate(work: Work, link: Link, rate: number) {
  const { flashes, driver } = mappingsOf(work, link);
  await ifAny(
    mapped(flashes).filter((one) => one.rate !== rate),
    (some) => driver().setRate(some, rate),
  );
}

export async function setRate({ link, toFinish = false }: StepOf<"set-rate">, work: Work) {
  work.need(link.from);
  await applyRate(work, link, rateFor(work, link, toFinish || work.session.route.host === link.to));
}

const stagesOf = (work: Work, link: Link) =>
  new Set(mapped(mappingsOf(work, link).inGroup).map(({ stage }) => stage));

async function settled(work: Work, link: Link) {
  const isStill = () =>
    !stagesOf(work, link).has("preparing") && !stagesOf(work, link).has("stopping");
  refuseIf(
    !(await work.waitUpTo(SETTLE_PATIENCE_MS, isStill)) &&
      "The array is still preparing or stopping the FlashCopy.",
  );
  work.need(link.from);
  return stagesOf(work, link);
}

export async function prepareFlash({ link, of }: StepOf<"prepare-flash">, work: Work) {
  check(work, link);
  await work.setEvidence(link.to, NOT_STARTED);
  const how = {
    rate: rateFor(work, link, of === "production"),
    incremental: work.session.options.svcinc === "yes",
  };
  const stages = await settled(work, link);
  const { batch, flashes, group, driver } = mappingsOf(work, link);
  // Whether a mapping is incremental is fixed when it is made.
  const kept = flashes.filter(
    (one) => one.mapping?.group === group && one.recording === how.incremental,
  );
  const targets = new Set(kept.map(({ target }) => target));
  const missing = batch.pairs.filter(({ target }) => !targets.has(target));

  if (missing.length > 0 || !stages.has("prepared")) {
    if (stages.has("prepared") || stages.has("copying")) {
      await driver().stop(group);
      await settled(work, link);
    }
    const unfit = mappingsOf(work, link).flashes.filter(({ target }) => !targets.has(target));
    await ifAny(mapped(unfit), (some) => driver().remove(some));
    await ifAny(missing, (pairs) => driver().create(group, pairs, how));
    await driver().prepare(group);
    refuseIf(
      !(await settled(work, link)).has("prepared") && "The array could not prepare the FlashCopy.",
    );
  }
  await applyRate(work, link, how.rate);
}

/** The step before left every mapping prepared, so any that is copying was started since. */
export async function startFlash({ link, of }: StepOf<"start-flash">, work: Work) {
  check(work, link);
  const source = () => recoverabilityOf(work.situation, link.from);
  const [before, at] = [source(), Date.now()];
  const { group, driver } = mappingsOf(work, link);
  const wasPrepared = stagesOf(work, link).has("prepared");
  if (wasPrepared) await driver().start(group);
  await work.look();
  work.need(link.from);

  const { batch, inGroup } = mappingsOf(work, link);
  const started = mapped(inGroup).filter(({ stage }) => stage === "copying" || stage === "copied");
  refuseIf(started.length < batch.pairs.length && "Some FlashCopy mappings did not start.");
  // A mirror's target must have been consistent on both sides of that instant.
  const doubt =
    of === "live" ? undefined : [before, source()].find(({ verdict }) => verdict !== "Yes");
  const taken = yes(
    "The array started every FlashCopy at one instant.",
    of === "live" ? at : (before.at ?? at),
  );
  await work.setEvidence(link.to, { ...image(doubt ?? taken), dependent: true });
}
