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
  anchorPruned: message(
    "IWNL4403W",
    (id: number) => `Entry ${id} is older than the log now is, so that anchor proves nothing.`,
  ),
  exported: message(
    "IWNL4404I",
    (entries: number, file: string) => `Exported ${count(entries, "entry", "entries")} to ${file}.`,
  ),

  altered: message(
    "IWNL4420E",
    (id: number) => `The chain breaks at entry ${id}, which is not as it was written.`,
  ),
  missing: message("IWNL4421E", (id: number) => `The chain breaks at entry ${id}, which is gone.`),
  unlinked: message(
    "IWNL4422E",
    (id: number) =>
      `The chain breaks at entry ${id}: it, or the entry before it, has been replaced.`,
  ),
  rewritten: message(
    "IWNL4423E",
    (id: number) => `Entry ${id} does not match the anchor: the log was rewritten at or before it.`,
  ),
};
