import { TRACK_BYTES, type Arrays, type StopCause } from "@/server/domain/readings";
import { remembered } from "@/server/domain/remembered";
import { lssPairKey } from "@/server/domain/storage";
import type { Batch } from "./membership";
import { conditionOf, flashOf, heardOf, recordsOf } from "./records";
import type { PairCondition, Records } from "./records";

/** The pairs of one mirror, counted from what both ends say. */
export interface Tally extends Record<PairCondition, number> {
  total: number;
  /** Suspended or failed over. */
  stopped: number;
  /** Known first-hand to be moving data. */
  running: number;
  causes: Set<StopCause>;
  /** The array's reason for the first pair that a fault stopped. */
  fault: string | null;
  firstPassPending: number;
  outOfSyncTracks: number;
  totalBytes: number;
  /** The shortest hold; null if any pair has none. */
  holdMs: number | null;
  /** LSS pairs that copy over fewer ports than they were given. */
  degradedPaths: number;
  sourceHeard: boolean;
  targetHeard: boolean;
  /** The oldest of the sources' readings. */
  seenAt: number;
  /** No reading is from before the session's last change. */
  fresh: boolean;
}

/** Each poll makes one for every session, and spreads would make that many times slower. */
export const emptyTally = (): Tally => ({
  unheard: 0,
  missing: 0,
  copying: 0,
  synced: 0,
  suspended: 0,
  "failed-over": 0,
  total: 0,
  stopped: 0,
  running: 0,
  firstPassPending: 0,
  outOfSyncTracks: 0,
  causes: new Set(),
  fault: null,
  totalBytes: 0,
  holdMs: null,
  degradedPaths: 0,
  sourceHeard: true,
  targetHeard: true,
  seenAt: Infinity,
  fresh: true,
});

/** Notes which of a batch's arrays have answered, and when. */
export function noteReadings(sum: Tally, batch: Batch, arrays: Arrays): void {
  const [near, far] = [arrays(batch.source), arrays(batch.target)];
  sum.sourceHeard &&= near.reading !== null;
  sum.targetHeard &&= far.reading !== null;
  sum.fresh &&= [near, far].every(({ reading, fresh }) => fresh || !reading);
  sum.seenAt = Math.min(sum.seenAt, near.reading?.at ?? 0);
}

const COUNTS = [
  ...(["unheard", "missing", "copying", "synced", "suspended", "failed-over"] as const),
  ...(["total", "running", "firstPassPending", "outOfSyncTracks", "totalBytes"] as const),
];

/** Records are made anew when either array says something else, or falls silent. */
const COUNTED = new WeakMap<readonly Records[], Tally>();

/** Its `holdMs` is 0 if any pair has no hold, and null if no source has a record. */
function count(all: readonly Records[], heard: ReturnType<typeof heardOf>): Tally {
  const sum = emptyTally();
  for (const records of all) {
    const { atSource, atTarget, pair } = records;
    const condition = conditionOf(records, heard);
    const stop = atSource?.stop ?? atTarget?.stop;
    sum[condition]++;
    sum.total++;
    sum.totalBytes += pair.set.sizeBytes;
    sum.outOfSyncTracks += atSource?.outOfSyncTracks ?? 0;
    if (stop) sum.causes.add(stop.cause);
    if (stop?.cause === "fault") sum.fault ??= stop.words;
    if (!atSource?.firstPassDone) sum.firstPassPending++;
    if (atSource) sum.holdMs = Math.min(sum.holdMs ?? Infinity, atSource.holdMs ?? 0);
    // A source can read as in sync for a while after its target was stopped without it.
    if (atSource && (condition === "copying" || (condition === "synced" && heard.target))) {
      sum.running++;
    }
  }
  return sum;
}

export function tally(batches: Batch[], arrays: Arrays): Tally {
  const sum = emptyTally();
  let holdMs = Infinity;
  for (const batch of batches) {
    const [near, records] = [arrays(batch.source), recordsOf(batch, arrays)];
    noteReadings(sum, batch, arrays);
    sum.degradedPaths += batch.lssPairs.filter(
      (lssPair) => near.reading?.paths.get(lssPairKey(lssPair))?.state === "degraded",
    ).length;

    const part = remembered(COUNTED, records, () => count(records, heardOf(batch, arrays)));
    for (const key of COUNTS) sum[key] += part[key];
    for (const cause of part.causes) sum.causes.add(cause);
    sum.fault ??= part.fault;
    holdMs = Math.min(holdMs, part.holdMs ?? Infinity);
  }
  sum.stopped = sum.suspended + sum["failed-over"];
  sum.holdMs = holdMs > 0 && holdMs < Infinity ? holdMs : null;
  return sum;
}

/** Reads 100 only when nothing is left. */
export function progressOf(outOfSyncTracks: number, totalBytes: number): number {
  if (outOfSyncTracks === 0) return 100;
  return Math.max(0, Math.floor(100 * (1 - (outOfSyncTracks * TRACK_BYTES) / totalBytes)));
}

/** The FlashCopy relationships of one link. */
export interface FlashTally {
  total: number;
  present: number;
  invalid: number;
  /** Mappings that wait to be started, and whose targets hold no copy. */
  unstarted: number;
  /** Those of them that can start at once. */
  prepared: number;
  /** With a background copy under way. */
  copying: number;
  /** With none, so that the target depends on its source. */
  deferred: number;
  progress: number;
  heard: boolean;
  fresh: boolean;
}

export function tallyFlashes(batches: Batch[], arrays: Arrays): FlashTally {
  const sum = {
    total: 0,
    present: 0,
    invalid: 0,
    unstarted: 0,
    prepared: 0,
    copying: 0,
    deferred: 0,
  };
  let [tracks, bytes] = [0, 0];
  for (const { source, pairs } of batches) {
    const { reading } = arrays(source);
    for (const pair of pairs) {
      const flash = flashOf(reading, pair);
      sum.total++;
      bytes += pair.set.sizeBytes;
      if (!flash) continue;
      sum.present++;
      tracks += flash.outOfSyncTracks;
      const stage = flash.mapping?.stage;
      if (stage === "prepared") sum.prepared++;
      if (!flash.valid) sum.invalid++;
      else if (stage && stage !== "copying" && stage !== "copied") sum.unstarted++;
      else if (!flash.backgroundCopy) sum.deferred++;
      else if (flash.outOfSyncTracks > 0) sum.copying++;
    }
  }
  const views = batches.map(({ source }) => arrays(source));
  return {
    ...sum,
    progress: progressOf(tracks, bytes),
    heard: views.every(({ reading }) => reading),
    fresh: views.every(({ fresh }) => fresh),
  };
}
