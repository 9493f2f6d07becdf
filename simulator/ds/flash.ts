import { tear } from "@/simulator/data/image";
import { isFailed } from "@/simulator/system";
import { store } from "./data-flow";
import { holdForFlash } from "./holds";
import type { Ds, Flash, FlashOptions, Volume } from "./model";
import { requireRoom, type VolumePair } from "./pairs";
import { isAccepted, isUsable } from "./records";
import { refuse } from "./refusal";

const MAX_TARGETS = 12;
/** A fast reverse restore takes at least this share of a full copy's time, however little changed. */
const RESTORE_SHARE = 0.1;

export interface FlashRequest {
  options: FlashOptions;
  freeze: boolean;
  allowPrimary: boolean;
  allowSpaceEfficient: boolean;
  requireOffline: boolean;
  multipleIncremental: boolean;
}

export function createFlash(ds: Ds, [source, target]: VolumePair, request: FlashRequest) {
  requireRoom(source, target, request.allowSpaceEfficient);
  if (target.flashedFrom) refuse("flash", "The target is already a FlashCopy target.");
  if (target.flashes.length > 0) refuse("flash", "The target is a FlashCopy source.");
  if (source.flashedFrom) refuse("flash", "The source is a FlashCopy target.");
  if (source.flashes.length >= MAX_TARGETS) {
    refuse("limit", `A source has at most ${MAX_TARGETS} targets.`);
  }
  const isSecondIncremental = request.options.record && source.flashes.some(({ record }) => record);
  if (isSecondIncremental && !(request.multipleIncremental && source.lss.array.type === "ds8000")) {
    refuse("limit", "Another FlashCopy from the source already records changes.");
  }
  const mirrored = checkTarget(ds, [source, target], request);
  store(ds, target, source.image, source.tracks, { mirrored });
  link(ds, source, target, request.options, source.tracks);
  if (request.freeze) holdForFlash(ds, source.lss);
}

export function resyncFlash(ds: Ds, volumes: VolumePair, request: FlashRequest) {
  const flash = requireSettled(volumes);
  if (!flash.record) refuse("flash", "The relationship was not made with -record and -persist.");
  requireRoom(...volumes, request.allowSpaceEfficient);
  const mirrored = checkTarget(ds, volumes, request);
  Object.assign(flash, request.options);
  refresh(ds, flash, mirrored);
  if (request.freeze) holdForFlash(ds, flash.source.lss);
}

/** `volumes` are in the present direction. */
export function reverseFlash(ds: Ds, volumes: VolumePair, request: FlashRequest, fast: boolean) {
  const flash = requireSettled(volumes);
  const { source, target } = flash;
  if (!flash.record) refuse("flash", "The relationship was not made with -record and -persist.");
  if (!fast && flash.uncopied > 0) refuse("flash", "The background copy is not complete.");
  if (source.flashes.length > 1) refuse("flash", "The source has other FlashCopy targets.");
  requireRoom(target, source, true);
  checkTarget(ds, [target, source], request);

  const changed = Math.min(flash.changed, source.tracks);
  const tracks = fast ? Math.max(changed, source.tracks * RESTORE_SHARE) : changed;
  unlink(ds, flash);
  store(ds, source, fast ? tear(source.image) : target.image, changed);
  const reversed = link(ds, target, source, request.options, tracks);
  if (fast) reversed.restoring = target.image;
}

export function makeRevertible(ds: Ds, volumes: VolumePair, sequence: number) {
  const flash = requireSettled(volumes);
  if (!flash.record || !flash.inhibitTarget || flash.backgroundCopy) {
    refuse("flash", "The relationship needs -record, -persist, -nocp and -tgtinhibit.");
  }
  flashRevertibly(ds, flash, sequence);
}

export function flashRevertibly(ds: Ds, flash: Flash, sequence: number) {
  flash.previous = { image: flash.target.image, sequence: flash.sequence };
  flash.sequence = sequence;
  refresh(ds, flash, false);
}

export function requireRevertible(source: Volume, sequence: number | undefined): Flash {
  const flash = source.flashes.find(({ previous }) => previous);
  if (!flash) refuse("flash", "The volume is not the source of a revertible relationship.");
  if (sequence !== undefined && sequence !== flash.sequence) {
    refuse("flash", "The relationship has another sequence number.");
  }
  return flash;
}

