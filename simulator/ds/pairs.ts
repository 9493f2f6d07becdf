/** The commands that start, stop and turn PPRC pairs. Each checks everything before it changes anything. */
import { sameData } from "@/simulator/data/image";
import { startCopy } from "./data-flow";
import type { Ds, PairOptions, Primary, Volume } from "./model";
import {
  addPrimary,
  dropPrimary,
  isUsable,
  markSuspended,
  pause,
  primaryOf,
  secondaryOf,
  suspend,
} from "./records";
import { refuse } from "./refusal";

export type VolumePair = [source: Volume, target: Volume];

export interface CopyRequest {
  options: PairOptions;
  allowOnline: boolean;
  resetReserve: boolean;
}

export interface EstablishRequest extends CopyRequest {
  noCopy: boolean;
  allowSpaceEfficient: boolean;
  autoResync: boolean;
  incremental?: "enable" | "enablenoinit" | "disable" | "recover" | "override";
}

export interface Where {
  at: "src" | "tgt";
  unconditional: boolean;
}

export function establish(ds: Ds, volumes: VolumePair, request: EstablishRequest) {
  const [source, target] = volumes;
  const { incremental, options } = request;
  if (incremental && source.lss.array.type !== "ds8000") {
    refuse("pair", "Only a DS8000 has incremental resync.");
  }
  const existing = primaryOf(source, target);
  if (existing) {
    alter(ds, existing, request);
    return;
  }
  requireRoom(source, target, request.allowSpaceEfficient);
  if (incremental === "recover" || incremental === "override") {
    bypass(ds, volumes, request);
    return;
  }
  const [other, ...more] = source.primaries;
  if (other && (!other.isFailedOver || more.length > 0 || source.lss.array.type !== "ds8000")) {
    refuse("pair", "The source is already the primary of another pair.");
  }
  if (primaryOf(target, source))
    refuse("pair", "The target is a primary of the source: fail back.");
  requireCopyable(ds, volumes, request);

  const pair = addPrimary(ds, source, target, options);
  pair.autoResync = request.autoResync;
  pair.incrementalResync = incremental !== undefined && incremental !== "disable";
  if (request.noCopy) pair.isDiverged = !sameData(source.image, target.image);
  else needFullCopy(ds, pair);
  begin(ds, pair, request);
}

/** mkpprc on a pair that exists: takes Global Copy to sync, or switches incremental resync. */
function alter(ds: Ds, pair: Primary, request: EstablishRequest) {
  const { incremental, options } = request;
  const goesToSync =
    pair.state === "Copy Pending" && pair.options.type === "gcp" && options.type === "mmir";
  const switches = incremental !== undefined && !["recover", "override"].includes(incremental);
  if (goesToSync) {
    requireSecondary(pair);
    requireCopyable(ds, [pair.volume, pair.peer], request);
    begin(ds, pair, request);
  } else if (!switches || pair.options.type !== options.type) {
    refuse("pair", `The pair already exists, and is ${pair.state}.`);
  }
  if (switches) pair.incrementalResync = incremental !== "disable";
}

/** Incremental resync: A:B and B:C become A:C, sending only what C may not have had. */
function bypass(ds: Ds, volumes: VolumePair, request: EstablishRequest) {
  const [source, target] = volumes;
  const isChecked = request.incremental === "recover";
  const old = source.primaries.find((pair) => pair.incrementalResync);
  if (!old) refuse("pair", "Incremental resync is not enabled on the source.");
  if (old.state !== "Suspended") refuse("pair", "The source's present pair is not suspended.");
  const middle = old.peer;
  const onward = primaryOf(middle, target);
  const back = primaryOf(target, middle);
  const replaced = back?.isFailedOver ? back : undefined;
  if (isChecked && !replaced) {
    refuse("pair", "The target has not been failed over from the source's secondary.");
  }
  requireCopyable(ds, volumes, request, { replaced, formerSource: middle });

  const isRelated = back !== undefined || secondaryOf(middle, target) !== undefined;
  const differs = !sameData(source.image, target.image);
  const pair = addPrimary(ds, source, target, request.options);
  pair.autoResync = request.autoResync;
  pair.outOfSync = Math.max(
    old.outOfSync + (onward?.outOfSync ?? 0) + (back?.outOfSync ?? 0),
    differs ? 1 : 0,
  );
  pair.isDiverged = differs && (!isRelated || old.isDiverged || (onward?.isDiverged ?? false));
  dropPrimary(ds, old);
  if (replaced) dropPrimary(ds, replaced);
  begin(ds, pair, request);
}

export function resume(ds: Ds, volumes: VolumePair, request: CopyRequest) {
  const pair = requireSuspended(volumes);
  requireSecondary(pair);
  requireCopyable(ds, volumes, request);
  begin(ds, pair, request);
}

/** Makes a secondary a suspended primary. The other array is neither needed nor told. */
export function failOver(ds: Ds, [volume, oldSource]: VolumePair, options: PairOptions) {
  if (primaryOf(volume, oldSource)?.state === "Suspended") return;
  if (!secondaryOf(oldSource, volume)) refuse("pair", "The volume is not that pair's secondary.");
  volume.secondary = undefined;
  const pair = addPrimary(ds, volume, oldSource, options);
  pair.isFailedOver = true;
  pair.isDiverged = primaryOf(oldSource, volume)?.isDiverged ?? false;
}

