import { hash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "./data-folder";

export interface Applied {
  name: string;
  checksum: string;
}

export interface Migration extends Applied {
  sql: string;
}

export const MIGRATIONS = packageFile("prisma/migrations");

/** A migration is a folder, with a script for each store that it concerns. */
export const readMigrations = (folder: string, script: string): Migration[] =>
  readdirSync(folder)
    .filter((name) => existsSync(join(folder, name, script)))
    .sort()
    .map((name) => {
      // Git may have checked the file out with either line ending.
      const sql = readFileSync(join(folder, name, script), "utf8").replaceAll("\r\n", "\n");
      return { name, sql, checksum: hash("sha256", sql) };
    });

/** Those that `database` lacks. One that another version or build has migrated is refused. */
export function stillToApply(database: string, applied: Applied[], migrations: Migration[]) {
  for (const { name, checksum } of applied) {
    const known = migrations.find((migration) => migration.name === name);
    if (!known) {
      throw new Error(
        `${database} was written by a newer Lockstep (it has the migration ${name}). Run that version, or restore a copy from before the upgrade.`,
      );
    }
    if (known.checksum !== checksum) {
      throw new Error(
        `${database} was written by a build of Lockstep whose migration ${name} differs from this one's. Run that build, or choose another database.`,
      );
    }
  }
  return migrations.filter(({ name }) => !applied.some((row) => row.name === name));
}

export const outdated = (database: string) =>
  new Error(`${database} is from an older Lockstep. Start the server once to upgrade it.`);
