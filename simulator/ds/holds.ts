/** Long busy: an array keeps hosts' writes waiting until it is told to go on, or its timer ends. */
import type { Ds, Hold, HoldRecord, Lss, Path, Primary, Volume } from "./model";

const HISTORY_KEPT = 2000;

export const hasConsistencyGroup = (path: Path) =>
  path.consistencyGroup || path.source.consistencyGroup;

/** Holds the Metro Mirror primaries of an LSS pair. A hold in progress keeps its timer. */
export function holdPath(ds: Ds, path: Path, start = Date.now()) {
  if (!hasConsistencyGroup(path) || start + path.source.holdSeconds * 1000 <= Date.now()) return;
  const pairs = [...path.pairs].filter(({ options }) => options.type === "mmir");
  if (pairs.length === 0) return;
  path.hold ??= begin(ds, path.source, start, path);
  path.hold.pairs = new Set(pairs);
}

export function holdForFlash(ds: Ds, lss: Lss) {
  lss.flashHold ??= begin(ds, lss, Date.now());
}

function begin(ds: Ds, lss: Lss, start: number, path?: Path): Hold {
  const kind = path ? "pprc" : "flash";
  const record: HoldRecord = { kind, lss: lss.id, targetLss: path?.target.id, start };
  const hold: Hold = { record, until: start + lss.holdSeconds * 1000, lss, path, pairs: new Set() };
  ds.holds.add(hold);
  if (ds.holdHistory.push(record) > HISTORY_KEPT) ds.holdHistory.shift();
  return hold;
}

export function release(ds: Ds, hold: Hold | undefined, by: HoldRecord["releasedBy"] = "command") {
  if (!hold) return;
  hold.record.end = Math.min(Date.now(), hold.until);
  hold.record.releasedBy = by;
  ds.holds.delete(hold);
  if (hold.path) hold.path.hold = undefined;
  else hold.lss.flashHold = undefined;
}

/** A hold has nothing left to hold once its last pair is gone. */
export function leaveHold(ds: Ds, pair: Primary) {
  const { hold } = pair.path;
  if (hold?.pairs.delete(pair) && hold.pairs.size === 0) release(ds, hold);
}

export function expireHolds(ds: Ds) {
  for (const hold of ds.holds) if (hold.until <= Date.now()) release(ds, hold, "timer");
}

export const isHeld = (volume: Volume) =>
  volume.lss.flashHold !== undefined || volume.primaries.some(holdsWrites);

function holdsWrites(pair: Primary) {
  if (pair.path.hold?.pairs.has(pair)) return true;
  // In critical mode a primary takes no write that it cannot mirror.
  const { options, suspension } = pair;
  return options.critical && suspension !== undefined && suspension.reason !== "Host Source";
}
