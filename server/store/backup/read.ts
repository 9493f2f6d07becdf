import { HOUR } from "@/server/domain/durations";
import { backupMessages } from "@/server/domain/messages/backups";
import { isPostgres, type Database, type Transaction } from "@/server/store/database";
import { dialectOf } from "@/server/store/dialects";
import { raw, sql } from "@/server/store/sql";
import { decode, type Header } from "./format";
import { allModels, backedUpModels, tableOf, type Model, type Row } from "./models";

export interface Contents extends Header {
  /** Sealed, by their paths in the data folder. */
  files: Map<string, string>;
}

const LONGEST_MS = 6 * HOUR;

/** Reads all of a backup, and refuses one that could not be restored whole. */
export async function inspectBackup(file: string): Promise<Contents> {
  const models = new Map(backedUpModels().map((model) => [model.name, model]));
  const files = new Map<string, string>();
  let header: Header | undefined;
  // Told only at the end, since damage can look the same.
  let unknown: string | undefined;
  for await (const part of decode(file)) {
    if ("format" in part) {
      header = part;
    } else if ("file" in part) {
      files.set(part.file, part.sealed);
    } else {
      const columns = models.get(part.model)?.columns;
      const extra = part.rows.flatMap(Object.keys).find((column) => !columns?.has(column));
      unknown ??= extra && `${part.model}.${extra}`;
    }
  }
  if (!header) throw backupMessages.notABackup(file);
  if (unknown) throw backupMessages.newer(file, `it has ${unknown}`);
  return { ...header, files };
}

/** All or nothing, into an empty database. `finish` runs before the rows are committed. */
export function loadBackup(db: Database, file: string, finish: (tx: Transaction) => Promise<void>) {
  const models = new Map(allModels().map((model) => [model.name, model]));
  return db.$transaction(
    async (tx) => {
      for (const model of models.values()) {
        if ((await tableOf(tx, model).count()) > 0) throw backupMessages.databaseNotEmpty();
      }
      for await (const part of decode(file)) {
        if (!("model" in part)) continue;
        const model = models.get(part.model);
        if (model && isPlain(model, part.rows))
          await tx.$executeRaw(insertion(db, model, part.rows));
        else await tableOf(tx, { name: part.model }).createMany({ data: part.rows });
      }
      if (isPostgres(db)) await advanceCounters(tx);
      await finish(tx);
    },
    { timeout: LONGEST_MS },
  );
}

/** The types that JSON and both stores hold alike. */
const PLAIN_TYPES: Partial<Record<string, { inJson: string; inSql: string }>> = {
  String: { inJson: "string", inSql: "TEXT" },
  Float: { inJson: "number", inSql: "FLOAT" },
  Boolean: { inJson: "boolean", inSql: "BOOLEAN" },
};

/** Whether the rows need nothing of Prisma: no default, no conversion and no complaint. */
const isPlain = ({ columns }: Model, rows: Row[]) =>
  [...columns].every(([column, type]) => {
    const { inJson } = PLAIN_TYPES[type] ?? {};
    return inJson && rows.every(({ [column]: cell }) => cell === null || typeof cell === inJson);
  });

/** Volumes and copy sets are most of a backup, and `createMany` is many times slower than this. */
function insertion(db: Database, { name, columns }: Model, rows: Row[]) {
  const names = [...columns.keys()];
  const cells = [...columns.values()].map(
    (type, at) => `CAST(value ->> ${at} AS ${PLAIN_TYPES[type]?.inSql ?? ""})`,
  );
  const table = dialectOf(db).tableOf(rows.map((row) => names.map((column) => row[column])));
  return sql`
    INSERT INTO ${raw(`"${name}" ("${names.join('", "')}")`)}
    SELECT ${raw(cells.join(", "))} FROM ${table}`;
}

/** SQLite moves a counter past the numbers that it is given. PostgreSQL has to be told. */
async function advanceCounters(tx: Transaction) {
  for (const { name, counter } of backedUpModels()) {
    if (!counter) continue;
    await tx.$queryRaw`
      SELECT setval(pg_get_serial_sequence(${`"${name}"`}, ${counter}), max(${raw(`"${counter}"`)}))
      FROM ${raw(`"${name}"`)}`;
  }
}
