/** Reads what dscli prints. Columns are found by name, and messages judged by their last letter. */
import { createHash } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";
import { driverMessages } from "@/server/domain/messages/drivers";
import { ArrayError } from "@/server/drivers/contract";
import { Fields, finder, unreadable } from "@/server/drivers/fields";
import { piecesOf, type Printed } from "./shell";

export const DELIMITER = "|";
const NONE = "-";

const MESSAGE = /^CMU[A-Z]\d{5}([IWE])\b/;
const ERROR_LINE = /(?:^|\n)(CMU[A-Z]\d{5}E\b.*)/;
/** A message, a rule, the banner or a blank line. */
const NOT_DATA = /^(CMU[A-Z]\d{5}[IWE]\b|=*\s*$|Date\/Time:)/;
const PLAIN_ID = /^\w\S*$/;
/** A long listing is read in slices of about 10 ms, so that it never holds up a freeze. */
const LINES_PER_TURN = 4_096;

/** Releases vary in the units that end a column's name. */
const BY_PREFIX = { byPrefix: true };

/** The errors in the answer to a change. Silence is not success. */
export function errorsIn(command: string, printed: Printed): string[] {
  const lines = piecesOf(printed).join("").split(/\r?\n/);
  const messages = lines.filter((line) => MESSAGE.test(line));
  if (messages.length === 0) throw unreadable(command, "it holds no message");
  return messages.filter((line) => MESSAGE.exec(line)?.[1] === "E");
}

/** The lines of a listing, without its messages. None is an empty list only if it says so. */
function* dataLines(command: string, printed: Printed): Generator<string, undefined> {
  const pieces = piecesOf(printed);
  const error = pieces.map((piece) => ERROR_LINE.exec(piece)?.[1]).find(Boolean);
  if (error) throw new ArrayError("refused", driverMessages.refused(error));
  if (!pieces.some((piece) => /\S/.test(piece))) throw unreadable(command, "it is empty");
  for (const piece of pieces) {
    for (const line of piece.split("\n")) {
      if (!NOT_DATA.test(line)) yield line.endsWith("\r") ? line.slice(0, -1) : line;
    }
  }
}

/** What an `ls` command printed. Its rows can be gone through once, and none is kept. */
export class Listing {
  readonly #lines;
  readonly #columns: number;
  readonly #find: (column: string) => number;

  constructor(
    private readonly command: string,
    private readonly printed: Printed,
  ) {
    this.#lines = dataLines(command, printed);
    const names = this.#lines.next().value?.split(DELIMITER) ?? [];
    [this.#columns, this.#find] = [names.length, finder(names, BY_PREFIX)];
  }

  /** The same for two listings only if their texts are. */
  digest(): string {
    const hash = createHash("sha256");
    for (const piece of piecesOf(this.printed)) hash.update(piece);
    return hash.digest("base64");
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
    return new Fields(this.command, this.#find, cells, NONE);
  }
}

export const rowsOf = (command: string, printed: Printed) => new Listing(command, printed).all();

/** The one record of a `show` command. */
export function recordOf(command: string, printed: Printed): Fields {
  const entries = Array.from(dataLines(command, printed), (line) => line.split(/\||\s{2,}/));
  const values = entries.map(([, ...value]) => value.join(" "));
  return new Fields(
    command,
    finder(
      entries.map(([name = ""]) => name),
      BY_PREFIX,
    ),
    values,
    NONE,
  );
}
