import { chmodSync, existsSync } from "node:fs";
import { statfs } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import Sqlite from "libsql";
import { makePrivateFolder } from "./private-files";

/** Where a server keeps each thing. */
export const dataFiles = (folder: string) => ({
  database: resolve(folder, "lockstep.db"),
  secretKey: resolve(folder, "secret.key"),
  serverKey: resolve(folder, "server.key"),
  deferredEvents: resolve(folder, "deferred-events.jsonl"),
  lock: resolve(folder, "server.lock"),
  tls: resolve(folder, "tls"),
  metricsToken: resolve(folder, "metrics.token"),
  backups: resolve(folder, "backups"),
  logs: resolve(folder, "logs"),
  diagnostics: resolve(folder, "diagnostics"),
});

/** With less than this, the disk counts as full. */
export const LEAST_FREE_BYTES = 16 * 2 ** 20;

export async function freeBytes(folder: string): Promise<number> {
  const { bavail, bsize } = await statfs(folder);
  return bavail * bsize;
}

/**
 * Claims `folder` for this process, and returns what gives it up. The claim is SQLite's lock on
 * an empty database: the operating system holds it, so it ends with the process however that dies.
 */
export function lockDataFolder(folder: string): () => void {
  makePrivateFolder(folder);
  const file = dataFiles(folder).lock;
  const lock = new Sqlite(file);
  try {
    lock.exec("PRAGMA journal_mode = MEMORY; BEGIN IMMEDIATE");
  } catch (error) {
    lock.close();
    if ((error as { code?: string }).code !== "SQLITE_BUSY") throw error;
    throw new Error(
      `Another Lockstep server is using ${resolve(folder)}. Stop it, or choose another folder with --data.`,
      { cause: error },
    );
  }
  // Any account that could open the file could hold the lock.
  chmodSync(file, 0o600);
  return () => lock.close();
}

/** A file that ships with Lockstep, whether this code runs from its source or from dist/. */
export function packageFile(path: string): string {
  let folder = import.meta.dirname;
  while (!existsSync(join(folder, "package.json")) && folder !== dirname(folder)) {
    folder = dirname(folder);
  }
  return join(folder, path);
}
