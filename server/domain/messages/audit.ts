import { count } from "@/server/domain/words";
import { message } from "./message";

export const auditMessages = {
  intact: message(
    "IWNL4400I",
    (entries: number, anchor: string) =>
      `The chain of ${count(entries, "entry", "entries")} is unbroken. Keep this anchor somewhere else, to check against later: ${anchor}`,
  ),
  empty: message("IWNL4401I", () => "The event log is empty."),
  anchorHolds: message(
    "IWNL4402I",
    (id: number) => `The entries up to ${id} are as they were when the anchor was taken.`,
  ),
  /** @remedy Check against a newer anchor. */
  anchorPruned: message(
    "IWNL4403W",
    (id: number) => `Entry ${id} is older than the log now is, so that anchor proves nothing.`,
  ),
  exported: message(
    "IWNL4404I",
    (entries: number, file: string) => `Exported ${count(entries, "entry", "entries")} to ${file}.`,
  ),

  /**
   * @remedy Compare the log with a backup or an export, and find out who can write to the database.
   */
  altered: message(
    "IWNL4420E",
    (id: number) => `The chain breaks at entry ${id}, which is not as it was written.`,
  ),
  /**
   * @remedy Compare the log with a backup or an export, and find out who can write to the database.
   */
  missing: message("IWNL4421E", (id: number) => `The chain breaks at entry ${id}, which is gone.`),
  /**
   * @remedy Compare the log with a backup or an export, and find out who can write to the database.
   */
  unlinked: message(
    "IWNL4422E",
    (id: number) =>
      `The chain breaks at entry ${id}: it, or the entry before it, has been replaced.`,
  ),
  /**
   * @remedy Check that the anchor is this server's. If so, find out who can write to the database.
   */
  rewritten: message(
    "IWNL4423E",
    (id: number) => `Entry ${id} does not match the anchor: the log was rewritten at or before it.`,
  ),
};
