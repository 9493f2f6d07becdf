import type { System } from "@/simulator/system";
import { namesOf, poolsOf, type XivEntry } from "./estate";
import { isSnapshot, type XivArray, type XivState } from "./model";
import { named } from "./names";
import { deleteSnapshot } from "./snapshots";
import { addVolume, FIRST_VOLUME_ID, nextId } from "./volumes";

export const HOSTS = ["127.0.0.1", "127.0.0.2", "127.0.0.3"];

export const identify = ({ serial }: XivEntry) => `XIV:BOX:${serial}`;

export function buildArrays(entries: { entry: XivEntry; system: System }[]): XivState {
  const arrays = entries.map(({ entry, system }, index) => buildArray(entry, system, index));
  return { arrays, fullCopies: 0 };
}

function buildArray(entry: XivEntry, system: System, index: number): XivArray {
  const array: XivArray = {
    system,
    serial: entry.serial,
    name: entry.name ?? `XIV ${entry.serial}`,
    systemId: 40_001 + index,
    version: entry.version,
    utcOffsetSeconds: secondsOf(entry.timeZone),
    limits: entry.limits,
    pools: new Map(),
    volumes: new Map(),
    volumesById: new Map(),
    groups: new Map(),
    snapGroups: new Map(),
    schedules: new Map(),
    mirrors: new Set(),
    lastSerial: 0,
    isLosingLink: false,
  };
  for (const { name, gib, snapshotGib } of poolsOf(entry)) {
    array.pools.set(name, {
      id: nextId(array),
      name,
      mib: Math.round(gib * 1024),
      snapshotMib: snapshotGib * 1024,
      volumeMib: 0,
      snapped: new Set(),
      hasGrown: false,
    });
  }
  for (const [name, seconds] of [["min_interval", 20], ["never"]] as const) {
    const id = nextId(array);
    array.schedules.set(name, { id, name, seconds, type: "interval", isPredefined: true });
  }
  for (const group of entry.volumes) {
    const pool = named(array, "pools", group.pool);
    for (const name of namesOf(group)) {
      const id = FIRST_VOLUME_ID + array.volumes.size;
      addVolume(array, { id, name, pool, mib: Math.round(group.gib * 1024) });
    }
  }
  return array;
}

function secondsOf(offset: string) {
  const minutes = Number(offset.slice(1, 3)) * 60 + Number(offset.slice(4));
  return (offset.startsWith("-") ? -minutes : minutes) * 60;
}

/** Takes XIV:VOL:serial:ID or XIV:VOL:serial:name. */
export function findVolume({ arrays }: XivState, id: string) {
  const [, serial, key = ""] = /^XIV:VOL:(\d+):(.+)$/i.exec(id) ?? [];
  const array = arrays.find((candidate) => candidate.serial === serial);
  const byId = /^[1-9]\d*$/.test(key) ? array?.volumesById.get(Number(key)) : undefined;
  return byId ?? array?.volumes.get(key);
}

export function clearObjects({ volumes, groups, snapGroups, mirrors, schedules }: XivArray) {
  for (const volume of volumes.values()) {
    if (isSnapshot(volume)) deleteSnapshot(volume);
    else Object.assign(volume, { group: undefined, mirror: undefined, isLocked: false });
  }
  for (const objects of [groups, snapGroups, mirrors]) objects.clear();
  for (const { name, isPredefined } of schedules.values())
    if (!isPredefined) schedules.delete(name);
}
