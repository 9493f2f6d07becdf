import { existsSync } from "node:fs";
import Sqlite from "libsql";
import { chainOldEvents } from "./event-chain";
import { isPostgresUrl } from "./location";
import { migratePostgres, requireCurrentPostgres } from "./migrate-postgres";
import { MIGRATIONS, outdated, readMigrations, stillToApply } from "./migrations";
import type { Applied, Migration } from "./migrations";
import { writePrivateFile } from "./private-files";

const SCRIPT = "migration.sql";

/** What SQL cannot do to a migration's rows. It follows the script, in the same transaction. */
const AFTER_SCRIPT: Record<string, (db: Sqlite.Database) => void> = {
  "0003_production": chainOldEvents,
};

/** Brings either store up to date, or creates its tables. */
export async function migrateStore(location: string): Promise<{ backup?: string }> {
  if (!isPostgresUrl(location)) return migrate(location);
  await migratePostgres(location);
  return {};
}

/** For a process that shares either store with a server, and so must not change its shape. */
export async function requireCurrentStore(location: string): Promise<void> {
  if (isPostgresUrl(location)) await requireCurrentPostgres(location);
  else requireCurrentSchema(location);
}

/**
 * Brings a SQLite file up to date with the committed SQL, or creates it. An older one is first
 * copied aside, and either takes every migration or is left as it was.
 */
export function migrate(file: string, folder = MIGRATIONS): { backup?: string } {
  // SQLite gives its journals the permissions of the database.
  if (!existsSync(file)) writePrivateFile(file, "");
  const migrations = readMigrations(folder, SCRIPT);
  return withDatabase(file, (db) => {
    const pending = pendingMigrations(db, file, migrations);
    if (pending.length === 0) return {};
    const backup = pending.length < migrations.length ? copyAside(db, file) : undefined;
    apply(db, pending);
    return { backup };
  });
}

export function requireCurrentSchema(file: string): void {
  if (!existsSync(file)) {
    throw new Error(`${file} does not exist. Name the server's data folder with --data.`);
  }
  const pending = withDatabase(file, (db) =>
    pendingMigrations(db, file, readMigrations(MIGRATIONS, SCRIPT)),
  );
  if (pending.length > 0) throw outdated(file);
}

function withDatabase<Result>(file: string, work: (db: Sqlite.Database) => Result): Result {
  const db = new Sqlite(file, { timeout: 5_000 });
  try {
    return work(db);
  } catch (error) {
    if (!(error instanceof Sqlite.SqliteError)) throw error;
    throw new Error(`${file} could not be used, and is unchanged: ${error.message}`, {
      cause: error,
    });
  } finally {
    db.close();
  }
}

function pendingMigrations(db: Sqlite.Database, file: string, migrations: Migration[]) {
  const isNew =
    db.prepare("SELECT 1 FROM sqlite_schema WHERE name = '_migrations'").all().length === 0;
  if (isNew) return migrations;
  const applied = db.prepare("SELECT name, checksum FROM _migrations").all() as Applied[];
  return stillToApply(file, applied, migrations);
}

function copyAside(db: Sqlite.Database, file: string): string {
  const backup = `${file}.${new Date().toISOString().replace(/[-:.]/g, "")}.bak`;
  writePrivateFile(backup, "");
  db.prepare("VACUUM INTO ?").run(backup);
  return backup;
}

function apply(db: Sqlite.Database, migrations: Migration[]) {
  // Prisma alters a table by dropping and rebuilding it, which must not cascade. The pragma in
  // its scripts does nothing inside a transaction.
  db.exec("PRAGMA journal_mode = WAL; PRAGMA foreign_keys = OFF");
  db.transaction(() => {
    db.exec(
      "CREATE TABLE IF NOT EXISTS _migrations (name TEXT PRIMARY KEY, checksum TEXT NOT NULL)",
    );
    for (const { name, sql, checksum } of migrations) {
      db.exec(sql);
      AFTER_SCRIPT[name]?.(db);
      db.prepare("INSERT INTO _migrations VALUES (?, ?)").run(name, checksum);
    }
  })();
}
