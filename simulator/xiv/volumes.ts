import { BLANK, type Image } from "@/simulator/data/image";
import { isSnapshot, type Pool, type Volume, type XivArray } from "./model";
import { requireNewName } from "./names";
import { refuse } from "./refusal";

export const FIRST_VOLUME_ID = 100_001;
const FIRST_OTHER_ID = 200_000;

/** An ID for anything but a volume. These never come twice. */
export const nextId = (array: XivArray) => FIRST_OTHER_ID + ++array.lastSerial;

export const freeMib = (pool: Pool) => pool.mib - pool.snapshotMib - pool.volumeMib;

export function addVolume(
  array: XivArray,
  fields: Pick<Volume, "id" | "name" | "pool" | "mib" | "origin">,
): Volume {
  const volume: Volume = {
    kind: "volume",
    array,
    serial: ++array.lastSerial,
    image: BLANK,
    writtenMib: 0,
    isLocked: false,
    snapshots: new Set(),
    ...fields,
  };
  array.volumes.set(volume.name, volume);
  array.volumesById.set(volume.id, volume);
  if (!isSnapshot(volume)) volume.pool.volumeMib += volume.mib;
  return volume;
}

export function removeVolume(volume: Volume) {
  volume.array.volumes.delete(volume.name);
  volume.array.volumesById.delete(volume.id);
  if (!isSnapshot(volume)) volume.pool.volumeMib -= volume.mib;
}

/** The new volume takes the lowest free ID, which may be that of a deleted one. */
export function createVolume(
  array: XivArray,
  fields: Pick<Volume, "name" | "pool" | "mib">,
  prefix: "" | "REMOTE_" = "",
) {
  requireNewName(array, "volumes", fields.name, prefix);
  requireRoomFor(array, 1, prefix);
  if (fields.mib > freeMib(fields.pool)) {
    const code = prefix ? "NOT_ENOUGH_SPACE_ON_REMOTE_MACHINE" : "NOT_ENOUGH_SPACE";
    refuse(code, `The pool ${fields.pool.name} has too little free space`);
  }
  let id = FIRST_VOLUME_ID;
  while (array.volumesById.has(id)) id++;
  return addVolume(array, { id, ...fields });
}

export function requireRoomFor(array: XivArray, count: number, prefix = "") {
  if (array.volumes.size + count <= array.limits.volumes) return;
  refuse(
    `${prefix}MAX_VOLUMES_REACHED`,
    `${array.name} can have only ${array.limits.volumes} volumes and snapshots`,
  );
}

/** Changes `mib` of a volume, whose snapshots keep what was there. */
export function store(volume: Volume, image: Image, mib: number) {
  volume.image = image;
  volume.writtenMib += mib;
  if (volume.snapshots.size > 0 || volume.origin) volume.pool.hasGrown = true;
}
