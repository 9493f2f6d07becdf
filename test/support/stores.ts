import { randomUUID } from "node:crypto";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const STORES = ["sqlite", "postgres"] as const;
export type Store = (typeof STORES)[number];

/** The URL of a new, empty database on the run's PostgreSQL. */
export async function newPostgresDatabase() {
  // Loaded here, since Playwright and the benchmarks use test servers too.
  const [{ inject }, { query }] = await Promise.all([import("vitest"), import("./postgres")]);
  const url = new URL(inject("postgresUrl"));
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await query(url.href, `CREATE DATABASE ${name}`);
  url.pathname = name;
  return url.href;
}

/** A new database with Lockstep's tables, and no server. */
export async function openTestStore(store: Store) {
  const { openDatabase } = await import("@/server/store/database");
  const { migrateStore } = await import("@/server/store/migrate");
  const folder = mkdtempSync(join(tmpdir(), "lockstep-store-"));
  const location = store === "postgres" ? await newPostgresDatabase() : join(folder, "db");
  await migrateStore(location);
  const db = openDatabase(location);
  const close = async () => {
    await db.$disconnect();
    rmSync(folder, { recursive: true });
  };
  return { db, location, close };
}

/** Without SQLite's side files, which go whenever a stopped server's connection is collected. */
export const lastingFilesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).filter(
    (name) => !/\.db-(wal|shm)$/.test(name),
  );
