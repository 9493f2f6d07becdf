import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { version } from "@/package.json";
import { HOUR } from "@/server/domain/durations";
import { isPostgres, openDatabase, type Transaction } from "@/server/store/database";
import { writeCompressed } from "@/server/store/private-files";
import type { Secrets } from "@/server/store/secrets";
import { encode, FOLDER_FILES, FORMAT, type Entry, type Header } from "./format";
import { backedUpModels, tableOf, type Model, type Row } from "./models";

export interface Source {
  /** Of the database. */
  location: string;
  secrets: Secrets;
  data: string;
}

/** Reading a page blocks the event loop, which a freeze may need. Rows differ widely in size. */
const PAGE = { firstRows: 50, mostRows: 1_000, characters: 500_000 };

/** The strictest that a replica allows. The types are SQLite's, whose every transaction is so. */
const REPEATABLE_READ = "RepeatableRead" as "Serializable";
const LONGEST_MS = HOUR;

/** It reads in one transaction on a connection of its own, so it sees no later write and delays none. */
export async function writeBackup(source: Source, file: string, signal?: AbortSignal) {
  const db = openDatabase(source.location);
  try {
    await db.$transaction((view) => writeCompressed(file, encode(partsOf(view, source)), signal), {
      isolationLevel: isPostgres(db) ? REPEATABLE_READ : undefined,
      timeout: LONGEST_MS,
    });
  } finally {
    await db.$disconnect();
  }
}

async function* partsOf(
  view: Transaction,
  { secrets, data }: Source,
): AsyncGenerator<Header | Entry> {
  const madeAt = new Date().toISOString();
  yield { ...FORMAT, lockstep: version, madeAt, keyCheck: secrets.seal(madeAt) };
  for (const file of FOLDER_FILES.filter((name) => existsSync(join(data, name)))) {
    yield { file, sealed: secrets.seal(readFileSync(join(data, file), "utf8")) };
  }
  for (const model of backedUpModels()) {
    for await (const rows of pagesOf(view, model)) yield { model: model.name, rows };
  }
}

/**
 * Goes on from the last row by its key: first among the rows that share all but its last column,
 * then all but two, and so on. Each such query is one range of the key's index.
 */
async function* pagesOf(view: Transaction, model: Model) {
  const { key } = model;
  const orderBy = key.map((column) => ({ [column]: "asc" }));
  let last: Row | undefined;
  for (let shared = 0, take = PAGE.firstRows; shared >= 0;) {
    await nextTurn();
    const where = last && after(last, key, shared);
    const rows = await tableOf(view, model).findMany({ where, orderBy, take });
    shared = rows.length === take ? key.length - 1 : shared - 1;
    if (rows.length === 0) continue;
    yield rows;
    last = rows.at(-1);
    take = Math.min(PAGE.mostRows, Math.ceil(PAGE.characters / JSON.stringify(last).length));
  }
}

const after = (row: Row, key: string[], shared: number): Row =>
  Object.fromEntries(
    key
      .slice(0, shared + 1)
      .map((column, at) => [column, at < shared ? row[column] : { gt: row[column] }]),
  );