export function commit(flash: Flash) {
  flash.previous = undefined;
}

export function revert(ds: Ds, flash: Flash) {
  if (!flash.previous) return;
  store(ds, flash.target, flash.previous.image, 1);
  flash.sequence = flash.previous.sequence;
  flash.previous = undefined;
}

/** A target that still reads tracks from its source is ruined. */
export function removeFlash(ds: Ds, volumes: VolumePair) {
  const flash = requireSettled(volumes);
  unlink(ds, flash);
  if (flash.uncopied > 0) store(ds, flash.target, tear(flash.target.image), flash.uncopied);
}

export function startBackgroundCopy(ds: Ds, volumes: VolumePair) {
  const flash = requireSettled(volumes);
  flash.backgroundCopy = true;
  ds.flashing.add(flash);
}

export function copyFlashes(ds: Ds, seconds: number) {
  for (const flash of ds.flashing) {
    const { source, target, restoring } = flash;
    if (isFailed(source.lss.system)) continue;
    flash.uncopied = Math.max(0, flash.uncopied - (source.tracks / ds.world.copySeconds) * seconds);
    if (flash.uncopied > 0) continue;
    ds.flashing.delete(flash);
    if (restoring) {
      flash.restoring = undefined;
      store(ds, target, restoring, 1);
      // The journal held only the tracks that had changed, so alone it is no copy of anything.
      store(ds, source, tear(source.image), 1);
    }
    if (!flash.persist) unlink(ds, flash);
  }
}

function requireSettled([source, target]: VolumePair): Flash {
  const flash = target.flashedFrom;
  if (flash?.source !== source) refuse("flash", "There is no such FlashCopy relationship.");
  if (flash.previous) refuse("flash", "The relationship is revertible: commit or revert it first.");
  return flash;
}

/** Refuses a target that may not be overwritten. Says whether its mirror stays in duplex. */
function checkTarget(ds: Ds, [source, target]: VolumePair, request: FlashRequest): boolean {
  if (target.secondary) refuse("flash", "The volume to be overwritten is a PPRC secondary.");
  if (target.primaries.length > 0 && !request.allowPrimary) {
    refuse("flash", "The volume to be overwritten is a PPRC primary, and -tgtpprc was not given.");
  }
  if (target.online && request.requireOffline) refuse("volume", "The target is online to a host.");

  const { preserveMirror } = request.options;
  if (preserveMirror === "no" || target.primaries.length === 0) return false;
  const [from, to] = [source, target].map(({ primaries }) =>
    primaries.find((p) => p.state === "Full Duplex" && isUsable(ds, p.path) && isAccepted(p)),
  );
  const canPreserve = to !== undefined && from?.peer.lss.array === to.peer.lss.array;
  if (!canPreserve && preserveMirror === "required") {
    refuse("flash", "The two volumes are not in Full Duplex with one storage image.");
  }
  return canPreserve;
}

function link(ds: Ds, source: Volume, target: Volume, options: FlashOptions, uncopied: number) {
  const now = Date.now();
  const flash: Flash = {
    ...options,
    source,
    target,
    uncopied,
    changed: 0,
    createdAt: now,
    syncedAt: now,
  };
  source.flashes.push(flash);
  target.flashedFrom = flash;
  if (flash.backgroundCopy) ds.flashing.add(flash);
  return flash;
}

function unlink(ds: Ds, flash: Flash) {
  flash.source.flashes = flash.source.flashes.filter((other) => other !== flash);
  flash.target.flashedFrom = undefined;
  ds.flashing.delete(flash);
}

function refresh(ds: Ds, flash: Flash, mirrored: boolean) {
  const { source, target } = flash;
  const changed = Math.min(flash.changed, source.tracks);
  store(ds, target, source.image, changed, { mirrored });
  flash.uncopied = Math.min(flash.uncopied + changed, source.tracks);
  flash.changed = 0;
  flash.syncedAt = Date.now();
  flash.restoring = undefined;
  if (flash.backgroundCopy) ds.flashing.add(flash);
  else ds.flashing.delete(flash);
}
