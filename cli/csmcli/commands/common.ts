import { Failure, notOffered } from "@/cli/csmcli/failure";
import { choice } from "@/cli/csmcli/flags";
import type { Operand } from "@/cli/csmcli/parse";
import type { DeviceType } from "@/server/domain/ids";
import { csmcliMessages } from "@/server/domain/messages/csmcli";

export const SESSION: Operand = { name: "session_name", help: "The session." };
export const SESSIONS: Operand = { ...SESSION, help: "One or more sessions.", many: true };

export const notFound = (what: string, id: string) =>
  new Failure("application", csmcliMessages.notFound(what, id));

/** What each -devtype stands for. Those that stand for nothing match nothing in a listing. */
const DEVICE_TYPES_OF = {
  ds: ["DS8000", "DS6000"],
  ds6000: ["DS6000"],
  ds8000: ["DS8000"],
  ess: ["ESS"],
  "storwize-v3500": [],
  "storwize-v3700": [],
  "storwize-v7000": [],
  "storwize-v7000-unified": [],
  svc: [],
  xiv: [],
} satisfies Record<string, DeviceType[]>;

export type Devtype = keyof typeof DEVICE_TYPES_OF;

export const devtypeFlag = (help: string) =>
  choice(Object.keys(DEVICE_TYPES_OF) as Devtype[], help);

export const deviceTypesOf = (devtype: Devtype): DeviceType[] => DEVICE_TYPES_OF[devtype];

export const isOfDevtype = (type: DeviceType, devtype: Devtype | undefined) =>
  devtype === undefined || deviceTypesOf(devtype).includes(type);

export function managedTypesOf(devtype: Devtype): DeviceType[] {
  if (deviceTypesOf(devtype).length > 0) return deviceTypesOf(devtype);
  throw notOffered(`-devtype ${devtype}`, "Lockstep manages only DS8000, DS6000 and ESS systems");
}

/** In UTC and with no comma or blank, so that a script can split the row and sort by it. */
export const timeText = (at: number | null) =>
  at === null ? "n/a" : new Date(at).toISOString().replace(/\.\d+/, "");
