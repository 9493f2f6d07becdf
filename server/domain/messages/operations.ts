import { count, listed } from "@/server/domain/words";
import { message, refusal } from "./message";

const STILL_GUARDING = "Lockstep still watches the arrays, and freezes a mirror that fails.";

export const operationsMessages = {
  logPackageMade: message("IWNR1198I", (file: string) => `The log package was written to ${file}.`),
  tracingOn: message(
    "IWNL5401I",
    (minutes: number, file: string) =>
      `Array traffic is traced to ${file} for ${count(minutes, "minute")}.`,
  ),
  tracingOff: message("IWNL5402I", () => "Array traffic is not being traced."),
  trafficSaved: message(
    "IWNL5403I",
    (sessions: string[], file: string) =>
      `The array traffic around the suspension of ${listed(sessions)} was saved in ${file}.`,
  ),
  downloaded: message("IWNL5404I", (name: string) => `${name} was downloaded.`),
  /**
   * @cause The database has been lost, or the disk full, for 15 seconds. The message says which.
   * @remedy Bring the database back, or free some space. Do not restart the server before that.
   */
  storeLost: message("IWNL5405E", (problem: string) => problem),
  storeBack: message("IWNL5406I", () => "The database and its disk are working again."),
  /** @remedy Bring the database back, or free some space. */
  notYetSaved: message(
    "IWNL5407W",
    () =>
      "The command ran on the arrays, but cannot be saved yet. Do not restart the server until the database is working again.",
  ),

  diskFull: refusal(
    "IWNL5420E",
    "unavailable",
    () =>
      `The disk is full, so nothing can be saved. Free some space, and try again. ${STILL_GUARDING}`,
  ),
  diskFailed: refusal(
    "IWNL5421E",
    "unavailable",
    () =>
      `The database cannot be read or written. Check its disk for space and errors, and try again. ${STILL_GUARDING}`,
  ),
  databaseLost: refusal(
    "IWNL5422E",
    "unavailable",
    () => `The database is not answering. Try again once it is back. ${STILL_GUARDING}`,
  ),
  /** @remedy List the files again: it may have been deleted. */
  noSuchFile: refusal("IWNL5423E", "not-found", (name: string) => `There is no file ${name}.`),
  /** @cause A request for metrics had no token, or a wrong one. */
  wrongMetricsToken: refusal(
    "IWNL5424E",
    "unauthenticated",
    () => "Send the token in the data folder's metrics.token as a bearer token.",
  ),
};
