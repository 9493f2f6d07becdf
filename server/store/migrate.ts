import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Sqlite from "libsql";
import { packageFile } from "./data-folder";
import { writePrivateFile } from "./private-files";

interface Migration {
  name: string;
  sql: string;
  checksum: string;
}

const MIGRATIONS = packageFile("prisma/migrations");

/**
 * Brings the database up to date with the committed SQL, or creates it. An older one is first
 * copied aside, and either takes every migration or is left as it was.
 */
export function migrate(file: string, folder = MIGRATIONS): { backup?: string } {
  // SQLite gives its journals the permissions of the database.
  if (!existsSync(file)) writePrivateFile(file, "");
  const migrations = readMigrations(folder);
  return withDatabase(file, (db) => {
    const pending = pendingMigrations(db, file, migrations);
    if (pending.length === 0) return {};
    const backup = pending.length < migrations.length ? copyAside(db, file) : undefined;
    apply(db, pending);
    return { backup };
  });
}

/** For a process that shares the database with a server, and so must not change its shape. */
export function requireCurrentSchema(file: string): void {
  if (!existsSync(file)) {
    throw new Error(`${file} does not exist. Name the server's data folder with --data.`);
  }
  const pending = withDatabase(file, (db) =>
    pendingMigrations(db, file, readMigrations(MIGRATIONS)),
  );
  if (pending.length > 0) {
    throw new Error(`${file} is from an older Lockstep. Start the server once to upgrade it.`);
  }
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

const readMigrations = (folder: string): Migration[] =>
  readdirSync(folder)
    .filter((name) => existsSync(join(folder, name, "migration.sql")))
    .sort()
    .map((name) => {
      // Git may have checked the file out with either line ending.
      const sql = readFileSync(join(folder, name, "migration.sql"), "utf8").replaceAll(
        "\r\n",
        "\n",
      );
      return { name, sql, checksum: createHash("sha256").update(sql).digest("hex") };
    });

function pendingMigrations(db: Sqlite.Database, file: string, migrations: Migration[]) {
  const isNew =
    db.prepare("SELECT 1 FROM sqlite_schema WHERE name = '_migrations'").all().length === 0;
  if (isNew) return migrations;
  const applied = db.prepare("SELECT name, checksum FROM _migrations").all() as Omit<
    Migration,
    "sql"
  >[];
  for (const { name, checksum } of applied) {
    const known = migrations.find((migration) => migration.name === name);
    if (!known) {
      throw new Error(
        `${file} was written by a newer Lockstep (it has the migration ${name}). Run that version, or restore a copy from before the upgrade.`,
      );
    }
    if (known.checksum !== checksum) {
      throw new Error(
        `${file} was written by a build of Lockstep whose migration ${name} differs from this one's. Run that build, or choose another folder with --data.`,
      );
    }
  }
  return migrations.filter(({ name }) => !applied.some((row) => row.name === name));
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
      db.prepare("INSERT INTO _migrations VALUES (?, ?)").run(name, checksum);
    }
  })();
}
