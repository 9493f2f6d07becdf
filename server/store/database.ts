import { pathToFileURL } from "node:url";
import { PrismaLibSql } from "@prisma/adapter-libsql";
import { PrismaClient, type Prisma } from "./generated/client";

export type Database = PrismaClient;
/** What `db.$transaction` hands its callback. A `Database` fits wherever this is asked for. */
export type Transaction = Prisma.TransactionClient;

/** How long a write waits for another process, such as `lockstep reset-password`. */
const BUSY_TIMEOUT_MS = 5_000;

/** Opens a database that `migrate` has brought up to date. Close it with `$disconnect`. */
export const openDatabase = (file: string): Database =>
  new PrismaClient({
    adapter: new PrismaLibSql({ url: pathToFileURL(file).href, timeout: BUSY_TIMEOUT_MS }),
    // The longer formats quote a failed query's values, and errors are logged.
    errorFormat: "minimal",
    // Transactions queue for the one connection, perhaps behind a large import.
    transactionOptions: { maxWait: 60_000, timeout: 120_000 },
  });
