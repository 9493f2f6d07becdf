/** XIV's rules for names. */
import { snapshotMessages } from "@/server/domain/messages/snapshots";

export const MAX_GROUP_NAME_LENGTH = 63;
/** TPC-R's limit for a session on XIV. */
export const MAX_SESSION_NAME_LENGTH = 58;
/** Mirrors name their own snapshots so. */
const RESERVED = ["last-replicated-", "most-recent-", "last-consistent-", "most-updated-"];
const NUMBERED = ".snap_group_";
const DIGITS = 5;

export const isMirrorName = (name: string) => RESERVED.some((prefix) => name.startsWith(prefix));

/** Nobody chose the name. */
export const isNumberedName = (name: string) => /\.snap_group_\d+$/.test(name);

/** SESSION.snap_group_00001, or the next after the highest that is taken. */
export function nextNumberedName(session: string, taken: string[]): string {
  const room = MAX_GROUP_NAME_LENGTH - NUMBERED.length - DIGITS;
  const strangers = isMirrorName(session.toLowerCase()) ? /[^\w.]/g : /[^\w.-]/g;
  const prefix = session.replace(strangers, "_").slice(0, room) + NUMBERED;
  const numbers = taken
    .filter((name) => name.startsWith(prefix))
    .map((name) => name.slice(prefix.length))
    .filter((ending) => /^\d{1,15}$/.test(ending));
  return prefix + String(Math.max(0, ...numbers.map(Number)) + 1).padStart(DIGITS, "0");
}

export const GROUP_NAME_RULE = `Up to ${MAX_GROUP_NAME_LENGTH} letters, digits, inner spaces and _ - . ~`;

function faultIn(name: string): string | undefined {
  const [stranger] = /[^\w.~ -]/u.exec(name) ?? [];
  const reserved = RESERVED.find((prefix) => name.toLowerCase().startsWith(prefix));
  if (name === "") return "It is empty.";
  if (stranger)
    return `It has ${JSON.stringify(stranger)}. Use letters, digits, spaces and _ - . ~ only.`;
  if (name.length > MAX_GROUP_NAME_LENGTH)
    return `It has ${name.length} characters, and XIV takes ${MAX_GROUP_NAME_LENGTH}.`;
  if (name !== name.trim()) return "It starts or ends with a space.";
  return reserved && `XIV keeps names that start with ${reserved} for its mirrors.`;
}

export function checkGroupName(name: string | undefined): void {
  const fault = name !== undefined && faultIn(name);
  if (fault) throw snapshotMessages.badName(fault).at("newName");
}

export function checkXivSessionName({ length }: string): void {
  if (length <= MAX_SESSION_NAME_LENGTH) return;
  throw snapshotMessages.sessionNameTooLong(length, MAX_SESSION_NAME_LENGTH).at("name");
}
