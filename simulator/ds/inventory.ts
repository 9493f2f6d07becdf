import { BLANK } from "@/simulator/data/image";
import type { Member } from "@/simulator/family";
import { hex } from "@/simulator/hex";
import { draw } from "@/simulator/random";
import type { System } from "@/simulator/system";
import { MODELS, type DsEntry, type VolumesEntry } from "./estate";
import type { DsArray, DsState, Lss, Volume } from "./model";

export const FB_TRACK_BYTES = 65_536;
export const TRACKS_PER_CYLINDER = 15;
const CYLINDER_BYTES = 849_960;

/** Every array has these ports. A port reaches those of other arrays on its own fabric. */
export const FABRICS = [
  ["I0010", "I0110"],
  ["I0230", "I0330"],
];

export const identify = ({ type, serial }: DsEntry) =>
  `${MODELS[type].name}:BOX:${MODELS[type].machine}.${serial}`;

export const clockOf = (array: DsArray, time = Date.now()) => time + array.clockOffsetMs;

export function buildArrays(
  entries: Member<DsEntry>[],
  { holdSeconds, seed }: { holdSeconds?: number; seed: number },
): DsState {
  const arrays = entries.map(({ entry, system }) => buildArray(entry, system, holdSeconds, seed));
  const volumes = arrays.flatMap((array) => [...array.volumes.values()]);
  return {
    arrays,
    volumes: new Map(volumes.map((volume) => [volume.id, volume])),
    paths: new Set(),
    masters: new Set(),
    copying: new Set(),
    flashing: new Set(),
    holds: new Set(),
    holdHistory: [],
    fullCopies: 0,
    lastSequence: 0,
    traps: [],
    unreported: new Map(),
  };
}

function buildArray(entry: DsEntry, system: System, holdSeconds: number | undefined, seed: number) {
  const { type, serial } = entry;
  const { machine, plant } = MODELS[type];
  const array: DsArray = {
    system,
    type,
    serial,
    image: `IBM.${machine}-${plant}${serial}`,
    wwnn: `5005076${hex(draw(0, system.id) % 16 ** 9, 9)}`,
    clockOffsetMs: (60 + (draw(seed, `${system.id} clock`) % 3600)) * 1000,
    lsss: new Map(),
    volumes: new Map(),
    subordinateTo: new Map(),
  };
  for (const group of entry.volumes.toSorted((a, b) => a.ids.first - b.ids.first)) {
    for (let number = group.ids.first; number <= group.ids.last; number++) {
      const lss = array.lsss.get(number >> 8) ?? addLss(array, number >> 8, group, holdSeconds);
      lss.volumeCount++;
      array.volumes.set(number, newVolume(lss, number, group));
    }
  }
  return array;
}

function addLss(array: DsArray, number: number, { format }: VolumesEntry, holdSeconds?: number) {
  const lss: Lss = {
    array,
    system: array.system,
    id: `${array.system.id.replace(":BOX", "")}:LSS:${hex(number, 2)}`,
    number,
    format,
    volumeCount: 0,
    holdSeconds: holdSeconds ?? (array.type === "ds8000" && format === "FB" ? 60 : 120),
    consistencyGroup: false,
    paths: new Map(),
  };
  array.lsss.set(number, lss);
  return lss;
}

export function tracksOf({ format, gib }: Pick<VolumesEntry, "format" | "gib">) {
  const bytes = gib * 2 ** 30;
  return format === "FB"
    ? Math.round(bytes / FB_TRACK_BYTES)
    : Math.round(bytes / CYLINDER_BYTES) * TRACKS_PER_CYLINDER;
}

function newVolume(lss: Lss, number: number, group: VolumesEntry): Volume {
  return {
    lss,
    id: `${lss.system.id.replace(":BOX", "")}:VOL:${hex(number, 4)}`,
    number,
    namePrefix: group.name,
    tracks: tracksOf(group),
    allocation: group.spaceEfficient === true ? "ESE" : group.spaceEfficient || "Standard",
    online: group.online,
    reserved: group.reserved,
    image: BLANK,
    primaries: [],
    secondary: undefined,
    flashes: [],
    flashedFrom: undefined,
  };
}