/** Overwrites the target: with the tracks changed on either side, or all if it kept no record. */
export function failBack(ds: Ds, volumes: VolumePair, request: CopyRequest) {
  const [source, target] = volumes;
  const pair = requireSuspended(volumes);
  const opposite = primaryOf(target, source);
  requireRoom(source, target, true);
  requireCopyable(ds, volumes, request, { replaced: opposite });
  if (opposite) {
    pair.outOfSync += opposite.outOfSync;
    dropPrimary(ds, opposite);
  } else if (!secondaryOf(source, target)) {
    needFullCopy(ds, pair);
  }
  begin(ds, pair, request);
}

export function pausePair(ds: Ds, volumes: VolumePair, where: Where) {
  if (where.at === "src") {
    const pair = requirePrimary(volumes);
    if (pair.state !== "Suspended") requireReach(ds, volumes, where);
    pause(ds, pair);
    return;
  }
  const secondary = secondaryOf(...volumes) ?? refuse("pair", NO_SUCH_PAIR);
  const primary = requireReach(ds, volumes, where) ? primaryOf(...volumes) : undefined;
  markSuspended(secondary, "Host Target");
  if (primary) suspend(ds, primary, "Host Target");
}

export function removePair(ds: Ds, volumes: VolumePair, where: Where) {
  const [, target] = volumes;
  if (where.at === "src") {
    const pair = requirePrimary(volumes);
    requireReach(ds, volumes, where);
    dropPrimary(ds, pair);
    if (!where.unconditional && secondaryOf(...volumes)) target.secondary = undefined;
    return;
  }
  if (!secondaryOf(...volumes)) refuse("pair", NO_SUCH_PAIR);
  const primary = requireReach(ds, volumes, where) ? primaryOf(...volumes) : undefined;
  target.secondary = undefined;
  if (primary) suspend(ds, primary, "Simplex Target");
}

const NO_SUCH_PAIR = "This storage image has no record of the pair.";
const NO_PATH = "There is no working path from the source LSS to the target LSS.";

const requirePrimary = (volumes: VolumePair) =>
  primaryOf(...volumes) ?? refuse("pair", NO_SUCH_PAIR);

function requireSuspended(volumes: VolumePair) {
  const pair = requirePrimary(volumes);
  if (pair.state !== "Suspended") refuse("pair", `The pair is ${pair.state}, not Suspended.`);
  return pair;
}

function requireSecondary({ volume, peer }: Primary) {
  if (!secondaryOf(volume, peer)) refuse("pair", "The target is no longer the pair's secondary.");
}

const reaches = (ds: Ds, [source, target]: VolumePair) =>
  isUsable(ds, source.lss.paths.get(target.lss));

function requireReach(ds: Ds, volumes: VolumePair, { unconditional }: Where): boolean {
  const isReachable = reaches(ds, volumes);
  if (!isReachable && !unconditional) refuse("path", NO_PATH);
  return isReachable;
}

/** The rules that PPRC and FlashCopy share for a new target. */
export function requireRoom(source: Volume, target: Volume, allowSpaceEfficient: boolean) {
  if (source === target) refuse("volume", "The source and the target are the same volume.");
  if (source.lss.format !== target.lss.format) refuse("volume", "One volume is FB and one is CKD.");
  if (target.tracks < source.tracks) refuse("volume", "The target is smaller than the source.");
  if (target.allocation !== "Standard" && !allowSpaceEfficient) {
    refuse("volume", "The target is space efficient, and -tgtse was not given.");
  }
}

/** `replaced` and `formerSource` name records at the target that the command does away with. */
function requireCopyable(
  ds: Ds,
  volumes: VolumePair,
  { options, allowOnline, resetReserve }: CopyRequest,
  { replaced, formerSource }: { replaced?: Primary; formerSource?: Volume } = {},
) {
  const [source, target] = volumes;
  if (!reaches(ds, volumes)) refuse("path", NO_PATH);
  if (source.secondary && !(options.cascade && options.type === "gcp")) {
    refuse("pair", "The source is a secondary, so the pair needs -cascade and -type gcp.");
  }
  if (target.secondary && ![source, formerSource].includes(target.secondary.peer)) {
    refuse("pair", "The target is already the secondary of another pair.");
  }
  for (const onward of target.primaries.filter((pair) => pair !== replaced)) {
    if (!onward.options.cascade && !options.cascade) {
      refuse("pair", "The target is the primary of another pair, and neither has -cascade.");
    }
    if (onward.options.type === "mmir" && onward.state !== "Suspended") {
      refuse("pair", "The target is the primary of a running Metro Mirror pair.");
    }
  }
  if (target.flashedFrom?.inhibitTarget) {
    refuse("volume", "The target is a write-inhibited FlashCopy target.");
  }
  if (secondaryOf(source, target)) return;
  if (target.online && !allowOnline) {
    refuse("volume", "The target is online to a host, and -tgtonline was not given.");
  }
  if (target.reserved && !resetReserve) {
    refuse("volume", "A host has reserved the target, and -resetreserve was not given.");
  }
}

function needFullCopy(ds: Ds, pair: Primary) {
  pair.outOfSync = pair.volume.tracks;
  pair.isDiverged = false;
  ds.fullCopies++;
}

function begin(ds: Ds, pair: Primary, { options, resetReserve }: CopyRequest) {
  if (resetReserve) pair.peer.reserved = false;
  startCopy(ds, pair, options);
}
