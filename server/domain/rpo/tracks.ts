import { lssOf, systemOf, type LssId } from "@/server/domain/ids";
import type { Arrays } from "@/server/domain/readings";
import { remembered } from "@/server/domain/remembered";
import type { Batch, Pair } from "@/server/domain/status/membership";
import { ALL_LSSS, sampleOf, type Gauges } from "./history";

const arranged = new WeakMap<Batch[], Map<LssId, Pair[]>>();

/** Arranged once for each membership, since a full array has 65,280 pairs to sample. */
function bySourceLss(batches: Batch[]) {
  let lsss = arranged.get(batches);
  if (!lsss) {
    arranged.set(batches, (lsss = new Map<LssId, Pair[]>()));
    for (const pair of batches.flatMap(({ pairs }) => pairs)) {
      remembered(lsss, lssOf(pair.source), () => []).push(pair);
    }
  }
  return lsss;
}

/**
 * The out-of-sync tracks of each source LSS that is heard, and their total if all are. A volume
 * counts once it has been in a group: until then it is on its first copy, which dwarfs the rest.
 */
export function sampleTracks(batches: Batch[], arrays: Arrays): Gauges {
  const gauges: Gauges = {};
  for (const [lss, pairs] of bySourceLss(batches)) {
    const { reading } = arrays(systemOf(lss));
    const members = reading?.members.find((one) => one.lss === lss)?.volumes;
    let tracks: number | undefined;
    for (const { source, target } of pairs) {
      const mirror = reading?.asSource.get(target);
      if (mirror?.source !== source || members?.get(source) !== "active") continue;
      tracks = (tracks ?? 0) + mirror.outOfSyncTracks;
    }
    if (tracks !== undefined) gauges[lss] = sampleOf(tracks);
  }
  const counted = Object.values(gauges);
  if (counted.length > 0 && batches.every(({ source }) => arrays(source).reading)) {
    gauges[ALL_LSSS] = sampleOf(counted.reduce((sum, [, tracks]) => sum + tracks, 0));
  }
  return gauges;
}
