/** Where the two stores' SQL differs. Every other part of a statement is written once. */
import { isPostgres, type Database } from "./database";
import { join, raw, sql, type Sql } from "./sql";

export interface Dialect {
  /** A table of `rows`, as one parameter: `value ->> 0` is a row's first cell, `key` its place. */
  tableOf: (rows: readonly unknown[][]) => Sql;
  /** A table of `texts`, as one parameter, with the column `value`. */
  columnOf: (texts: readonly string[]) => Sql;
  /** A table of the `key` and `value` of each entry in a column that holds a JSON object. */
  entriesOf: (column: string) => Sql;
  /** A column that holds JSON, ready for `->>`. */
  json: (column: string) => Sql;
  /** A JSON array of `cells`. */
  array: (cells: Sql) => Sql;
  /** Every row's `cell`, as the text of one JSON array. */
  packed: (cell: Sql) => Sql;
  /** For comparing and sorting without the case of ASCII letters. */
  caseless: (text: Sql) => Sql;
  /** LIKE, without the case of ASCII letters. */
  like: Sql;
  rowId: Sql;
}

const SQLITE: Dialect = {
  tableOf: (rows) => sql`json_each(${JSON.stringify(rows)})`,
  columnOf: (texts) => sql`json_each(${JSON.stringify(texts)})`,
  entriesOf: (column) => raw(`json_each(${column})`),
  json: (column) => raw(column),
  array: (cells) => sql`json_array(${cells})`,
  packed: (cell) => sql`json_group_array(${cell})`,
  caseless: (text) => sql`${text} COLLATE NOCASE`,
  like: raw("LIKE"),
  rowId: raw("rowid"),
};

const POSTGRES: Dialect = {
  tableOf: (rows) =>
    sql`json_array_elements(${JSON.stringify(rows)}::json) WITH ORDINALITY AS given (value, key)`,
  columnOf: (texts) => sql`json_array_elements_text(${JSON.stringify(texts)}::json)`,
  entriesOf: (column) => raw(`json_each_text(${column}::json)`),
  json: (column) => raw(`${column}::json`),
  array: (cells) => sql`json_build_array(${cells})`,
  packed: (cell) => sql`coalesce(json_agg(${cell}), '[]')::text`,
  caseless: (text) => sql`lower(${text} COLLATE "C")`,
  like: raw("ILIKE"),
  rowId: raw("ctid"),
};

const literally = (text: string) => text.replace(/[\\%_]/g, "\\$&");

export function dialectOf(db: Database) {
  const dialect = isPostgres(db) ? POSTGRES : SQLITE;
  const isLike = (column: string, pattern: string) =>
    sql`${raw(`"${column}"`)} ${dialect.like} ${pattern} ESCAPE '\\'`;
  return {
    ...dialect,
    /** A list for IN that is one parameter, however long it is. */
    listOf: (texts: readonly string[]) => sql`(SELECT value FROM ${dialect.columnOf(texts)})`,
    /** Prisma's own `contains` would read % and _ in the text as wildcards. */
    anyContains: (columns: string[], text: string): Sql => {
      const tests = columns.map((column) => isLike(column, `%${literally(text)}%`));
      return sql`(${join(tests, " OR ")})`;
    },
    endsWith: (column: string, text: string) => isLike(column, `%${literally(text)}`),
    equals: (column: string, text: string) => isLike(column, literally(text)),
  };
}
