import { count } from "@/server/domain/words";
import { refusal } from "./message";

/** Why a file could not be read at all, whatever it was meant to hold. */
export const fileMessages = {
  /** @remedy Check that it is the right file, and that its transfer finished. */
  empty: refusal("IWNL2100E", "invalid", () => "The file is empty."),
  tooLarge: refusal(
    "IWNL2101E",
    "invalid",
    (mebibytes: number) => `The file is larger than ${mebibytes} MiB. Split it into smaller files.`,
  ),
  tooManyRows: refusal(
    "IWNL2102E",
    "invalid",
    (rows: number) => `The file has more than ${count(rows, "row")}. Split it into smaller files.`,
  ),
  /** @remedy Save it as CSV. */
  notCsv: refusal(
    "IWNL2103E",
    "invalid",
    (kind: string, remedy: string) => `The file is ${kind}, not CSV text. ${remedy}`,
  ),
  lineTooLong: refusal(
    "IWNL2104E",
    "invalid",
    (line: number, limit: number) =>
      `Line ${line} is longer than ${count(limit, "character")}. Put each row on a line of its own.`,
  ),
};
