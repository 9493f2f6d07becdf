import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Sqlite from "libsql";
import { afterEach, beforeEach, expect, test } from "vitest";
import { openDatabase } from "./database";
import { Prisma } from "./generated/client";
import { migrate, requireCurrentSchema } from "./migrate";

const FIRST = `
CREATE TABLE Parent (id TEXT PRIMARY KEY);
CREATE TABLE Child (parent TEXT REFERENCES Parent (id) ON DELETE CASCADE);
INSERT INTO Parent VALUES ('p'); INSERT INTO Child VALUES ('p');`;

/** As Prisma writes a change of column. */
const REBUILD = `
PRAGMA foreign_keys=OFF;
CREATE TABLE new_Parent (id TEXT PRIMARY KEY, note TEXT NOT NULL DEFAULT 'new');
INSERT INTO new_Parent (id) SELECT id FROM Parent;
DROP TABLE Parent; ALTER TABLE new_Parent RENAME TO Parent;
PRAGMA foreign_keys=ON;`;

let folder, file;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "lockstep migrate #"));
  file = join(folder, "lockstep.db");
});
afterEach(() => rmSync(folder, { recursive: true }));

function release(...scripts) {
  const migrations = mkdtempSync(join(folder, "migrations"));
  scripts.forEach((sql, index) => {
    mkdirSync(join(migrations, `000${index + 1}_step`));
    writeFileSync(join(migrations, `000${index + 1}_step`, "migration.sql"), sql);
  });
  return migrations;
}

const rows = (database, table) => new Sqlite(database).prepare(`SELECT * FROM ${table}`).all();

test("the committed SQL makes a private database with every column of every model", async () => {
  expect(migrate(file)).toEqual({ backup: undefined });
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const db = openDatabase(file);
  for (const model of Object.keys(Prisma.ModelName)) {
    expect(await db[model].findMany()).toEqual([]);
  }
  await db.$disconnect();
  expect(() => requireCurrentSchema(file)).not.toThrow();
});

test("a current database is not copied, whatever the line endings of the SQL", () => {
  migrate(file, release(FIRST));
  migrate(file, release(FIRST.replaceAll("\n", "\r\n")));
  expect(readdirSync(folder).filter((name) => name.endsWith(".bak"))).toEqual([]);
});

test("an older database is copied aside, and keeps its rows when a table is rebuilt", () => {
  migrate(file, release(FIRST));
  const { backup } = migrate(file, release(FIRST, REBUILD));
  expect(rows(backup, "Parent")).toEqual([{ id: "p" }]);
  expect(statSync(backup).mode & 0o777).toBe(0o600);
  expect(rows(file, "Parent")).toEqual([{ id: "p", note: "new" }]);
  expect(rows(file, "Child")).toEqual([{ parent: "p" }]);
});

test("an upgrade that fails part-way changes nothing", () => {
  migrate(file, release(FIRST));
  expect(() => migrate(file, release(FIRST, REBUILD, "DROP TABLE Missing"))).toThrow(
    /is unchanged: no such table/,
  );
  expect(rows(file, "Parent")).toEqual([{ id: "p" }]);
  expect(rows(file, "_migrations")).toHaveLength(1);
});

test("a database from a newer or a different build is refused", () => {
  migrate(file, release(FIRST, REBUILD));
  expect(() => migrate(file, release(FIRST))).toThrow(/newer Lockstep .*0002_step/);
  expect(() => migrate(file, release(FIRST, "SELECT 1"))).toThrow(/0002_step differs/);
});

test("a file that is no database is named, and left alone", () => {
  const text = "not a database ".repeat(100);
  writeFileSync(file, text);
  expect(() => migrate(file)).toThrow(`${file} could not be used`);
  expect(readFileSync(file, "utf8")).toBe(text);
});
