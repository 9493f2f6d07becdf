/** Reads what dscli prints. Columns are found by name, and messages judged by their last letter. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { driverMessages } from "@/server/domain/messages/drivers";
import { ArrayError } from "@/server/drivers/contract";
import { Fields, finder, unreadable } from "@/server/drivers/fields";

export const DELIMITER = "|";

const MESSAGE = /^CMU[A-Z]\d{5}([IWE])\b/;
const ERROR_LINE = /(?:^|\n)(CMU[A-Z]\d{5}E\b.*)/;
/** A message, a rule, the banner or a blank line. */
const NOT_DATA = /^(CMU[A-Z]\d{5}[IWE]\b|=*\s*$|Date\/Time:)/;
const PLAIN_ID = /^\w\S*$/;
/** A long listing is read in slices of about 10 ms, so that it never holds up a freeze. */
const LINES_PER_TURN = 4_096;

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
function* dataLines(command: string, text: string): Generator<string, undefined> {
  const error = ERROR_LINE.exec(text)?.[1];
  if (error) throw new ArrayError("refused", driverMessages.refused(error));
  if (!/\S/.test(text)) throw unreadable(command, "it is empty");
  for (let start = 0, end = 0; end >= 0; start = end + 1) {
    end = text.indexOf("\n", start);
    const line = end < 0 ? text.slice(start) : text.slice(start, end);
    if (!NOT_DATA.test(line)) yield line.endsWith("\r") ? line.slice(0, -1) : line;
  }
}

/** What an `ls` command printed. Its rows can be gone through once, and none is kept. */
export class Listing {
  readonly #lines;
  readonly #columns: number;
  readonly #find: (column: string) => number;

  constructor(
    private readonly command: string,
    readonly text: string,
  ) {
    this.#lines = dataLines(command, text);
    const names = this.#lines.next().value?.split(DELIMITER) ?? [];
    [this.#columns, this.#find] = [names.length, finder(names, BY_PREFIX)];
  }

  has(column: string): boolean {
    return this.#find(column) >= 0;
  }

  /** For a listing that is always short. */
  all(): Fields[] {
    return Array.from(this.#lines, (line) => this.#row(line));
  }

  each(see: (row: Fields) => void): Promise<void> {
    return this.#eachLine((line) => see(this.#row(line)));
  }

  /** Most rows differ from the one above only in their ID, and then share what `read` made of it. */
  eachAlike<Facts>(read: (row: Fields) => Facts, see: (id: string, facts: Facts) => void) {
    let above: { rest: string; facts: Facts } | undefined;
    return this.#eachLine((line) => {
      const first = line.slice(0, Math.max(0, line.indexOf(DELIMITER)));
      const rest = line.slice(first.length);
      if (rest === above?.rest && PLAIN_ID.test(first)) {
        see(first, above.facts);
        return;
      }
      const row = this.#row(line);
      const [id, facts] = [row.text("ID"), read(row)];
      above = this.#find("ID") === 0 && id === first ? { rest, facts } : undefined;
      see(id, facts);
    });
  }

  async #eachLine(see: (line: string) => void) {
    let count = 0;
    for (const line of this.#lines) {
      see(line);
      if (++count % LINES_PER_TURN === 0) await nextTurn();
    }
  }

  #row(line: string): Fields {
    const cells = line.split(DELIMITER);
    const surplus = cells.length - this.#columns;
    if (surplus < 0) throw unreadable(this.command, "a row is shorter than its header");
    // Only a name is free text, so only a name can hold the delimiter.
    const at = Math.max(0, this.#find("Name"));
    if (surplus > 0)
      cells.splice(at, surplus + 1, cells.slice(at, at + surplus + 1).join(DELIMITER));
    return new Fields(this.command, this.#find, cells);
  }
}

export const rowsOf = (command: string, text: string) => new Listing(command, text).all();

/** The one record of a `show` command. */
export function recordOf(command: string, text: string): Fields {
  const entries = Array.from(dataLines(command, text), (line) => line.split(/\||\s{2,}/));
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
