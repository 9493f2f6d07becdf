/** A session's volumes, and the rest of their LSSs, against what the arrays last listed. */
import { familyOf, lssOf, systemOf } from "@/server/domain/ids";
import type { LssId, SystemId, VolumeId } from "@/server/domain/ids";
import { remembered } from "@/server/domain/remembered";
import type { CopySet } from "@/server/domain/roles";
import type { Work } from "@/server/domain/work";
import type { VolumeChanges } from "./facts";

/** The size of each volume of one system. */
export type Sizes = ReadonlyMap<VolumeId, number>;

/** A system with no list proves nothing. Where a poll lists volumes, status tells of lost ones. */
export function* volumeChanges(
  sets: readonly CopySet[],
  lists: ReadonlyMap<SystemId, Sizes | null>,
): Work<VolumeChanges> {
  const changes: VolumeChanges = { missing: [], resized: [] };
  for (const set of sets) {
    const sizes = new Map<VolumeId, number>();
    for (const volume of Object.values(set.volumes)) {
      const list = lists.get(systemOf(volume));
      const size = list?.get(volume);
      if (size !== undefined) sizes.set(volume, size);
      else if (list && familyOf(volume) === "ds") changes.missing.push(volume);
    }
    // A copy set that has grown as a whole is as good as it was.
    if (new Set(sizes.values()).size > 1) {
      for (const [volume, size] of sizes) if (size !== set.sizeBytes) changes.resized.push(volume);
    }
    yield;
  }
  return changes;
}

/** The volumes of a DS system that are in no session, by LSS. */
export function* looseByLss(
  sizes: Sizes,
  held: ReadonlySet<VolumeId>,
): Work<Map<LssId, VolumeId[]>> {
  const loose = new Map<LssId, VolumeId[]>();
  for (const volume of sizes.keys()) {
    if (!held.has(volume)) remembered(loose, lssOf(volume), () => []).push(volume);
    yield;
  }
  return loose;
}
