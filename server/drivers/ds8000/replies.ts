/** Reads what dscli prints. Columns are found by name, and messages judged by their last letter. */
import { driverMessages } from "@/server/domain/messages/drivers";
import { ArrayError } from "@/server/drivers/contract";
import { Fields, finder, unreadable } from "@/server/drivers/fields";

export const DELIMITER = "|";

const MESSAGE = /^CMU[A-Z]\d{5}([IWE])\b/;

const linesOf = (text: string) => text.split(/\r?\n/).filter((line) => line.trim() !== "");

/** Releases vary in the units that end a column's name. */
const BY_PREFIX = { byPrefix: true };

/** The errors in the answer to a change. Silence is not success. */
export function errorsIn(command: string, text: string): string[] {
  const messages = linesOf(text).filter((line) => MESSAGE.test(line));
  if (messages.length === 0) throw unreadable(command, "it holds no message");
  return messages.filter((line) => MESSAGE.exec(line)?.[1] === "E");
}

/** The lines of a listing, without its messages. None is an empty list only if it says so. */
function dataLines(command: string, text: string): string[] {
  const lines = linesOf(text);
  const error = lines.find((line) => MESSAGE.exec(line)?.[1] === "E");
  if (error) throw new ArrayError("refused", driverMessages.refused(error));
  if (lines.length === 0) throw unreadable(command, "it is empty");
  return lines.filter((line) => !MESSAGE.test(line) && !/^(=+\s*$|Date\/Time:)/.test(line));
}

/** The rows of an `ls` command. */
export function rowsOf(command: string, text: string): Fields[] {
  const [header, ...lines] = dataLines(command, text);
  const names = header?.split(DELIMITER) ?? [];
  const find = finder(names, BY_PREFIX);
  return lines.map((line) => {
    const cells = line.split(DELIMITER);
    const surplus = cells.length - names.length;
    if (surplus < 0) throw unreadable(command, "a row is shorter than its header");
    // Only a name is free text, so only a name can hold the delimiter.
    const at = Math.max(0, find("Name"));
    if (surplus > 0)
      cells.splice(at, surplus + 1, cells.slice(at, at + surplus + 1).join(DELIMITER));
    return new Fields(command, find, cells);
  });
}

/** The one record of a `show` command. */
export function recordOf(command: string, text: string): Fields {
  const entries = dataLines(command, text).map((line) => line.split(/\||\s{2,}/));
  const values = entries.map(([, ...value]) => value.join(" "));
  return new Fields(
    command,
    finder(
      entries.map(([name = ""]) => name),
      BY_PREFIX,
    ),
    values,
  );
}
