import { pathToFileURL } from "node:url";
import { PrismaLibSql } from "@prisma/adapter-libsql";
import { PrismaClient, type Prisma } from "./generated/client";

export type Database = PrismaClient;
/** What `db.$transaction` hands its callback. A `Database` fits wherever this is asked for. */
export type Transaction = Prisma.TransactionClient;

/** How long a write waits for another process, such as `lockstep reset-password`. */
const BUSY_TIMEOUT_MS = 5_000;

/** A driver for `file`, for the few statements that Prisma's client cannot send. */
export const sqliteAdapter = (file: string, busyTimeoutMs = BUSY_TIMEOUT_MS) =>
  new PrismaLibSql({ url: pathToFileURL(file).href, timeout: busyTimeoutMs });

/** Opens a database that `migrate` has brought up to date. Close it with `$disconnect`. */
export const openDatabase = (file: string): Database =>
  new PrismaClient({
    adapter: sqliteAdapter(file),
    // Transactions queue for the one connection, perhaps behind a large import.
    transactionOptions: { maxWait: 60_000, timeout: 120_000 },
  });
