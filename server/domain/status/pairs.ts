/** A role pair, volume by volume. */
import type { VolumeId } from "@/server/domain/ids";
import { pairMessages } from "@/server/domain/messages/sessions";
import { volumeIn, type CopySet } from "@/server/domain/roles";
import type { RolePair } from "@/server/domain/session-types/definition";
import type { PairState, PairView } from "@/server/domain/views";
import { endCondition, endsOf, type Ends } from "./ends";
import { conditionOf, flashOf, heardOf, recordsOf } from "./records";
import type { PairCondition, Records } from "./records";
import { recoverabilityIn, stateIn, useOf, type Use } from "./role-pairs";
import type { Situation, Survey } from "./survey";
import { progressOf } from "./tally";

type Facts = Partial<PairView> & { set: CopySet };

interface Observed {
  set: CopySet;
  /** Its source has answered. */
  firstHand: boolean;
  progress: number | null;
  fault: string | null;
  stoppedAt: number | null;
}

function fromRecords({ atSource, atTarget, pair: { set } }: Records): Observed {
  const stop = atSource?.stop ?? atTarget?.stop;
  return {
    set,
    firstHand: atSource !== undefined,
    progress: atSource ? progressOf(atSource.outOfSyncTracks, set.sizeBytes) : null,
    fault: stop?.cause === "fault" ? stop.words : null,
    stoppedAt: stop?.at ?? null,
  };
}

function fromEnds({ atSource, atTarget, pair: { set } }: Ends): Observed {
  const end = atSource ?? atTarget;
  return {
    set,
    firstHand: atSource !== undefined,
    progress: end?.flow === "current" ? 100 : (end?.progress ?? null),
    fault: end?.fault ?? null,
    stoppedAt: atTarget?.imageAt ?? null,
  };
}

function mirrorFacts(observed: Observed, condition: PairCondition, overall: PairState): Facts {
  const { set, firstHand, progress, fault, stoppedAt } = observed;
  const running = { set, copying: true, progress, lastResult: pairMessages.running() };
  switch (condition) {
    case "synced":
      return overall === "Suspended" && !firstHand ? { set } : { ...running, state: "Prepared" };
    case "copying":
      return { ...running, state: overall === "Prepared" ? overall : "Preparing" };
    case "suspended": {
      const lastResult = fault ? pairMessages.faulted(fault) : pairMessages.stopped();
      return { set, state: "Suspended", suspendedAt: stoppedAt, lastResult };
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
      return use.survey.kept
        ? endsOf(batch, use.link, arrays).map((one) =>
            mirrorFacts(fromEnds(one), endCondition(one, heard), overall),
          )
        : recordsOf(batch, arrays).map((one) =>
            mirrorFacts(fromRecords(one), conditionOf(one, heard), overall),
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
  const lost = new Set(survey.lost.map(({ volume }) => volume));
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
    const gone = [source, target].find((volume) => lost.has(volume));
    if (gone) return { ...view, recoverable: false, lastResult: pairMessages.lost(gone) };
    const refusal = refusals.get(target);
    return refusal ? { ...view, lastResult: pairMessages.refused(refusal) } : view;
  });
}
