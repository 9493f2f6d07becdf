/** The concise and detailed views of the query commands. */
import type { Cluster } from "@/simulator/svc/model";
import { inOrder, lookUp, type Table } from "@/simulator/svc/names";
import { refuse } from "@/simulator/svc/refusal";
import type { Call, Command } from "./call";

/** Undefined is printed as nothing. */
export type Fields = Record<string, string | number | undefined>;

/** A detailed view: sets of fields, whose keys may repeat, and blank lines. */
type Detail = (Fields | "")[];

interface Listing<Item> {
  switches?: string;
  table(call: Call): Table<Item>;
  find?(call: Call): Item | undefined;
  /** The fields of the concise view, with spaces between. */
  columns: string;
  fields(item: Item, call: Call): Fields;
  /** Without one, the detailed view is all of `fields`. */
  detail?(fields: Fields, item: Item, call: Call): Detail;
}

export function listing<Item extends { name: string }>(of: Listing<Item>): Command {
  return {
    role: "Monitor",
    values: "delim filtervalue",
    switches: `nohdr ${of.switches ?? ""}`,
    object: "optional",
    run(call) {
      const table = of.table(call);
      if (!call.hasObject) {
        const columns = of.columns.split(" ");
        const rows = inOrder(table).map((item) => of.fields(item, call));
        return concise(call, columns, rows.filter(filterOf(call, columns)));
      }
      if (call.has("filtervalue")) refuse("exclusive");
      const item =
        (of.find ? of.find(call) : lookUp(table, call.object)) ??
        refuse("nothingToList", call.object);
      const fields = of.fields(item, call);
      return detailed(call, of.detail?.(fields, item, call) ?? [fields]);
    },
  };
}

function filterOf(call: Call, columns: string[]) {
  const terms = (call.value("filtervalue")?.split(":") ?? []).map((term) => {
    const [, column = "", start = "", end] = /^(\w+)=([^*]*)(?:\*([^*]*))?$/.exec(term) ?? [];
    if (!columns.includes(column)) refuse("badFilter", term);
    return (row: Fields) => {
      const value = String(row[column] ?? "");
      if (end === undefined) return value === start;
      return value.startsWith(start) && value.slice(start.length).endsWith(end);
    };
  });
  return (row: Fields) => terms.every((matches) => matches(row));
}

function delimiterOf(call: Call) {
  const delimiter = call.value("delim");
  return delimiter === undefined || delimiter.length === 1
    ? delimiter
    : refuse("badValue", "-delim");
}

export function concise(call: Call, columns: string[], rows: Fields[]): string[] {
  const delimiter = delimiterOf(call);
  if (rows.length === 0) return [];
  const lines = rows.map((row) => columns.map((column) => String(row[column] ?? "")));
  if (!call.has("nohdr")) lines.unshift(columns);
  if (delimiter !== undefined) return lines.map((cells) => cells.join(delimiter));
  const widths = columns.map((_, index) =>
    Math.max(...lines.map((cells) => cells[index]?.length ?? 0)),
  );
  return lines.map((cells) =>
    cells.map((cell, index) => cell.padEnd(widths[index] ?? 0)).join(" "),
  );
}

export function detailed(call: Call, detail: Detail): string[] {
  const delimiter = delimiterOf(call) ?? " ";
  const line = ([key, value = ""]: [string, Fields[string]]) =>
    call.has("nohdr") ? String(value) : `${key}${delimiter}${value}`;
  return detail.flatMap((fields) => (fields === "" ? [""] : Object.entries(fields).map(line)));
}

export const yesNo = (value: unknown) => (value ? "yes" : "no");
export const onOff = (value: boolean) => (value ? "on" : "off");

const UNITS = ["MB", "GB", "TB"];

export function capacity(call: Call, bytes: number) {
  if (call.has("bytes")) return bytes;
  const power = Math.max(
    UNITS.findLastIndex((_, index) => bytes >= 1024 ** (index + 2)),
    0,
  );
  return `${(bytes / 1024 ** (power + 2)).toFixed(2)}${UNITS[power] ?? ""}`;
}

const clocks = new Map<string, Intl.DateTimeFormat>();

/** Year, month, day, hour, minute and second, in the system's time zone. */
export function localTime({ timeZone }: Cluster, time: number): string[] {
  const clock =
    clocks.get(timeZone) ??
    new Intl.DateTimeFormat("sv-SE", { timeZone, dateStyle: "short", timeStyle: "medium" });
  clocks.set(timeZone, clock);
  return clock.format(time).split(/\D/);
}
