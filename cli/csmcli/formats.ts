import { choice, parsed, wholeNumber, type FlagValues } from "./flags";

export type Cell = string | number | boolean | null | undefined;

/** Keeps a user's text to one line, and from moving a terminal's cursor. */
export const plain = (text: string) => text.replace(/[\p{Cc}\u2028\u2029]/gu, " ");

export function cellText(cell: Cell): string {
  if (typeof cell === "boolean") return cell ? "Yes" : "No";
  return plain(String(cell ?? "")) || "-";
}

/** The same words as in a table, but a number stays one, and an empty value is null. */
function cellJson(cell: Cell) {
  if (typeof cell === "boolean") return cellText(cell);
  return cell === undefined || cell === "" ? null : cell;
}

/** JSON escapes only the first half of the control characters. */
export const jsonObject = (cells: (readonly [string, Cell])[]) =>
  JSON.stringify(Object.fromEntries(cells.map(([name, cell]) => [name, cellJson(cell)]))).replace(
    /[\p{Cc}\u2028\u2029]/gu,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

const ON_OFF = ["on", "off"] as const;

export const OUTPUT_FLAGS = {
  fmt: choice(
    ["default", "xml", "delim", "stanza", "json"],
    "A table, XML, delimited values, one value on each line, or JSON.",
  ),
  delim: parsed("char", "The delimiter of -fmt delim. The default is a comma.", {
    expected: "one character other than a space",
    parse: (given) => (/^[^ \r\n]$/u.test(given) ? given : undefined),
  }),
  p: choice(ON_OFF, "Pause after each page, at a terminal. On in interactive mode."),
  hdr: choice(ON_OFF, "Show the header. On by default."),
  r: parsed("number", "Rows on a page. The default is 22.", wholeNumber(1, 100)),
  v: choice(ON_OFF, "Report the number of rows and the time taken, on standard error."),
};

export type OutputSettings = {
  [Name in keyof typeof OUTPUT_FLAGS]: NonNullable<FlagValues<typeof OUTPUT_FLAGS>[Name]>;
};

export const DEFAULT_OUTPUT: OutputSettings = {
  fmt: "default",
  delim: ",",
  p: "off",
  hdr: "on",
  r: 22,
  v: "off",
};

export interface Table {
  /** What XML calls a row. */
  name: string;
  headers: string[];
}

/** Turns a listing into lines, a batch of rows at a time, so that a long one is never held whole. */
interface Formatter {
  lines: (rows: Cell[][], isFirst: boolean) => string[];
  last?: string;
}

const escapeXml = (text: string) =>
  text.replace(/[&<>"]/g, (mark) => `&${{ "&": "amp", "<": "lt", ">": "gt" }[mark] ?? "quot"};`);

const widthOf = (texts: string[]) => texts.reduce((most, { length }) => Math.max(most, length), 0);

/** Labels and values, with the values lined up. */
export function stanza(pairs: (readonly [string, string])[], gap = 1): string[] {
  const width = widthOf(pairs.map(([label]) => label)) + gap;
  return pairs.map(([label, value]) => (label.padEnd(width) + value).trimEnd());
}

export const FORMATS: Record<
  OutputSettings["fmt"],
  (table: Table, settings: OutputSettings) => Formatter
> = {
  default({ headers }, { hdr }) {
    let widths = headers.map(({ length }) => length);
    const align = (cells: string[]) => cells.map((cell, at) => cell.padEnd(widths[at] ?? 0));
    return {
      lines(batch, isFirst) {
        const rows = batch.map((cells) => cells.map(cellText));
        widths = widths.map((width, at) => Math.max(width, widthOf(rows.map((r) => r[at] ?? ""))));
        const head = isFirst && hdr === "on" ? [headers, widths.map((w) => "=".repeat(w))] : [];
        return [...head, ...rows].map((cells) => align(cells).join(" ").trimEnd());
      },
    };
  },

  delim({ headers }, { hdr, delim }) {
    const header = headers.join(delim);
    return {
      lines: (rows, isFirst) => [
        ...(isFirst && hdr === "on" ? [header, "=".repeat(header.length)] : []),
        ...rows.map((cells) => cells.map(cellText).join(delim)),
      ],
    };
  },

  stanza: ({ headers }) => ({
    lines: (rows, isFirst) =>
      rows
        .flatMap((cells) => [
          "",
          ...stanza(headers.map((label, at) => [label, cellText(cells[at])])),
        ])
        .slice(isFirst ? 1 : 0),
  }),

  xml({ name, headers }) {
    const property = (value: Cell, at: number) =>
      `<PROPERTY NAME="${escapeXml(headers[at] ?? "")}" TYPE="string"><VALUE>${escapeXml(cellText(value))}</VALUE></PROPERTY>`;
    return {
      lines: (rows, isFirst) => [
        ...(isFirst ? ["<IRETURNVALUE>"] : []),
        ...rows.map(
          (cells) => `<INSTANCE CLASSNAME="${name}">${cells.map(property).join("")}</INSTANCE>`,
        ),
      ],
      last: "</IRETURNVALUE>",
    };
  },

  /** Commas lead, since a row is printed before it is known whether another follows. */
  json({ headers }) {
    let count = 0;
    const line = (cells: Cell[]) =>
      (count++ === 0 ? " " : ",") + jsonObject(headers.map((header, at) => [header, cells[at]]));
    return { lines: (rows, isFirst) => [...(isFirst ? ["["] : []), ...rows.map(line)], last: "]" };
  },
};
