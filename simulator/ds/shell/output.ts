import type { Settings } from "./settings";

/** Undefined prints as "-". */
export type Cell = string | number | undefined;
export type Columns<Row> = Record<string, (row: Row) => Cell>;

const text = (cell: Cell) => (cell === undefined ? "-" : String(cell));
const widest = (cells: string[]) => cells.reduce((most, cell) => Math.max(most, cell.length), 0);

export const enabled = (isOn: boolean) => (isOn ? "Enabled" : "Disabled");

export function formatTable<Row>(settings: Settings, columns: Columns<Row>, rows: Row[]): string {
  const names = Object.keys(columns);
  const readers = Object.values(columns);
  const cells = rows.map((row) => readers.map((read) => text(read(row))));
  if (settings.format === "stanza") {
    const fields = (row: string[]) => Object.fromEntries(names.map((name, i) => [name, row[i]]));
    return cells.map((row) => formatFields(settings, fields(row))).join("\n\n");
  }
  const join = settings.format === "delim" ? delimited(settings) : aligned([names, ...cells]);
  const header = join(names);
  const heading = settings.header === "on" ? [header, "=".repeat(header.length)] : [];
  return [...heading, ...cells.map(join)].join("\n");
}

const delimited = (settings: Settings) => (row: string[]) => row.join(settings.delim);

function aligned(rows: string[][]) {
  const widths = rows[0]?.map((_, index) => widest(rows.map((row) => row[index] ?? ""))) ?? [];
  return (row: string[]) =>
    row
      .map((cell, index) => cell.padEnd(widths[index] ?? 0))
      .join(" ")
      .trimEnd();
}

export function formatFields(settings: Settings, fields: Record<string, Cell>): string {
  const rows = Object.entries(fields).map(([name, cell]) => [name, text(cell)]);
  return rows.map(settings.format === "delim" ? delimited(settings) : aligned(rows)).join("\n");
}

/** Thu Sep 18 23:04:04 UTC 2014 */
export const longDate = (time: number) =>
  new Date(time).toUTCString().replace(/(\w+), (\d+) (\w+) (\d+) (\S+) GMT/, "$1 $3 $2 $5 UTC $4");

/** 11/09/2005 22:57:23 UTC */
export const shortDate = (time: number) =>
  new Date(time).toISOString().replace(/(\d+)-(\d+)-(\d+)T([\d:]+).*/, "$2/$3/$1 $4 UTC");

let bannerFormat: Intl.DateTimeFormat | undefined;

export function banner(image: string) {
  bannerFormat ??= new Intl.DateTimeFormat("en-US", {
    dateStyle: "long",
    timeStyle: "long",
    timeZone: "UTC",
  });
  const now = bannerFormat.format(Date.now()).replace(" at ", " ").replace(/\s/g, " ");
  return `Date/Time: ${now} IBM DSCLI Version: 7.8.51.148 DS: ${image}`;
}
