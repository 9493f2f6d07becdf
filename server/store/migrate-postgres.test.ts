import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { DATABASE_PASSWORD, query } from "@/test/support/postgres";
import { newPostgresDatabase } from "@/test/support/stores";
import { openDatabase } from "./database";
import { Prisma } from "./generated/client";
import { databaseLocation } from "./location";
import { migrateStore, requireCurrentStore } from "./migrate";
import { migratePostgres } from "./migrate-postgres";

const folder = mkdtempSync(join(tmpdir(), "lockstep-migrate-"));
afterAll(() => rmSync(folder, { recursive: true }));

function release(...scripts) {
  const migrations = mkdtempSync(join(folder, "migrations"));
  scripts.forEach((sql, index) => {
    mkdirSync(join(migrations, `000${index + 1}_step`));
    writeFileSync(join(migrations, `000${index + 1}_step`, "postgresql.sql"), sql);
  });
  return migrations;
}

test("servers that start together make every column of every model, once", async () => {
  const url = await newPostgresDatabase();
  await expect(requireCurrentStore(url)).rejects.toThrow("older Lockstep");
  await Promise.all([migrateStore(url), migrateStore(url), migrateStore(url)]);
  const db = openDatabase(url);
  for (const model of Object.keys(Prisma.ModelName)) {
    expect(await db[model].findMany()).toEqual([]);
  }
  await db.$disconnect();
  await requireCurrentStore(url);
});

test("a failed upgrade changes nothing, and a newer or different database is refused", async () => {
  const url = await newPostgresDatabase();
  const [first, second] = ["CREATE TABLE t (n INT)", "INSERT INTO t VALUES (1)"];
  await migratePostgres(url, release(first));
  await expect(migratePostgres(url, release(first, second, "DROP TABLE missing"))).rejects.toThrow(
    /is unchanged: table "missing"/,
  );
  expect(await query(url, "SELECT n FROM t")).toEqual([]);

  await migratePostgres(url, release(first, second));
  await expect(migratePostgres(url, release(first))).rejects.toThrow(/newer Lockstep .*0002_step/);
  await expect(migratePostgres(url, release(first, "SELECT 1"))).rejects.toThrow("differs");
});

test("an address that does not work is explained without its password", async () => {
  const url = (await newPostgresDatabase()).replace(DATABASE_PASSWORD, "wrong-horse");
  const { message } = await migrateStore(url).catch((error) => error);
  expect(message).toMatch(/^postgresql:\/\/127.0.0.1:\d+\/test_\w+ .*authentication failed/);
  expect(message).not.toContain("wrong-horse");
  for (const bad of ["", "mysql://me:horse@127.0.0.1/db", "postgres://me:horse/#@127.0.0.1/db"]) {
    expect(() => databaseLocation("data", bad)).toThrow(/^LOCKSTEP_DATABASE_URL must(?!.*horse)/);
  }
});
