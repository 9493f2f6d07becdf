import type { SystemId } from "@/server/domain/ids";
import { count, listed } from "@/server/domain/words";
import { message, refusal } from "./message";

const sessionsNamed = (names: string[]) =>
  `${names.length > 1 ? "sessions" : "session"} ${listed(names)}`;

export const hostMessages = {
  added: message("IWNL1401I", (address: string) => `The host at ${address} was added.`),
  changed: message("IWNL1402I", (address: string) => `The host at ${address} was changed.`),
  removed: message("IWNL1403I", (address: string) => `The host at ${address} was removed.`),
  /** @remedy Put right the problem. Lockstep keeps trying. */
  notConnected: message(
    "IWNL1404W",
    (address: string, problem: string) => `The host at ${address} is not connected. ${problem}`,
  ),
  /** @remedy Take the volumes offline on that host. */
  dissociated: message(
    "IWNL1405W",
    (host: string, session: string) =>
      `${host} is no longer associated with session ${session}. It will not follow a swap, so it must not use the session's volumes.`,
  ),
  /** @remedy Check on that host that it no longer uses the session's volumes. */
  notUnloaded: message(
    "IWNL1406W",
    (host: string, session: string) =>
      `${host} did not answer, and may still have the configuration of session ${session} loaded.`,
  ),
  noCredentials: message(
    "IWNL1407E",
    () => "Lockstep has no user name and password for it. Give them under Hosts, or with chhost.",
  ),

  /** @remedy Check the address and port with lshost. */
  notFound: refusal("IWNL1410E", "not-found", () => "There is no such host."),
  /** @remedy Use chhost to change it. */
  alreadyAdded: refusal(
    "IWNL1411E",
    "conflict",
    (address: string) => `The host at ${address} has already been added.`,
  ),
  inUse: refusal(
    "IWNL1412E",
    "conflict",
    (host: string, sessions: string[]) =>
      `${host} is used by ${sessionsNamed(sessions)}, and would not follow a swap once removed. Remove the association first, or confirm that it goes too.`,
  ),
  swapping: refusal(
    "IWNL1413E",
    "conflict",
    (host: string, session: string) =>
      `${host} is being swapped by session ${session}. Try again when that has ended.`,
  ),
  /** @remedy lshost lists each host's sessions. */
  notAssociated: refusal(
    "IWNL1414E",
    "not-found",
    (host: string, session: string) => `${host} is not associated with session ${session}.`,
  ),
  /** @cause The host's address or user was changed, and no password came with that. */
  passwordNeeded: refusal(
    "IWNL1415E",
    "invalid",
    () => "Enter the password. The saved one is not sent to another address or for another user.",
  ),
  /** @cause Only one of the two was given. */
  halfCredentials: refusal("IWNL1416E", "invalid", () => "Give both a user name and a password."),
  anotherHost: refusal(
    "IWNL1417E",
    "conflict",
    (address: string, found: string, host: string) =>
      `${address} is ${found}, not ${host}, which sessions are using. Add it as a host of its own.`,
  ),

  systemAdded: message(
    "IWNH1619I",
    (system: SystemId, volumes: number) =>
      `The z/OS connection to ${system} was added. Hosts report ${count(volumes, "volume")} on it.`,
  ),
  systemRemoved: message(
    "IWNH1614I",
    (system: SystemId) => `The z/OS connection to ${system} was removed.`,
  ),
  /** @remedy Add that connection with addmc or adddevice. */
  noCommands: message(
    "IWNL1420W",
    (system: SystemId) =>
      `Lockstep's agent carries no array commands, so sessions can use ${system} only once it also has an HMC or direct connection.`,
  ),
  /** @remedy Check the ID, and that lshost shows the z/OS host as Connected. */
  notReported: refusal(
    "IWNL1421E",
    "not-found",
    (system: SystemId) =>
      `No connected z/OS host reports a volume on ${system}. lsstorcandidate lists the systems that they do report.`,
  ),
  /** @remedy None is needed. */
  systemAlreadyAdded: refusal(
    "IWNL1422E",
    "conflict",
    (system: SystemId) => `${system} already has a z/OS connection.`,
  ),
  /** @remedy Check the ID with lsdevice. rmdevice and rmmc remove other connections. */
  noZosConnection: refusal(
    "IWNL1423E",
    "not-found",
    (system: SystemId) => `${system} has no z/OS connection.`,
  ),
};
