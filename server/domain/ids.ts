/** Element IDs as TPC-R spells them. Once parsed they are upper case, and compare as plain text. */
import { hex } from "./words";

/** DS8000:BOX:2107.AAA11, SVC:CLUSTER:NORTH or XIV:BOX:7800001 */
export type SystemId = string;
/** DS8000:2107.AAA11:LSS:10 */
export type LssId = string;
/** An LSS, an I/O group (SVC:IOGROUP:NORTH:0) or a pool (XIV:POOL:7800001:1001). */
export type ContainerId = string;
/** DS8000:2107.AAA11:VOL:1000, SVC:VOL:NORTH:7 or XIV:VOL:7800001:100001 */
export type VolumeId = string;
/** Any of the above. */
export type ElementId = string;

export const FAMILIES = ["ds", "svc", "xiv"] as const;
export type Family = (typeof FAMILIES)[number];

const MACHINE_TYPES = { DS8000: "2107", DS6000: "1750", ESS: "2105" } as const;
export type DsType = keyof typeof MACHINE_TYPES;

export const DEVICE_TYPES = {
  DS8000: { family: "ds" },
  DS6000: { family: "ds" },
  ESS: { family: "ds" },
  SVC: { family: "svc" },
  "STORWIZE-V7000": { family: "svc" },
  "STORWIZE-V7000-UNIFIED": { family: "svc" },
  "STORWIZE-V3500": { family: "svc" },
  "STORWIZE-V3700": { family: "svc" },
  XIV: { family: "xiv" },
} as const satisfies Record<string, { family: Family }>;

export type DeviceType = keyof typeof DEVICE_TYPES;

export const deviceTypesOf = (family: Family) =>
  (Object.keys(DEVICE_TYPES) as DeviceType[]).filter(
    (type) => DEVICE_TYPES[type].family === family,
  );

const MACHINES = Object.entries(MACHINE_TYPES);
const anyDs = (between: string) =>
  `(?:${MACHINES.map(([type, machine]) => type + between + machine).join("|")})\\.[0-9A-Z]{5}`;
const ANY_SVC = `(?:${deviceTypesOf("svc").join("|")})`;
/** A system's ID ends with it, and would lose a last blank when it is read again. */
const CLUSTER = "[\\w .-]{0,62}[\\w.-]";
const XIV_SERIAL = "[0-9A-Z]{1,10}";
const NUMBER = "(?:0|[1-9]\\d{0,19})";
/** What an SVC or XIV volume's number or name follows. */
const VOLUME_PREFIX = `(?:${ANY_SVC}:VOL:${CLUSTER}|XIV:VOL:${XIV_SERIAL})`;

function parser(patterns: string[], ignoredEnding = "") {
  const expression = new RegExp(`^(${patterns.join("|")})${ignoredEnding}$`, "i");
  return (text: string) => expression.exec(text.trim())?.[1]?.toUpperCase();
}

export const parseSystemId = parser([
  anyDs(":BOX:"),
  `${ANY_SVC}:CLUSTER:${CLUSTER}`,
  `XIV:BOX:${XIV_SERIAL}`,
]);
const LSS = `${anyDs(":")}:LSS:[0-9A-F]{2}`;
export const parseLssId = parser([LSS]);
export const parseContainerId = parser([
  LSS,
  `${ANY_SVC}:IOGROUP:${CLUSTER}:${NUMBER}`,
  `XIV:POOL:${XIV_SERIAL}:${NUMBER}`,
]);
/** TPC-R prints a volume's name in brackets after its ID, and people paste that. */
export const parseVolumeId = parser(
  [`${anyDs(":")}:VOL:[0-9A-F]{4}`, `${VOLUME_PREFIX}:${NUMBER}`],
  "(?:\\(.*\\))?",
);

const NAMED_VOLUME = new RegExp(`^(${VOLUME_PREFIX}):(.+)$`, "i");

/** An SVC or XIV volume that is given by its name, which keeps its case. */
export function parseVolumeName(text: string): { system: SystemId; name: string } | undefined {
  const [, prefix, name] = NAMED_VOLUME.exec(text.trim()) ?? [];
  return prefix && name ? { system: systemOf(`${prefix.toUpperCase()}:0`), name } : undefined;
}

export const deviceTypeOf = (id: ElementId) => id.slice(0, id.indexOf(":")) as DeviceType;

const FOREIGN = "OTHER";

/** A DS system's peer of no known type. It is listed like a DS system, and can never be added. */
export const foreignSystem = (name: string): SystemId => `${FOREIGN}:BOX:${name}`;

const hasDsIds = (type: string) => type in MACHINE_TYPES || type === FOREIGN;

export function familyOf(id: ElementId): Family {
  const type = deviceTypeOf(id);
  return hasDsIds(type) ? "ds" : DEVICE_TYPES[type].family;
}

const SYSTEM_WORDS: Record<Family, string> = { ds: "BOX", svc: "CLUSTER", xiv: "BOX" };

const isDs = (type: DeviceType): type is DsType => type in MACHINE_TYPES;

/** `serial` is a cluster's name, where that is what identifies it. */
export function systemId(type: DeviceType, serial: string): SystemId {
  const machine = isDs(type) ? `${MACHINE_TYPES[type]}.` : "";
  return `${type}:${SYSTEM_WORDS[DEVICE_TYPES[type].family]}:${machine}${serial.toUpperCase()}`;
}

/** DS IDs name the kind of element after the system, and the others before it. */
function elementId(system: SystemId, kind: string, number: string) {
  const type = deviceTypeOf(system);
  const serial = numberOf(system);
  return hasDsIds(type)
    ? `${type}:${serial}:${kind}:${number}`
    : `${type}:${kind}:${serial}:${number}`;
}

export const lssId = (system: SystemId, number: string): LssId => elementId(system, "LSS", number);

const CONTAINER_WORDS: Record<Family, string> = { ds: "LSS", svc: "IOGROUP", xiv: "POOL" };

export const containerId = (system: SystemId, number: string): ContainerId =>
  elementId(system, CONTAINER_WORDS[familyOf(system)], number);

export const volumeId = (system: SystemId, number: string): VolumeId =>
  elementId(system, "VOL", number);

/** The number that ends an ID. It is hexadecimal on DS systems. */
export const numberOf = (id: ElementId): string => id.slice(id.lastIndexOf(":") + 1);

/** For DS volumes only. */
export const lssOf = (volume: VolumeId): LssId =>
  `${volume.slice(0, -":VOL:0000".length)}:LSS:${volume.slice(-4, -2)}`;

/** The DS volume `steps` further on. Undefined past the end of its LSS. */
export function volumeAfter(volume: VolumeId, steps: number): VolumeId | undefined {
  const number = parseInt(volume.slice(-2), 16) + steps;
  if (number > 0xff) return undefined;
  return volume.slice(0, -2) + hex(number, 2);
}

/** The system of a volume or a container. */
export function systemOf(id: ElementId): SystemId {
  const type = deviceTypeOf(id);
  const second = id.indexOf(":", type.length + 1);
  if (hasDsIds(type)) return `${type}:BOX${id.slice(type.length, second)}`;
  return systemId(type, id.slice(second + 1, id.lastIndexOf(":")));
}

export const deviceTypeOfMachine = (machineType: string) =>
  MACHINES.find(([, machine]) => machine === machineType)?.[0] as DsType | undefined;
