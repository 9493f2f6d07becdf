import type { Refusal } from "@/server/domain/messages/message";
import { operationsMessages } from "@/server/domain/messages/operations";
import { serverMessages } from "@/server/domain/messages/server";
import { standbyMessages } from "@/server/domain/messages/standby";
import { isPostgres, type Database } from "./database";

/** By the codes of Node, SQLite, PostgreSQL and Prisma, in that order, and some drivers' words. */
const FAULTS: [RegExp, () => Refusal][] = [
  [
    /^(ENOSPC|EDQUOT|EFBIG|SQLITE_FULL|53100)\b|database or disk is full/,
    operationsMessages.diskFull,
  ],
  [
    /^(EIO|EROFS|SQLITE_(IOERR|CANTOPEN|READONLY|CORRUPT|NOTADB)\w*|58030)\b|disk I\/O error/,
    operationsMessages.diskFailed,
  ],
  [
    /^(08\w{3}|57P0[123]|P10(01|02|03|17))$|^(DatabaseNotReachable|ConnectionClosed)$|^Connection terminated|^Client has encountered a connection error|^timeout exceeded when trying to connect|^Query read timeout/,
    operationsMessages.databaseLost,
  ],
  // The fence has made the connection read-only.
  [/^25006$/, standbyMessages.leaseLost],
  [/^(22021|22P05)$/, () => serverMessages.invalidInput("PostgreSQL cannot hold a NUL character.")],
];

/** Prisma wraps a driver's error, in ways that differ with the kind of query. */
const WRAPPERS = ["cause", "meta", "driverAdapterError"];
const MARKS = ["code", "originalCode", "kind", "message", "originalMessage"];

function marksOf(error: unknown, depth = 6): string[] {
  if (typeof error !== "object" || error === null || depth === 0) return [];
  const at = (key: string): unknown => Reflect.get(error, key);
  return [
    ...MARKS.map(at).filter((mark) => typeof mark === "string"),
    ...WRAPPERS.flatMap((key) => marksOf(at(key), depth - 1)),
  ];
}

/** What to tell a user of an error that is the disk's or the database's, and not Lockstep's. */
export function storeFault(error: unknown): Refusal | undefined {
  const marks = marksOf(error);
  return FAULTS.find(([pattern]) => marks.some((mark) => pattern.test(mark)))?.[1]();
}

/** A full disk or a lost database: what failed may work later. */
export const isOutage = (error: unknown) => storeFault(error)?.kind === "unavailable";

export const isKeyTaken = (error: unknown) => marksOf(error).includes("UniqueConstraintViolation");

/** For a promise's `catch`. */
export const inAnOutage =
  <Result>(instead: () => Result) =>
  (error: unknown): Result => {
    if (isOutage(error)) return instead();
    throw error;
  };

/** The first damage that SQLite finds in its file. PostgreSQL checks its own as it reads. */
export async function damageIn(db: Database): Promise<string | undefined> {
  if (isPostgres(db)) return undefined;
  const [found] = await db.$queryRaw<{ quick_check: string }[]>`PRAGMA quick_check(1)`;
  return found?.quick_check === "ok" ? undefined : found?.quick_check;
}
