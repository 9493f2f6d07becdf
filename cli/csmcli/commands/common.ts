import type { Call } from "@/cli/csmcli/command";
import { Failure, missing } from "@/cli/csmcli/failure";
import { choice, wholeNumber } from "@/cli/csmcli/flags";
import type { Operand } from "@/cli/csmcli/parse";
import { DEVICE_TYPES, type DeviceType } from "@/server/domain/ids";
import { csmcliMessages } from "@/server/domain/messages/csmcli";

export const SESSION: Operand = { name: "session_name", help: "The session." };
export const SESSIONS: Operand = { ...SESSION, help: "One or more sessions.", many: true };

export const notFound = (what: string, id: string) =>
  new Failure("application", csmcliMessages.notFound(what, id));

/** For a command whose every flag is optional. */
export function requireChange({ name, flags }: Pick<Call, "name" | "flags">): void {
  if (Object.keys(flags).length === 0) throw missing(name, "something to change");
}

/** An argument that is the number of a request or a run. */
export function numberIn(arg: string, { name }: Operand) {
  const id = wholeNumber(1, 2 ** 31 - 1).parse(arg);
  if (id === undefined) throw new Failure("syntax", csmcliMessages.notANumber(name, arg));
  return id;
}

/** What each -devtype stands for. */
const DEVICE_TYPES_OF = {
  ds: ["DS8000", "DS6000"],
  ds6000: ["DS6000"],
  ds8000: ["DS8000"],
  ess: ["ESS"],
  "storwize-v3500": ["STORWIZE-V3500"],
  "storwize-v3700": ["STORWIZE-V3700"],
  "storwize-v7000": ["STORWIZE-V7000"],
  "storwize-v7000-unified": ["STORWIZE-V7000-UNIFIED"],
  svc: ["SVC"],
  xiv: ["XIV"],
} satisfies Record<string, [DeviceType, ...DeviceType[]]>;

export type Devtype = keyof typeof DEVICE_TYPES_OF;

export const devtypeFlag = (help: string) =>
  choice(Object.keys(DEVICE_TYPES_OF) as Devtype[], help);

export const isOfDevtype = (type: DeviceType, devtype: Devtype | undefined) =>
  devtype === undefined || deviceTypesOf(devtype).includes(type);

/** TPC-R counts a V7000 Unified as a V7000. */
export const deviceTypesOf = (devtype: Devtype): DeviceType[] => [
  ...DEVICE_TYPES_OF[devtype],
  ...(devtype === "storwize-v7000" ? DEVICE_TYPES_OF["storwize-v7000-unified"] : []),
];

export const familyOfDevtype = (devtype: Devtype) =>
  DEVICE_TYPES[DEVICE_TYPES_OF[devtype][0]].family;

/** As TPC-R's listings spell it. */
export const deviceTypeText = (type: DeviceType) => type.replace("UNIFIED", "Unified");

export const VOLUME_BY_NAME = "An SVC or XIV volume can be given by name: SVC:VOL:NORTH:db_data.";

/** In UTC and with no comma or blank, so that a script can split the row and sort by it. */
export const timeText = (at: number | null) =>
  at === null ? "n/a" : new Date(at).toISOString().replace(/\.\d+/, "");
