import type { KeptKind, XivArray } from "./model";
import { refuse } from "./refusal";

const NAME_LIMIT = 63;
export const NAME_RULE = "up to 63 letters, digits, inner spaces and _ - . ~";

const RESERVED: (KeptKind | "most-updated")[] = [
  "last-replicated",
  "most-recent",
  "last-consistent",
  "most-updated",
];

export const isLegalName = (name: string) =>
  name.length <= NAME_LIMIT && /^[\w.~-]([\w.~ -]*[\w.~-])?$/.test(name);

export const isReserved = (name: string) => RESERVED.some((kind) => name.startsWith(`${kind}-`));

/** For each kind of object: where it is kept, and the codes for a missing, taken or reserved name. */
const KINDS = {
  pools: { noun: "pool", missing: "POOL_DOES_NOT_EXIST", taken: "POOL_NAME_EXISTS" },
  volumes: {
    noun: "volume",
    missing: "VOLUME_BAD_NAME",
    taken: "VOLUME_EXISTS",
    reserved: "VOLUME_BAD_PREFIX",
  },
  groups: {
    noun: "consistency group",
    missing: "CONS_GROUP_BAD_NAME",
    taken: "CONS_GROUP_NAME_EXISTS",
  },
  snapGroups: {
    noun: "snapshot group",
    missing: "SNAPSHOT_GROUP_BAD_NAME",
    taken: "SNAPSHOT_GROUP_NAME_EXISTS",
    reserved: "SNAPSHOT_GROUP_BAD_PREFIX",
  },
  schedules: { noun: "schedule", missing: "SCHEDULE_DOES_NOT_EXIST", taken: "SCHEDULE_EXISTS" },
};

type Kind = keyof typeof KINDS;
type Named<K extends Kind> = XivArray[K] extends Map<string, infer Value> ? Value : never;

/** `prefix` goes before the code, as in REMOTE_VOLUME_BAD_NAME. */
export function named<K extends Kind>(array: XivArray, kind: K, name: string, prefix = "") {
  const { noun, missing } = KINDS[kind];
  const found = array[kind].get(name) as Named<K> | undefined;
  return found ?? refuse(prefix + missing, `${array.name} has no ${noun} ${name}`);
}

/** What a listing shows: the one that is named, or else all. */
export function listed<K extends Kind>(array: XivArray, kind: K, name: string | undefined) {
  if (name !== undefined) return [named(array, kind, name)];
  return [...array[kind].values()] as Named<K>[];
}

export function requireNewName(array: XivArray, kind: Kind, name: string, prefix = "") {
  const rules = KINDS[kind];
  if (!isLegalName(name)) refuse("ILLEGAL_NAME", `A name has ${NAME_RULE}`);
  if ("reserved" in rules && isReserved(name)) {
    refuse(rules.reserved, "The name has a reserved prefix");
  }
  if (array[kind].has(name)) {
    refuse(prefix + rules.taken, `${array.name} already has a ${rules.noun} ${name}`);
  }
}

export function rename<T extends { name: string }>(all: Map<string, T>, object: T, name: string) {
  all.delete(object.name);
  object.name = name;
  all.set(name, object);
}

/** A name that the array makes up: cut to the limit, and numbered if it is then taken. */
export function freeName(taken: Map<string, unknown>, wanted: string): string {
  let name = wanted.slice(0, NAME_LIMIT);
  for (let number = 1; taken.has(name); number++) {
    name = `${wanted.slice(0, NAME_LIMIT - 6)}_${fiveDigits(number)}`;
  }
  return name;
}

export const fiveDigits = (number: number) => String(number).padStart(5, "0");
