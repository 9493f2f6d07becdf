/** Changes that no array command could make, for the simulator's own verbs. */
import { tear } from "@/simulator/data/image";
import { BadInput } from "@/simulator/errors";
import { release } from "./holds";
import { tracksOf } from "./inventory";
import type { Ds, DsArray } from "./model";

export function requireLss(array: DsArray, text: string): number {
  const lss = /^[0-9A-F]{2}$/.test(text) ? array.lsss.get(parseInt(text, 16)) : undefined;
  if (!lss) throw new BadInput(`${array.system.id} has no LSS ${text}.`);
  return lss.number;
}

/** Gives one journal a sequence number that no other has, and spoils its data. */
export function corruptJournal(ds: Ds, id: string) {
  const volume = ds.volumes.get(id);
  const journal = volume?.flashedFrom ?? volume?.flashes.find(({ record }) => record);
  if (!journal?.record) throw new BadInput(`${id} is not a journal or the source of one.`);
  journal.sequence = ++ds.lastSequence;
  journal.previous = undefined;
  journal.target.image = tear(journal.target.image);
}

/** An array changes no volume that is in a pair or a FlashCopy. */
function freeVolume(ds: Ds, id: string) {
  const volume = ds.volumes.get(id);
  if (!volume) throw new BadInput(`There is no DS volume ${id}.`);
  const { primaries, secondary, flashes, flashedFrom } = volume;
  if (primaries[0] ?? secondary ?? flashes[0] ?? flashedFrom) {
    throw new BadInput(`${id} is in a pair or a FlashCopy.`);
  }
  return volume;
}

export function resizeVolume(ds: Ds, id: string, gib: number) {
  const volume = freeVolume(ds, id);
  volume.tracks = tracksOf({ format: volume.lss.format, gib });
}

export function deleteVolume(ds: Ds, id: string) {
  const { lss, number } = freeVolume(ds, id);
  ds.volumes.delete(id);
  lss.array.volumes.delete(number);
  lss.volumeCount--;
}

export function setHoldTime(ds: Ds, seconds: number) {
  for (const array of ds.arrays) for (const lss of array.lsss.values()) lss.holdSeconds = seconds;
}

/** Removes every pair, FlashCopy, session, master and path. The volumes keep their data. */
export function clearObjects(ds: Ds) {
  for (const hold of ds.holds) release(ds, hold);
  for (const objects of [ds.paths, ds.masters, ds.copying, ds.flashing, ds.unreported]) {
    objects.clear();
  }
  for (const volume of ds.volumes.values()) {
    volume.primaries = [];
    volume.flashes = [];
    volume.secondary = volume.flashedFrom = undefined;
  }
  for (const array of ds.arrays) {
    array.subordinateTo.clear();
    for (const lss of array.lsss.values()) {
      lss.paths.clear();
      lss.session = undefined;
      lss.consistencyGroup = false;
    }
  }
}
