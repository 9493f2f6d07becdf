/** The small changes to pair records that commands, faults and the copier all build on. */
import { isLinked } from "@/simulator/faults";
import { hasConsistencyGroup, holdPath, leaveHold } from "./holds";
import type { Ds, Lss, PairOptions, Path, Primary, Reason, Secondary, Volume } from "./model";
import { noteSuspension, raiseForPath } from "./traps";

export function pathBetween(ds: Ds, source: Lss, target: Lss): Path {
  const path = source.paths.get(target) ?? {
    source,
    target,
    state: "absent",
    ports: [],
    consistencyGroup: false,
    isDown: false,
    pairs: new Set(),
  };
  source.paths.set(target, path);
  ds.paths.add(path);
  return path;
}

export const isUsable = (ds: Ds, path: Path | undefined) =>
  path?.state === "established" && isLinked(ds.world.faults, path.source, path.target);

export const primaryOf = (source: Volume, target: Volume) =>
  source.primaries.find(({ peer }) => peer === target);

export const secondaryOf = (source: Volume, target: Volume) =>
  target.secondary?.peer === source ? target.secondary : undefined;

/** The other array still takes this pair's writes. */
export function isAccepted({ volume, peer }: Primary) {
  const secondary = secondaryOf(volume, peer);
  return secondary !== undefined && secondary.state !== "Suspended";
}

export function addPrimary(ds: Ds, volume: Volume, peer: Volume, options: PairOptions): Primary {
  const pair: Primary = {
    volume,
    peer,
    options,
    state: "Suspended",
    suspension: { reason: "Host Source", at: Date.now() },
    path: pathBetween(ds, volume.lss, peer.lss),
    outOfSync: 0,
    firstPassLeft: undefined,
    isHot: false,
    isDiverged: false,
    isFailedOver: false,
    autoResync: true,
    incrementalResync: false,
    drain: undefined,
  };
  volume.primaries.push(pair);
  pair.path.pairs.add(pair);
  return pair;
}

export function dropPrimary(ds: Ds, pair: Primary) {
  pair.volume.primaries = pair.volume.primaries.filter((other) => other !== pair);
  pair.path.pairs.delete(pair);
  ds.copying.delete(pair);
  leaveHold(ds, pair);
}

export function markSuspended(record: Secondary | undefined, reason: Reason, at = Date.now()) {
  if (!record || record.state === "Suspended") return;
  record.state = "Suspended";
  record.suspension = { reason, at };
}

/** Suspends the primary's side. A pair that is suspended already keeps its reason. */
export function suspend(ds: Ds, pair: Primary, reason: Reason, at = Date.now()) {
  if (pair.state === "Suspended") return;
  markSuspended(pair, reason, at);
  pair.drain = undefined;
  ds.copying.delete(pair);
  noteSuspension(ds, pair);
  if (pair.options.type !== "mmir" || reason === "Host Source") return;

  const { path } = pair;
  if (path.hold) path.hold.pairs.add(pair);
  else if (hasConsistencyGroup(path)) {
    holdPath(ds, path, at);
    if (reason !== "Freeze") raiseForPath(ds, path, 200);
  }
}

export function pause(ds: Ds, pair: Primary) {
  suspend(ds, pair, "Host Source");
  if (isUsable(ds, pair.path)) markSuspended(secondaryOf(pair.volume, pair.peer), "Update Target");
}

export function losePath(ds: Ds, path: Path) {
  if (!path.isDown) raiseForPath(ds, path, 101);
  path.isDown = true;
  for (const pair of path.pairs) suspend(ds, pair, "Internal Conditions Both");
}

/** A running primary learns of trouble when it next has something to send. */
export function trySending(ds: Ds, pair: Primary): boolean {
  const { volume, peer, path } = pair;
  if (!isUsable(ds, path)) losePath(ds, path);
  else if (isAccepted(pair)) return true;
  else if (secondaryOf(volume, peer)) suspend(ds, pair, "Host Target");
  else suspend(ds, pair, primaryOf(peer, volume) ? "Internal Conditions Target" : "Simplex Target");
  return false;
}
