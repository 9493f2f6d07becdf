import pg from "pg";
import { describeLocation } from "./location";
import { MIGRATIONS, outdated, readMigrations, stillToApply, type Applied } from "./migrations";

/** Any number that no other program on the database locks: "Lock" in ASCII. */
const MIGRATION_LOCK = 0x4c6f636b;
const CONNECT_TIMEOUT_MS = 10_000;

/** Takes every migration or none. Servers that start together take turns. */
export function migratePostgres(url: string, folder = MIGRATIONS): Promise<void> {
  return withClient(url, async (client) => {
    // A current database is only read, so it may be a replica.
    if ((await pendingIn(client, url, folder)).length === 0) return;
    await client.query("BEGIN");
    await client.query("SELECT pg_advisory_xact_lock($1)", [MIGRATION_LOCK]);
    await client.query(
      "CREATE TABLE IF NOT EXISTS _migrations (name TEXT PRIMARY KEY, checksum TEXT NOT NULL)",
    );
    for (const { name, sql, checksum } of await pendingIn(client, url, folder)) {
      await client.query(sql);
      await client.query("INSERT INTO _migrations VALUES ($1, $2)", [name, checksum]);
    }
    await client.query("COMMIT");
  });
}

export async function requireCurrentPostgres(url: string): Promise<void> {
  const pending = await withClient(url, (client) => pendingIn(client, url, MIGRATIONS));
  if (pending.length > 0) throw outdated(describeLocation(url));
}

async function pendingIn(client: pg.Client, url: string, folder: string) {
  const table = await client.query("SELECT 1 WHERE to_regclass('_migrations') IS NOT NULL");
  const applied = table.rowCount
    ? (await client.query<Applied>("SELECT name, checksum FROM _migrations")).rows
    : [];
  return stillToApply(describeLocation(url), applied, readMigrations(folder, "postgresql.sql"));
}

async function withClient<Result>(url: string, work: (client: pg.Client) => Promise<Result>) {
  const unusable = (error: unknown) => {
    const { message, code } = error as NodeJS.ErrnoException;
    return new Error(
      `${describeLocation(url)} could not be used, and is unchanged: ${message || code}`,
    );
  };
  const client = new pg.Client({
    connectionString: url,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
  });
  // The query that is under way fails with the same error.
  client.on("error", () => undefined);
  try {
    await client.connect().catch((error: unknown) => Promise.reject(unusable(error)));
    return await work(client);
  } catch (error) {
    throw error instanceof pg.DatabaseError ? unusable(error) : error;
  } finally {
    await client.end();
  }
}
