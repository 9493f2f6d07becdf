import { syncStateOf } from "./mirrors";
import { elementId, isConnected, type Mirror, type Xiv, type XivArray } from "./model";

/** Everything that a client has made on the arrays. Each system's record of a mirror is an entry. */
export function describeObjects(xiv: Xiv, arrays: XivArray[]) {
  const stateOf = (mirror: Mirror) => ({
    type: mirror.async ? "async" : "sync",
    role: mirror.role,
    state: syncStateOf(mirror),
    active: mirror.isActive,
    connected: isConnected(xiv, mirror),
    error: mirror.error,
    rpoSeconds: mirror.async?.rpoSeconds,
    schedule: mirror.async?.schedule.name,
    lastReplicatedAt: mirror.async?.replicaTime,
  });
  return {
    mirrors: arrays.flatMap(({ system, mirrors }) =>
      [...mirrors]
        .filter((mirror) => mirror.kind === "volume")
        .map((mirror) => ({
          system: system.id,
          volume: elementId(mirror.local),
          peer: elementId(mirror.remote),
          group: mirror.local.group?.name,
          ...stateOf(mirror),
        })),
    ),
    groups: arrays.flatMap(({ system, groups }) =>
      [...groups.values()].map(({ name, pool, volumes, mirror }) => ({
        system: system.id,
        name,
        pool: pool.name,
        volumes: [...volumes].map(elementId),
        peer: mirror?.remote.name,
        ...(mirror && stateOf(mirror)),
      })),
    ),
    snapshotGroups: arrays.flatMap(({ system, snapGroups }) =>
      [...snapGroups.values()].map(({ name, group, time, priority, isInternal, snapshots }) => ({
        system: system.id,
        name,
        group: group.name,
        takenAt: time,
        priority,
        internal: isInternal,
        locked: [...snapshots].every(({ isLocked }) => isLocked),
        volumes: [...snapshots].map(({ origin }) => elementId(origin.volume)),
        snapshots: [...snapshots].map(elementId),
      })),
    ),
    schedules: arrays.flatMap(({ system, schedules }) =>
      [...schedules.values()]
        .filter(({ isPredefined }) => !isPredefined)
        .map(({ name, type, seconds }) => ({ system: system.id, name, type, seconds })),
    ),
  };
}
