/** A mirror's life, from creation to deletion, and the states in which each step is allowed. */
import { sameData } from "@/simulator/data/image";
import { discard, release } from "./kept-snapshots";
import { isConnected, partsOf, peerOf, recordsOf, update } from "./model";
import type { AsyncState, Group, Mirror, Role, Volume, Xiv, XivArray } from "./model";
import { refuse } from "./refusal";
import { announce, stop } from "./replication";
import { updateAsync } from "./sync-jobs";
import { nextId, store } from "./volumes";

export type AsyncSettings = Pick<AsyncState, "rpoSeconds" | "schedule">;

function newRecord(array: XivArray, role: Role, settings: AsyncSettings | undefined) {
  return {
    id: nextId(array),
    role,
    designation: role === "Master" ? "Primary" : "Secondary",
    isActive: false,
    error: "No_Error",
    firstCopy: "unstarted",
    flow: "stopped",
    isConsistent: false,
    behindMib: 0,
    totalMib: 0,
    async: settings && { ...settings, scheduledAt: Date.now(), isJobWanted: false },
    kept: {},
  } as const;
}

export function addVolumeMirror(local: Volume, remote: Volume, role: Role, async?: AsyncSettings) {
  const behindMib = role === "Master" ? local.mib : 0;
  const record = newRecord(local.array, role, async);
  local.mirror = { ...record, kind: "volume", local, remote, behindMib, shared: local.image };
  local.array.mirrors.add(local.mirror);
}

export function addGroupMirror(local: Group, remote: Group, role: Role, async?: AsyncSettings) {
  local.mirror = { ...newRecord(local.array, role, async), kind: "group", local, remote };
  local.array.mirrors.add(local.mirror);
}

function requireMaster({ role, local }: Mirror) {
  if (role !== "Master") refuse("LOCAL_PEER_IS_NOT_MASTER", `${local.name} is not the master`);
}

export function requireConnected(xiv: Xiv, mirror: Mirror) {
  if (isConnected(xiv, mirror)) return;
  refuse("REMOTE_TARGET_NOT_CONNECTED", `${mirror.remote.array.name} is not connected`);
}

export function requirePeer<M extends Mirror>(mirror: M): M {
  return (
    peerOf(mirror) ?? refuse("MIRROR_CONFIGURATION_ERROR", "The other side has no such mirror")
  );
}

export function requireFirstCopy({ firstCopy, local }: Mirror) {
  if (firstCopy !== "done") refuse("MIRROR_IS_INITIAL", `${local.name} is still initializing`);
}

export function requireNoJob({ async, local }: Mirror) {
  if (async?.job) refuse("MIRROR_HAS_SYNC_JOB", `${local.name} has a sync job running`);
}

export function requireSynchronized({ flow, local }: Mirror) {
  if (flow === "synchronized") return;
  refuse("MIRROR_IS_NOT_SYNCHRONIZED", `${local.name} is not synchronized`);
}

/** Gives the slave of a master that is active, connected and past its first copy. */
export function requireOperational(xiv: Xiv, master: Mirror) {
  requireMaster(master);
  if (!master.isActive || !isConnected(xiv, master)) {
    refuse("MIRROR_IS_NON_OPERATIONAL", `The mirror of ${master.local.name} is not operational`);
  }
  requireFirstCopy(master);
  return requirePeer(master);
}

function requireInactive({ isActive, local }: Mirror) {
  if (isActive) refuse("MIRROR_IS_ACTIVE", `The mirror of ${local.name} is active`);
}

export function activate(xiv: Xiv, master: Mirror) {
  requireMaster(master);
  if (master.isActive) refuse("SYNC_ALREADY_ACTIVE", "The mirror is already active");
  if (requirePeer(master).role === "Master") {
    refuse("MIRROR_CONFIGURATION_ERROR", "Both sides of the mirror are masters");
  }
  update(master, { isActive: true, error: "No_Error" });
  updateAsync(master, { isJobWanted: true });
  announce(xiv, master);
}

/** All at one write, or none. */
export function deactivate(xiv: Xiv, masters: Mirror[]) {
  for (const master of masters) {
    requireMaster(master);
    if (!master.isActive) refuse("SYNC_ALREADY_INACTIVE", "The mirror is already inactive");
  }
  for (const master of masters) stop(master, "No_Error");
  for (const master of masters) announce(xiv, master);
}

export function switchRoles(xiv: Xiv, master: Mirror) {
  const slave = requireOperational(xiv, master);
  requireNoJob(master);
  if (!master.async) requireSynchronized(master);
  if (partsOf(master).some(({ behindMib }) => behindMib > 0)) {
    refuse("MIRROR_IS_NOT_SYNCHRONIZED", "The master has been written since its last replica");
  }
  setRole(master, "Slave");
  setRole(slave, "Master");
}

/** Changes this side only. */
export function changeRole(xiv: Xiv, unit: Mirror, role: Role) {
  if (unit.role === role) return;
  if (unit.role === "Master") requireInactive(unit);
  requireFirstCopy(unit);
  for (const part of partsOf(unit)) {
    const { local, kept, async } = part;
    // A synchronous slave is promoted as it stands, even in the middle of a copy.
    if (!async && role === "Master") part.shared = local.image;
    const image = kept["last-replicated"]?.image ?? part.shared;
    if (!sameData(local.image, image)) store(local, image, part.behindMib);
    if (async) part.behindMib = 0;
  }
  setRole(unit, role);
  const peer = peerOf(unit);
  // Its writes no longer get through, whether or not the master has heard why.
  if (peer) update(peer, { flow: "stopped" });
  announce(xiv, unit);
}

function setRole(unit: Mirror, role: Role) {
  update(unit, { role, isActive: false, flow: "stopped", error: "No_Error" });
  if (role === "Master") for (const { local } of partsOf(unit)) local.isLocked = false;
}

/** With the link down it clears this side only, and the other finds out when the link is back. */
export function deleteMirror(xiv: Xiv, unit: Mirror, forceOnSlave: boolean) {
  const peer = isConnected(xiv, unit) ? peerOf(unit) : undefined;
  if (unit.role === "Master") requireInactive(unit);
  else if (!forceOnSlave || peer?.role === "Master") requireMaster(unit);
  if (peer) removeRecords(peer);
  removeRecords(unit);
}

function removeRecords(unit: Mirror) {
  discard(unit, "most-recent");
  discard(unit, "last-replicated");
  release(unit, "last-consistent");
  for (const record of recordsOf(unit)) {
    if (record.kind === "volume" && record.role === "Slave") record.local.isLocked = true;
    record.local.array.mirrors.delete(record);
    record.local.mirror = undefined;
  }
}

export function syncStateOf({ firstCopy, async, role, flow, isConsistent }: Mirror) {
  if (firstCopy !== "done") return "Initializing";
  if (async) {
    const isLagging = Date.now() - (async.replicaTime ?? 0) > async.rpoSeconds * 1000;
    return isLagging ? "RPO Lagging" : "RPO OK";
  }
  if (role === "Slave") return isConsistent ? "Consistent" : "Inconsistent";
  return flow === "synchronized" ? "Synchronized" : "Unsynchronized";
}
