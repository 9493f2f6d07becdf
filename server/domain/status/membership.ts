import { lssOf, systemOf, type SystemId, type VolumeId } from "@/server/domain/ids";
import { remembered } from "@/server/domain/remembered";
import { volumeIn, type CopySet, type Role } from "@/server/domain/roles";
import type { Link } from "@/server/domain/session-types/definition";
import { lssPairKey, type LssPair, type VolumePair } from "@/server/domain/storage";

export interface Pair extends VolumePair {
  set: CopySet;
}

/** The pairs of one link that run between the same two systems, which is how arrays take them. */
export interface Batch {
  source: SystemId;
  target: SystemId;
  pairs: Pair[];
  lssPairs: LssPair[];
}

/** A fixed list of copy sets, arranged once for each link that is asked about. */
export class Membership {
  readonly #batches = new Map<string, Batch[]>();
  readonly #systems = new Map<Role, SystemId[]>();

  constructor(readonly sets: readonly CopySet[]) {}

  batches(link: Link): Batch[] {
    return remembered(this.#batches, link.from + link.to, () => arrange(this.sets, link));
  }

  lssPairs(link: Link): LssPair[] {
    return this.batches(link).flatMap(({ lssPairs }) => lssPairs);
  }

  volumes(role: Role): VolumeId[] {
    return this.sets.map((set) => volumeIn(set, role));
  }

  systems(role: Role): SystemId[] {
    return remembered(this.#systems, role, () => [...new Set(this.volumes(role).map(systemOf))]);
  }
}

function arrange(sets: readonly CopySet[], { from, to }: Link): Batch[] {
  const batches = new Map<string, Batch>();
  const byLssPair = new Map<string, Batch>();
  for (const set of sets) {
    const pair = { source: volumeIn(set, from), target: volumeIn(set, to), set };
    const lssPair = { source: lssOf(pair.source), target: lssOf(pair.target) };
    remembered(byLssPair, lssPairKey(lssPair), () => {
      const [source, target] = [systemOf(pair.source), systemOf(pair.target)];
      const batch = remembered(batches, source + target, (): Batch => {
        return { source, target, pairs: [], lssPairs: [] };
      });
      batch.lssPairs.push(lssPair);
      return batch;
    }).pairs.push(pair);
  }
  return [...batches.values()];
}
