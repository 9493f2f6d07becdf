import type { LssId, SystemId } from "@/server/domain/ids";
import { message, refusal } from "@/server/domain/messages/message";
import type { Role } from "@/server/domain/roles";
import { listed } from "@/server/domain/words";

const write = (number: number) => `write ${number.toLocaleString("en-US")}`;

export const linkName = ([one, other]: [SystemId, SystemId], lss?: LssId) =>
  `link between ${lss ?? one} and ${other}`;

export const labMessages = {
  cut: message("IWNL9001I", (link: string) => `The Lab cut the ${link}.`),
  limited: message(
    "IWNL9002I",
    (link: string, mibPerSecond: number) => `The Lab limited the ${link} to ${mibPerSecond} MiB/s.`,
  ),
  siteFailed: message("IWNL9003I", (site: string) => `The Lab took the power from site ${site}.`),
  systemFailed: message("IWNL9004I", (id: SystemId) => `The Lab took the power from ${id}.`),
  memberFailed: message(
    "IWNL9016I",
    (host: string, member: string) => `The Lab made ${member} of ${host} unable to swap.`,
  ),
  muted: message("IWNL9005I", (id: SystemId) => `The Lab muted the management of ${id}.`),
  trapsDropped: message("IWNL9006I", () => "The Lab began to drop every SNMP trap."),
  healed: message(
    "IWNL9007I",
    () => "The Lab ended every fault. Sessions and applications that stopped need starting again.",
  ),
  started: message(
    "IWNL9008I",
    (session: string, role: Role) => `The Lab started an application on ${role} of ${session}.`,
  ),
  stopped: message(
    "IWNL9009I",
    (session: string) => `The Lab stopped the application of ${session}.`,
  ),
  consistent: message("IWNL9010I", (session: string, copy: string, at: number, latest: number) => {
    const lag = at < latest ? `The application had reached ${write(latest)}.` : "It lacks nothing.";
    return `${copy} of ${session} is consistent at ${write(at)}. ${lag}`;
  }),
  /** @remedy Do not recover from this copy. Give Start to make it consistent again. */
  inconsistent: message(
    "IWNL9011W",
    (session: string, copy: string, why: string) =>
      `${copy} of ${session} is inconsistent: ${why}.`,
  ),
  blank: message(
    "IWNL9012I",
    (session: string, copy: string) => `${copy} of ${session} holds no writes to check.`,
  ),

  noSimulator: refusal(
    "IWNL9020E",
    "failed",
    () => "The simulator is not running. Restart the demo, or use lockstep sim start.",
  ),
  /**
   * @cause The simulator refused what the Lab asked of it. The message says why.
   * @remedy Put that right, and try again.
   */
  refused: refusal("IWNL9021E", "invalid", (reason: string) => reason),
  /** @remedy Add some first. */
  noCopySets: refusal(
    "IWNL9022E",
    "conflict",
    (session: string) => `Session ${session} has no copy sets.`,
  ),
  /** @remedy Create a snapshot first. */
  noSnapshots: refusal(
    "IWNL9024E",
    "conflict",
    (session: string) => `Session ${session} has no snapshot group to check.`,
  ),
  /** @remedy Use one of those roles. */
  noSuchRole: refusal(
    "IWNL9023E",
    "invalid",
    (session: string, role: Role, roles: readonly Role[]) =>
      `Session ${session} has no role ${role}. It has ${listed(roles, roles.length)}.`,
  ),
};
