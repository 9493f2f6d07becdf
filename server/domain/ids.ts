/** Element IDs as TPC-R spells them. Once parsed they are upper case, and compare as plain text. */

/** DS8000:BOX:2107.AAA11 */
export type SystemId = string;
/** DS8000:2107.AAA11:LSS:10 */
export type LssId = string;
/** DS8000:2107.AAA11:VOL:1000 */
export type VolumeId = string;

export type Family = "ds";

export const DEVICE_TYPES = {
  DS8000: { family: "ds", machineType: "2107" },
  DS6000: { family: "ds", machineType: "1750" },
  ESS: { family: "ds", machineType: "2105" },
} as const satisfies Record<string, { family: Family; machineType: string }>;

export type DeviceType = keyof typeof DEVICE_TYPES;

const DEVICES = Object.entries(DEVICE_TYPES);
const SERIAL = "[0-9A-Z]{5}";
const anyDevice = (between: string) =>
  DEVICES.map(([type, { machineType }]) => `${type}${between}${machineType}`).join("|");

function parser(pattern: string) {
  const expression = new RegExp(`^${pattern}$`, "i");
  return (text: string): string | undefined => {
    const id = text.trim();
    return expression.test(id) ? id.toUpperCase() : undefined;
  };
}

export const parseSystemId = parser(`(?:${anyDevice(":BOX:")})\\.${SERIAL}`);
export const parseLssId = parser(`(?:${anyDevice(":")})\\.${SERIAL}:LSS:[0-9A-F]{2}`);
export const parseVolumeId = parser(`(?:${anyDevice(":")})\\.${SERIAL}:VOL:[0-9A-F]{4}`);

export const systemId = (type: DeviceType, serial: string): SystemId =>
  `${type}:BOX:${DEVICE_TYPES[type].machineType}.${serial}`;

export const lssId = (system: SystemId, number: string): LssId =>
  `${system.replace(":BOX:", ":")}:LSS:${number}`;

export const volumeId = (system: SystemId, number: string): VolumeId =>
  `${system.replace(":BOX:", ":")}:VOL:${number}`;

/** The hexadecimal number that ends a volume or LSS ID. */
export const numberOf = (id: VolumeId | LssId): string => id.slice(id.lastIndexOf(":") + 1);

export const lssOf = (volume: VolumeId): LssId =>
  `${volume.slice(0, -":VOL:0000".length)}:LSS:${volume.slice(-4, -2)}`;

export function systemOf(id: VolumeId | LssId): SystemId {
  const typeEnd = id.indexOf(":");
  return `${id.slice(0, typeEnd)}:BOX${id.slice(typeEnd, id.indexOf(":", typeEnd + 1))}`;
}

export const deviceTypeOf = (id: SystemId | VolumeId | LssId) =>
  id.slice(0, id.indexOf(":")) as DeviceType;

export const deviceTypeOfMachine = (machineType: string) =>
  DEVICES.find(([, device]) => device.machineType === machineType)?.[0] as DeviceType | undefined;
