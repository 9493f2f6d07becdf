import { hash } from "node:crypto";
import type Sqlite from "libsql";
import { type Database, type Transaction } from "./database";
import type { Event } from "./generated/client";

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

/** Of two processes that write at once, only one can take the next ID. The other follows it. */
export async function appendEvent(db: Database, given: EventFields): Promise<{ id: number }> {
  const fields = {
    ...given,
    text: storable(given.text),
    user: given.user && storable(given.user),
    sessionName: given.sessionName && storable(given.sessionName),
  };
  for (;;) {
    const last = await newestEvent(db);
    const event = { ...fields, id: (last?.id ?? 0) + 1, previousHash: last?.hash ?? "" };
    try {
      return await db.event.create({
        data: { ...event, hash: hashOf(event) },
        select: { id: true },
      });
    } catch (error) {
      const isTaken = error instanceof Error && "code" in error && error.code === "P2002";
      if (!isTaken) throw error;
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
