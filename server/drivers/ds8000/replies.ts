/** Reads what dscli prints. Columns are found by name, and messages judged by their last letter. */
import { driverMessages } from "@/server/domain/messages/drivers";
import { ArrayError } from "@/server/drivers/contract";

export const DELIMITER = "|";

const MESSAGE = /^CMU[A-Z]\d{5}([IWE])\b/;

const linesOf = (text: string) => text.split(/\r?\n/).filter((line) => line.trim() !== "");
const bare = (name: string) => name.toLowerCase().replace(/[^a-z0-9]/g, "");

export const unreadable = (command: string, problem: string) =>
  new ArrayError("unknown", driverMessages.unreadable(command, problem));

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

/** Named values, of which "-" is none. Names match without case, spaces or punctuation. */
export class Fields {
  constructor(
    private readonly command: string,
    private readonly find: (name: string) => number,
    private readonly values: string[],
  ) {}

  has(name: string): boolean {
    return this.find(name) >= 0;
  }

  optional(name: string): string | undefined {
    const value = this.values[this.find(name)]?.trim();
    return value === "-" || value === "" ? undefined : value;
  }

  text(name: string): string {
    const value = this.optional(name);
    if (value === undefined) throw unreadable(this.command, `it gives no ${name}`);
    return value;
  }

  /** The number that the value starts with. */
  number(name: string, radix = 10): number | undefined {
    const value = parseInt(this.optional(name) ?? "", radix);
    return Number.isNaN(value) ? undefined : value;
  }

  isOn(name: string): boolean {
    return /^(enabled|true|yes|on)$/i.test(this.optional(name) ?? "");
  }
}

/** An exact name wins; otherwise the first that starts with it, as releases vary in their units. */
function finder(names: string[]) {
  const known = names.map(bare);
  const found = new Map<string, number>();
  return (name: string) => {
    let index = found.get(name);
    if (index === undefined) {
      const exact = known.indexOf(bare(name));
      index = exact >= 0 ? exact : known.findIndex((one) => one.startsWith(bare(name)));
      found.set(name, index);
    }
    return index;
  };
}

/** The rows of an `ls` command. */
export function rowsOf(command: string, text: string): Fields[] {
  const [header, ...lines] = dataLines(command, text);
  const names = header?.split(DELIMITER) ?? [];
  const find = finder(names);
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
  return new Fields(command, finder(entries.map(([name = ""]) => name)), values);
}
