import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { Prisma } from "./generated/client";

export const { sql, raw } = Prisma;
export type Sql = Prisma.Sql;

/** The condition for a filter, if it was given. */
export const given = <Value>(value: Value | undefined, condition: (value: Value) => Sql) =>
  value === undefined ? [] : [condition(value)];

export const where = (conditions: Sql[]) =>
  conditions.length > 0 ? sql`WHERE ${Prisma.join(conditions, " AND ")}` : Prisma.empty;

/** A list for IN that is one parameter, however long it is. */
export const listOf = (values: readonly string[]) =>
  sql`(SELECT value FROM json_each(${JSON.stringify(values)}))`;

/** Prisma's own `contains` would read % and _ in the text as wildcards. */
export function anyContains(columns: string[], text: string): Sql {
  const pattern = `%${text.replace(/[\\%_]/g, "\\$&")}%`;
  const tests = columns.map((column) => sql`${raw(column)} LIKE ${pattern} ESCAPE '\\'`);
  return sql`(${Prisma.join(tests, " OR ")})`;
}

export const countIn = ([row]: { total: bigint | number }[]) => Number(row?.total ?? 0);

/** Statements block the event loop, which a freeze may need. This many rows take tens of ms. */
const CHUNK_ROWS = 4_000;

export async function* chunksOf<Row>(rows: readonly Row[], size = CHUNK_ROWS) {
  for (let start = 0; start < rows.length; start += size) {
    await yieldToEventLoop();
    yield rows.slice(start, start + size);
  }
}
