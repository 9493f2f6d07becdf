import { pathToFileURL } from "node:url";
import { PrismaPg } from "@prisma/adapter-pg";
import type { PoolConfig } from "pg";
import { PrismaClient as PostgresClient } from "./generated-postgres/client";
import { PrismaClient, type Prisma } from "./generated/client";
import { isPostgresUrl } from "./location";
import { SqliteAdapter } from "./sqlite-adapter";

export type Database = PrismaClient;
/** What `db.$transaction` hands its callback. A `Database` fits wherever this is asked for. */
export type Transaction = Prisma.TransactionClient;

/** How long a write waits for another process, such as `lockstep reset-password`. */
const BUSY_TIMEOUT_MS = 5_000;
const TURN_TIMEOUT_MS = 60_000;

const CLIENT_OPTIONS = {
  // The longer formats quote a failed query's values, and errors are logged.
  errorFormat: "minimal",
  // Transactions queue for the one connection, perhaps behind a large import.
  transactionOptions: { maxWait: TURN_TIMEOUT_MS, timeout: 120_000 },
} as const;

const onPostgres = new WeakSet<Database>();

export const isPostgres = (db: Database) => onPostgres.has(db);

/**
 * Opens a database that `migrateStore` has brought up to date: a SQLite file, or a PostgreSQL
 * URL. Close it with `$disconnect`.
 */
export function openDatabase(location: string, pool: PoolConfig = {}): Database {
  if (!isPostgresUrl(location)) {
    const url = pathToFileURL(location).href;
    const adapter = new SqliteAdapter({ url, timeout: BUSY_TIMEOUT_MS });
    return new PrismaClient({ adapter, ...CLIENT_OPTIONS });
  }
  const adapter = new PrismaPg({
    connectionString: location,
    // As on SQLite, so that a transaction that checks and then writes needs no locks.
    max: 1,
    idleTimeoutMillis: 0,
    connectionTimeoutMillis: TURN_TIMEOUT_MS,
    query_timeout: TURN_TIMEOUT_MS,
    keepAlive: true,
    ...pool,
  });
  // Both clients come from one schema, so one's types serve for both.
  const db = new PostgresClient({ adapter, ...CLIENT_OPTIONS }) as unknown as Database;
  onPostgres.add(db);
  return db;
}
