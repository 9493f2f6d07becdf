import type { Severity } from "@/server/domain/messages/message";
import type { Page, Paging } from "@/server/domain/paging";
import type { Database } from "./database";
import { dialectOf } from "./dialects";
import type { Event } from "./generated/client";
import { countIn, given, raw, sql, where } from "./sql";

export interface EventQuery extends Paging {
  descending: boolean;
  sessionId?: string;
  sessionName?: string;
  severities?: Severity[];
  user?: string;
  search?: string;
  from?: number;
  to?: number;
}

const SEARCHED = ["text", "messageId", "user", "address", "sessionName"];

export async function findEvents(db: Database, query: EventQuery): Promise<Page<Event>> {
  const { listOf, anyContains, caseless } = dialectOf(db);
  const filter = where([
    ...given(query.sessionId, (id) => sql`"sessionId" = ${id}`),
    ...given(query.sessionName, (name) => sql`"sessionName" = ${name}`),
    ...given(query.severities, (severities) => sql`severity IN ${listOf(severities)}`),
    ...given(query.user, (user) => sql`${caseless(sql`"user"`)} = ${caseless(sql`${user}`)}`),
    ...given(query.search, (text) => anyContains(SEARCHED, text)),
    ...given(query.from, (time) => sql`at >= ${new Date(time)}`),
    ...given(query.to, (time) => sql`at <= ${new Date(time)}`),
  ]);
  const rows = await db.$queryRaw<Event[]>`
    SELECT * FROM "Event" ${filter} ORDER BY id ${raw(query.descending ? "DESC" : "ASC")}
    LIMIT ${query.limit} OFFSET ${query.offset}`;
  return {
    rows,
    total: countIn(await db.$queryRaw`SELECT count(*) AS total FROM "Event" ${filter}`),
  };
}
