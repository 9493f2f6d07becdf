import { count, listed } from "@/server/domain/words";
import { message, refusal } from "./message";

export const scriptMessages = {
  exported: message(
    "IWNL4721I",
    (sessions: number, copySets: number) =>
      `The script makes ${count(sessions, "session")} with ${count(copySets, "copy set")}.`,
  ),
  /** @remedy Remove those copy sets, and add them again with volumes that exist. */
  leftOut: message(
    "IWNL4722W",
    (session: string, h1s: string[]) =>
      `The script leaves out ${count(h1s.length, "copy set")} of session ${session} whose volumes are lost: ${listed(h1s)}.`,
  ),
  /** @remedy Correct that mapping, or leave it out. */
  badMapping: refusal(
    "IWNL4723E",
    "invalid",
    (from: string, to: string, why: string) => `${from} cannot be mapped to ${to}: ${why}.`,
  ),
};
