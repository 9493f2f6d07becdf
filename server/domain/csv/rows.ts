/**
 * Splits text into rows of cells. This is not left to a CSV library, because one stray quote must
 * spoil only its own line, and comments and titles may hold anything.
 */
import { fileMessages } from "@/server/domain/messages/files";
import type { Work } from "@/server/domain/work";
import { MAX_LINE_LENGTH } from "./limits";

export const DELIMITERS = [",", ";", "\t", "|"];

export interface Row {
  /** The line on which it starts, as an editor counts. */
  line: number;
  /** Trimmed and unquoted, up to the last that is not empty. */
  cells: string[];
}

const BLANK = /^[\s,;|"`\u200B]*$/;
/** A spreadsheet quotes a comment that holds its delimiter. */
const COMMENT = /^[\s"]*#/;
/** Excel's way to name the delimiter. */
const SEPARATOR_LINE = /^\s*"?sep=(.)"?[\s,;]*$/i;
const INVISIBLE = /[\u200B-\u200F\u202A-\u202E\u2060\uFEFF]/g;
const LINES_PER_PAUSE = 256;

/** Walks through decoded text. `delimiter` may change on the way, as a header reveals it. */
export class RowReader {
  delimiter = ",";
  #at = 0;
  #line = 1;

  constructor(private readonly text: string) {}

  /** Passes blank lines, comments and `sep=`. Answers the line it stops at, without taking it. */
  *peek(): Work<string | undefined> {
    while (this.#at < this.text.length) {
      if (this.#line % LINES_PER_PAUSE === 0) yield;
      const line = this.text.slice(this.#at, lineEnd(this.text, this.#at));
      if (line.length > MAX_LINE_LENGTH) {
        throw fileMessages.lineTooLong(this.#line, MAX_LINE_LENGTH);
      }
      const separator = SEPARATOR_LINE.exec(line)?.[1];
      if (separator) this.delimiter = separator;
      else if (!BLANK.test(line) && !COMMENT.test(line)) return line;
      this.#at += line.length + 1;
      this.#line++;
    }
    return undefined;
  }

  /** Takes the row that starts with the line that `peek` answered. */
  take(): Row {
    const line = this.#line;
    // A quoted cell may run over several lines, but the whole row is held to the same limit.
    const text = this.text.slice(this.#at, this.#at + MAX_LINE_LENGTH + 1);
    const { cells, length } = readCells(text, this.delimiter);
    if (length > MAX_LINE_LENGTH) throw fileMessages.lineTooLong(line, MAX_LINE_LENGTH);
    const end = this.#at + length;
    while (this.#at <= end) {
      this.#at = lineEnd(this.text, this.#at) + 1;
      this.#line++;
    }
    return { line, cells };
  }
}

export const splitLine = (line: string, delimiter: string) => readCells(line, delimiter).cells;

function lineEnd(text: string, from: number) {
  const end = text.indexOf("\n", from);
  return end < 0 ? text.length : end;
}

/** The row that starts `text`. */
function readCells(text: string, delimiter: string) {
  let end = lineEnd(text, 0);
  const line = text.slice(0, end);
  let cells: string[] = [];
  if (line.includes('"')) {
    for (let at = 0; at <= end;) {
      const quoted = readQuoted(text, at, delimiter);
      if (quoted && quoted.end > end) end = lineEnd(text, quoted.end);
      const rest = text.slice(at, end);
      const cellEnd = quoted?.end ?? at + (rest.split(delimiter, 1)[0] ?? rest).length;
      cells.push(quoted?.value ?? text.slice(at, cellEnd));
      at = cellEnd + 1;
    }
  } else {
    cells = line.split(delimiter);
  }
  cells = cells.map((cell) => cell.replace(INVISIBLE, "").trim());
  while (cells.at(-1) === "") cells.pop();
  return { cells, length: end };
}

/** A well-formed quoted cell, which may span lines. Any other quote is an ordinary character. */
function readQuoted(text: string, start: number, delimiter: string) {
  const open = skipSpaces(text, start, delimiter);
  if (text[open] !== '"') return undefined;
  let close = text.indexOf('"', open + 1);
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  if (close < 0) return undefined;
  const end = skipSpaces(text, close + 1, delimiter);
  if (end < text.length && text[end] !== delimiter && text[end] !== "\n") return undefined;
  return { value: text.slice(open + 1, close).replaceAll('""', '"'), end };
}

function skipSpaces(text: string, from: number, delimiter: string) {
  let at = from;
  while (text[at] !== delimiter && /[^\S\n]/.test(text.charAt(at))) at++;
  return at;
}
