import { count, listed } from "@/server/domain/words";
import { message, refusal } from "./message";

export const discoveryMessages = {
  takenOver: message(
    "IWNL4711I",
    (session: string, copySets: number, what: string[]) =>
      `Session ${session} has taken over ${count(copySets, "copy set")} from ${listed(what)}. Nothing was copied anew.`,
  ),
  /** @remedy Answer y to take them over. */
  confirm: message("IWNL4712W", (consequences: string) => `${consequences} Continue?`),
  /** @remedy Test the connection to each of those systems. */
  unheard: message(
    "IWNL4713W",
    (systems: string[]) => `No answer from ${listed(systems)}, so replication there is not listed.`,
  ),
  /** @remedy Take the present ID from lsrepl. */
  notFound: refusal(
    "IWNL4714E",
    "not-found",
    (id: string) =>
      `No replication outside a session has the ID ${id}. An ID changes with its pairs, so list them again.`,
  ),
  /** @remedy Put right what it names, and try again. */
  cannotTakeOver: refusal(
    "IWNL4715E",
    "conflict",
    (what: string, why: string) => `Lockstep cannot take over ${what}. ${why}`,
  ),
  /** @remedy Choose one of those types. */
  otherType: refusal(
    "IWNL4716E",
    "invalid",
    (type: string, offered: readonly string[]) =>
      `These pairs do not make a session of type ${type}. They fit ${listed(offered)}.`,
  ),
};
