import type { Arrays, Flash, Mirror, Reading } from "@/server/domain/readings";
import { remembered } from "@/server/domain/remembered";
import type { VolumePair } from "@/server/domain/storage";
import type { Batch, Pair } from "./membership";

/** All that two arrays hold about two volumes. An array that is silent holds nothing. */
export interface Records {
  pair: Pair;
  atSource: Mirror | undefined;
  atTarget: Mirror | undefined;
  /** The target's record of being a source to the source, as a failover leaves it. */
  reverseAtTarget: Mirror | undefined;
  reverseAtSource: Mirror | undefined;
}

export type PairCondition =
  "unheard" | "missing" | "copying" | "synced" | "suspended" | "failed-over";

function find<Record extends VolumePair>(
  records: ReadonlyMap<string, Record> | undefined,
  source: string,
  target: string,
) {
  const record = records?.get(target);
  return record?.source === source ? record : undefined;
}

export const flashOf = (reading: Reading | null, { source, target }: VolumePair) =>
  find<Flash>(reading?.flashes, source, target);

function match({ pairs }: Batch, near: Reading | null, far: Reading | null): Records[] {
  return pairs.map((pair) => ({
    pair,
    atSource: find(near?.asSource, pair.source, pair.target),
    atTarget: find(far?.asTarget, pair.source, pair.target),
    reverseAtTarget: find(far?.asSource, pair.target, pair.source),
    reverseAtSource: find(near?.asTarget, pair.target, pair.source),
  }));
}

/** A tree with a level for each thing that records are made from, so that they go when any does. */
interface Matched {
  next?: WeakMap<object, Matched>;
  records?: readonly Records[];
}

const MATCHED: Matched = {};
const SILENT = {};

/** Matching a full array takes 100 ms, so it is done once for as long as the listings stay the same. */
export function recordsOf(batch: Batch, arrays: Arrays): readonly Records[] {
  const [near, far] = [arrays(batch.source).reading, arrays(batch.target).reading];
  let node = MATCHED;
  for (const key of [near?.asSource, near?.asTarget, far?.asSource, far?.asTarget, batch]) {
    node = remembered((node.next ??= new WeakMap()), key ?? SILENT, (): Matched => ({}));
  }
  return (node.records ??= match(batch, near, far));
}

export const isRunning = (record: Mirror | undefined): record is Mirror =>
  record !== undefined && record.state !== "suspended";

/** A pair has stopped if either end says so: the other may not have been told. */
export function conditionOf(
  { atSource, atTarget, reverseAtTarget }: Records,
  heard: { source: boolean; target: boolean },
): PairCondition {
  if (reverseAtTarget && !atTarget && (atSource || !heard.source)) return "failed-over";
  if (heard.source && !atSource) return "missing";
  if (atSource?.stop || atTarget?.stop) return "suspended";
  if (heard.target && !atTarget) return "missing";
  const record = atSource ?? atTarget;
  if (!record) return "unheard";
  return record.synchronous && record.state === "synced" ? "synced" : "copying";
}

export const heardOf = (batch: Batch, arrays: Arrays) => ({
  source: arrays(batch.source).reading !== null,
  target: arrays(batch.target).reading !== null,
});
