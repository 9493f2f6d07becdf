/** Snapshots, their groups, and the space that they take. */
import type { Group, Origin, Pool, SnapGroup, Snapshot, Volume } from "./model";
import { freeName } from "./names";
import { refuse } from "./refusal";
import { addVolume, nextId, removeVolume, requireRoomFor } from "./volumes";

export const DEFAULT_PRIORITY = 1;

/** Of a volume, or else a duplicate of a snapshot, which keeps that one's time. */
export function takeSnapshot(source: Volume, name: string, priority: number): Snapshot {
  const { array, pool, mib } = source;
  const origin: Origin = {
    ...momentOf(source),
    priority,
    isModified: false,
    isInternal: false,
  };
  const snapshot = addVolume(array, { id: nextId(array), name, pool, mib, origin }) as Snapshot;
  snapshot.image = source.image;
  snapshot.isLocked = true;
  origin.volume.snapshots.add(snapshot);
  pool.snapped.add(origin.volume);
  return snapshot;
}

/** Takes it again in place, so that it keeps its ID and WWN. */
export function retake(snapshot: Snapshot, source: Volume) {
  Object.assign(snapshot.origin, momentOf(source), { isModified: !snapshot.isLocked });
  snapshot.image = source.image;
  snapshot.writtenMib = 0;
}

function momentOf(source: Volume) {
  const { volume = source, time = Date.now(), mark = source.writtenMib } = source.origin ?? {};
  return { volume, time, mark };
}

export function deleteSnapshot(snapshot: Snapshot) {
  const { volume, snapGroup } = snapshot.origin;
  removeVolume(snapshot);
  snapGroup?.snapshots.delete(snapshot);
  volume.snapshots.delete(snapshot);
  if (volume.snapshots.size === 0) volume.pool.snapped.delete(volume);
}

export function addSnapGroup(group: Group, name: string, priority: number): SnapGroup {
  const snapGroup: SnapGroup = {
    id: nextId(group.array),
    name,
    group,
    time: Date.now(),
    priority,
    isInternal: false,
    snapshots: new Set(),
  };
  group.array.snapGroups.set(name, snapGroup);
  return snapGroup;
}

/** `sources` are the group's volumes, or snapshots of them. */
export function takeSnapGroup(group: Group, sources: Volume[], name: string, priority: number) {
  const snapGroup = addSnapGroup(group, name, priority);
  for (const source of sources) {
    const volume = source.origin?.volume ?? source;
    const memberName = freeName(group.array.volumes, `${name}.${volume.name}`);
    moveTo(takeSnapshot(source, memberName, priority), snapGroup);
    snapGroup.time = source.origin?.snapGroup?.time ?? source.origin?.time ?? snapGroup.time;
  }
  return snapGroup;
}

/** A snapshot of a volume, or a snapshot group of a group. A name that is taken gets a number. */
export function snap(source: Volume | Group, name: string, priority: number) {
  const { volumes, snapGroups } = source.array;
  if (source.kind === "volume") takeSnapshot(source, freeName(volumes, name), priority);
  else takeSnapGroup(source, [...source.volumes], freeName(snapGroups, name), priority);
}

export function moveTo(snapshot: Snapshot, snapGroup: SnapGroup | undefined) {
  snapshot.origin.snapGroup?.snapshots.delete(snapshot);
  snapshot.origin.snapGroup = snapGroup;
  snapGroup?.snapshots.add(snapshot);
}

export function disband(snapGroup: SnapGroup) {
  for (const snapshot of snapGroup.snapshots) moveTo(snapshot, undefined);
  snapGroup.group.array.snapGroups.delete(snapGroup.name);
}

export function deleteSnapGroup(snapGroup: SnapGroup) {
  for (const snapshot of snapGroup.snapshots) deleteSnapshot(snapshot);
  disband(snapGroup);
}

export function setLocked(volume: Volume, isLocked: boolean) {
  volume.isLocked = isLocked;
  if (volume.origin && !isLocked) volume.origin.isModified = true;
}

export function requireSnapshotRoom({ array, pool }: Volume | Group, count: number) {
  requireRoomFor(array, count);
  if (usedBySnapshots(pool) >= pool.snapshotMib) {
    refuse("NOT_ENOUGH_SNAPSHOT_SPACE", `The pool ${pool.name} has no snapshot space left`);
  }
}

/** A slave that is being copied to holds nothing worth keeping. */
export function requireStable({ name, mirror }: Volume) {
  if (mirror?.role !== "Slave") return;
  if (mirror.async) refuse("VOLUME_IS_SLAVE", `${name} is an asynchronous slave`);
  if (!mirror.isConsistent) refuse("VOLUME_IS_NOT_CONSISTENT_SLAVE", `${name} is not consistent`);
}

/** Snapshots share what they can: each holds only what changed before the next was taken. */
export function usedBySnapshots(pool: Pool): number {
  let used = 0;
  for (const volume of pool.snapped) {
    let next = volume.writtenMib;
    const newestFirst = [...volume.snapshots].sort((a, b) => b.origin.mark - a.origin.mark);
    for (const { origin, writtenMib } of newestFirst) {
      used += Math.min(next - origin.mark + writtenMib, volume.mib);
      next = origin.mark;
    }
  }
  return used;
}

/** Deletes snapshots until the rest fit: priority 4 first, the oldest first, and groups whole. */
export function reclaimSpace(pool: Pool) {
  pool.hasGrown = false;
  while (usedBySnapshots(pool) > pool.snapshotMib) {
    const [victim] = [...pool.snapped]
      .flatMap(({ snapshots }) => [...snapshots])
      .filter(({ origin }) => !origin.isInternal)
      .sort(({ origin: a }, { origin: b }) => b.priority - a.priority || a.time - b.time);
    if (!victim) return;
    if (victim.origin.snapGroup) deleteSnapGroup(victim.origin.snapGroup);
    else deleteSnapshot(victim);
  }
}
