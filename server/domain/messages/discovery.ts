import { count, listed } from "@/server/domain/words";
import { message, refusal } from "./message";

export const discoveryMessages = {
  takenOver: message(
    "IWNL4711I",
    (session: string, copySets: number, what: string[]) =>
      `Session ${session} has taken over ${count(copySets, "copy set")} from ${listed(what)}. Nothing was copied anew.`,
  ),
  confirm: message("IWNL4712W", (consequences: string) => `${consequences} Continue?`),
  unheard: message(
    "IWNL4713W",
    (systems: string[]) => `No answer from ${listed(systems)}, so replication there is not listed.`,
  ),
  notFound: refusal(
    "IWNL4714E",
    "not-found",
    (id: string) =>
      `No replication outside a session has the ID ${id}. An ID changes with its pairs, so list them again.`,
  ),
  cannotTakeOver: refusal(
    "IWNL4715E",
    "conflict",
    (what: string, why: string) => `Lockstep cannot take over ${what}. ${why}`,
  ),
  otherType: refusal(
    "IWNL4716E",
    "invalid",
    (type: string, offered: readonly string[]) =>
      `These pairs do not make a session of type ${type}. They fit ${listed(offered)}.`,
  ),
};
