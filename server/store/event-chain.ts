import { hash } from "node:crypto";
import type Sqlite from "libsql";
import { type Database, type Transaction } from "./database";
import { isKeyTaken } from "./faults";
import type { Event } from "./generated/client";
import { join, raw, sql } from "./sql";

export type EventFields = Pick<Event, "at" | "severity" | "messageId" | "text"> &
  Partial<Pick<Event, "user" | "address" | "sessionId" | "sessionName">>;

/** Stored logs are checked against this, so it can never change. */
export function hashOf(event: EventFields & Pick<Event, "id" | "previousHash">): string {
  const { previousHash, id, at, severity, messageId, text } = event;
  const { user, address, sessionId, sessionName } = event;
  const fields = [id, at.getTime(), severity, messageId, text, user, address];
  const all = JSON.stringify([previousHash, ...fields, sessionId, sessionName]);
  return hash("sha256", all);
}

/** A database would not give back a NUL or half a surrogate pair, and the hash would then differ. */
const storable = (text: string) => text.replace(/[\0\p{Surrogate}]/gu, "\uFFFD");

export const newestEvent = (db: Transaction) =>
  db.event.findFirst({ orderBy: { id: "desc" }, select: { id: true, hash: true } });

const COLUMNS = [
  "id",
  "at",
  "severity",
  "messageId",
  "text",
  "user",
  "address",
  "sessionId",
  "sessionName",
  "previousHash",
  "hash",
] as const;
const COLUMN_LIST = raw(COLUMNS.map((column) => `"${column}"`).join());

/**
 * Stores all or none, and gives the last one's ID. Of two processes that write at once, only one
 * can take the next ID. The other follows it.
 */
export async function appendEvents(db: Database, given: EventFields[]): Promise<number> {
  const events = given.map((event) => ({
    ...event,
    text: storable(event.text),
    user: event.user && storable(event.user),
    sessionName: event.sessionName && storable(event.sessionName),
  }));
  for (;;) {
    let last = (await newestEvent(db)) ?? { id: 0, hash: "" };
    const rows = events.map((fields) => {
      const event = { ...fields, id: last.id + 1, previousHash: last.hash };
      const row = { ...event, hash: hashOf(event) };
      last = row;
      return sql`(${join(COLUMNS.map((column) => row[column] ?? null))})`;
    });
    try {
      // Prisma would compile its `createMany` anew at each call.
      await db.$executeRaw`INSERT INTO "Event" (${COLUMN_LIST}) VALUES ${join(rows)}`;
      return last.id;
    } catch (error) {
      if (!isKeyTaken(error)) throw error;
    }
  }
}

export const eventsAfter = (db: Database, id: number, take: number) =>
  db.event.findMany({ where: { id: { gt: id } }, orderBy: { id: "asc" }, take });

/** For the upgrade alone: at any later time it would vouch for a log that had been altered. */
export function chainOldEvents(db: Sqlite.Database): void {
  const next = db.prepare("SELECT * FROM Event WHERE id > ? ORDER BY id LIMIT 1000");
  const link = db.prepare("UPDATE Event SET previousHash = ?, hash = ? WHERE id = ?");
  let last = { id: 0, hash: "" };
  for (let rows; (rows = next.all(last.id) as Event[]).length > 0;) {
    for (const row of rows) {
      const previousHash = last.hash;
      last = { id: row.id, hash: hashOf({ ...row, at: new Date(row.at), previousHash }) };
      link.run(previousHash, last.hash, row.id);
    }
  }
}
