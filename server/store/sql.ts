import { setImmediate as nextTurn } from "node:timers/promises";
import { Prisma } from "./generated/client";

export const { sql, raw, join } = Prisma;
export type Sql = Prisma.Sql;

/** The condition for a filter, if it was given. */
export const given = <Value>(value: Value | undefined, condition: (value: Value) => Sql) =>
  value === undefined ? [] : [condition(value)];

export const where = (conditions: Sql[]) =>
  conditions.length > 0 ? sql`WHERE ${join(conditions, " AND ")}` : Prisma.empty;

/** The last row with each key, since PostgreSQL lets one statement write a row only once. */
export const lastOfEach = <Row>(rows: readonly Row[], keyOf: (row: Row) => string) => [
  ...new Map(rows.map((row) => [keyOf(row), row])).values(),
];

export const countIn = ([row]: { total: bigint | number }[]) => Number(row?.total ?? 0);

/** Statements block the event loop, which a freeze may need. This many rows take tens of ms. */
export const CHUNK_ROWS = 4_000;

export async function* chunksOf<Row>(rows: readonly Row[], size = CHUNK_ROWS) {
  for (let start = 0; start < rows.length; start += size) {
    await nextTurn();
    yield rows.slice(start, start + size);
  }
}
