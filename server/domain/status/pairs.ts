/** A role pair, volume by volume. */
import type { VolumeId } from "@/server/domain/ids";
import { pairMessages } from "@/server/domain/messages/sessions";
import { volumeIn, type CopySet } from "@/server/domain/roles";
import type { RolePair } from "@/server/domain/session-types/definition";
import type { PairState, PairView } from "@/server/domain/views";
import { conditionOf, flashOf, heardOf, recordsOf } from "./records";
import type { PairCondition, Records } from "./records";
import { recoverabilityIn, stateIn, useOf, type Use } from "./role-pairs";
import type { Situation, Survey } from "./survey";
import { progressOf } from "./tally";

type Facts = Partial<PairView> & { set: CopySet };

function mirrorFacts(records: Records, condition: PairCondition, overall: PairState): Facts {
  const { atSource, atTarget, pair } = records;
  const { set } = pair;
  const stop = atSource?.stop ?? atTarget?.stop;
  const progress = atSource ? progressOf(atSource.outOfSyncTracks, set.sizeBytes) : null;
  const running = { set, copying: true, progress, lastResult: pairMessages.running() };
  switch (condition) {
    case "synced":
      return overall === "Suspended" && !atSource ? { set } : { ...running, state: "Prepared" };
    case "copying":
      return { ...running, state: overall === "Prepared" ? overall : "Preparing" };
    case "suspended": {
      const faulted = stop?.cause === "fault" && pairMessages.faulted(stop.words);
      const lastResult = faulted || pairMessages.stopped();
      return { set, state: "Suspended", suspendedAt: stop?.at ?? null, lastResult };
    }
    case "failed-over":
      return { set, state: "Target Available", lastResult: pairMessages.failedOver() };
    case "missing":
      return { set, state: "Defined", isNew: true, lastResult: pairMessages.missing() };
    case "unheard":
      return { set, lastResult: pairMessages.unheard() };
  }
}

function factsIn({ members, arrays }: Situation, use: Use, overall: PairState): Facts[] {
  if (use.as === "mirror" || use.as === "groups") {
    return members.batches(use.survey.leg).flatMap((batch) => {
      const heard = heardOf(batch, arrays);
      return recordsOf(batch, arrays).map((one) =>
        mirrorFacts(one, conditionOf(one, heard), overall),
      );
    });
  }
  if (use.as !== "flash") return members.sets.map((set) => ({ set }));
  return members.batches(use.link).flatMap(({ source, pairs }) => {
    const { reading } = arrays(source);
    return pairs.map((pair) => {
      const flash = flashOf(reading, pair);
      const left = flash?.backgroundCopy ? flash.outOfSyncTracks : 0;
      const progress = left > 0 ? progressOf(left, pair.set.sizeBytes) : null;
      return { set: pair.set, copying: left > 0, progress };
    });
  });
}

const RESULTS: Partial<Record<PairState, typeof pairMessages.defined>> = {
  Defined: pairMessages.defined,
  "Target Available": pairMessages.available,
};

/** `refusals` holds the array's words for each volume that the last command failed on. */
export function pairViews(
  situation: Situation,
  survey: Survey,
  rolePair: RolePair,
  refusals: ReadonlyMap<VolumeId, string>,
): PairView[] {
  const use = useOf(situation, survey, rolePair);
  const state = stateIn(situation, use);
  const shared = {
    rolePair: rolePair.name,
    state,
    recoverable: recoverabilityIn(situation, use).verdict === "Yes",
    copying: false,
    progress: null,
    isNew: state === "Defined",
    suspendedAt: null,
    lastResult: (RESULTS[state] ?? pairMessages.stopped)(),
  };
  return factsIn(situation, use, state).map(({ set, ...facts }) => {
    const [source, target] = [volumeIn(set, use.link.from), volumeIn(set, use.link.to)];
    const view = { ...shared, copySet: set.volumes.H1, source, target, ...facts };
    const refusal = refusals.get(target);
    return refusal ? { ...view, lastResult: pairMessages.refused(refusal) } : view;
  });
}
