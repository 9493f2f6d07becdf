/** Global Mirror's history. Statements are kept small, since they block a freeze's event loop. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { MEASURES, mergeInto, oldestKept, TIERS } from "@/server/domain/rpo/history";
import type { Gauges, Interval, Measure, Tier } from "@/server/domain/rpo/history";
import type { Database } from "./database";
import { dialectOf } from "./dialects";
import { chunksOf, sql } from "./sql";

export interface SeriesKey {
  sessionId: string;
  rolePair: string;
  tier: Tier;
}

export type Addition = SeriesKey & Interval;

/** A row of tracks is up to 16 KB. */
const ROWS_AT_ONCE: Record<Measure, number> = { rpo: 1_000, tracks: 40 };

const KEY = sql`"sessionId", measure, "intervalMs", at, "rolePair"`;
const GIVEN_KEY = sql`
  value ->> 0, value ->> 1, CAST(value ->> 2 AS INTEGER), CAST(value ->> 3 AS FLOAT), value ->> 4`;

async function mergeRows(db: Database, additions: Addition[]) {
  const { tableOf } = dialectOf(db);
  const keys = additions.map(({ sessionId, tier, at, rolePair }) => {
    return [sessionId, tier.measure, tier.intervalMs, at, rolePair];
  });
  const stored = await db.$queryRaw<{ gauges: string | null }[]>`
    SELECT gauges FROM ${tableOf(keys)} LEFT JOIN "HistoryInterval" ON (${KEY}) = (${GIVEN_KEY})
    ORDER BY key`;
  const rows = additions.map(({ gauges }, row) => [
    ...(keys[row] ?? []),
    mergeInto(JSON.parse(stored[row]?.gauges ?? "{}") as Gauges, gauges),
  ]);
  await db.$executeRaw`
    INSERT INTO "HistoryInterval" (${KEY}, gauges)
    SELECT ${GIVEN_KEY}, value ->> 5 FROM ${tableOf(rows)}
    WHERE value ->> 0 IN (SELECT id FROM "Session")
    ON CONFLICT (${KEY}) DO UPDATE SET gauges = excluded.gauges`;
}

/** Merges with what each interval already holds. Those of a deleted session are dropped. */
export async function addToHistory(db: Database, additions: Addition[]): Promise<void> {
  for (const measure of MEASURES) {
    const rows = additions.filter(({ tier }) => tier.measure === measure);
    for await (const chunk of chunksOf(rows, ROWS_AT_ONCE[measure])) await mergeRows(db, chunk);
  }
}

/** The intervals that start from `from` to `to`, oldest first. */
export async function* readHistory(db: Database, key: SeriesKey, from: number, to: number) {
  const { sessionId, rolePair } = key;
  const { measure, intervalMs } = key.tier;
  const take = ROWS_AT_ONCE[measure];
  for (let next = from; ;) {
    await nextTurn();
    const rows = await db.historyInterval.findMany({
      where: { sessionId, measure, intervalMs, rolePair, at: { gte: next, lte: to } },
      select: { at: true, gauges: true },
      orderBy: { at: "asc" },
      take,
    });
    for (const { at, gauges } of rows) {
      yield { at, gauges: JSON.parse(gauges) as Gauges } satisfies Interval;
      next = at + 1;
    }
    if (rows.length < take) return;
  }
}

export async function lastRolePairRecorded(db: Database, sessionId: string) {
  const { measure, intervalMs } = TIERS.rpo.full;
  const where = { sessionId, measure, intervalMs };
  return (await db.historyInterval.findFirst({ where, orderBy: { at: "desc" } }))?.rolePair;
}

export async function pruneHistory(db: Database, now: number): Promise<void> {
  const { rowId } = dialectOf(db);
  for (const tier of Object.values(TIERS).flatMap((tiers) => Object.values(tiers))) {
    const limit = ROWS_AT_ONCE[tier.measure];
    for (let deleted = limit; deleted === limit;) {
      await nextTurn();
      // Naming the sessions lets the primary key find the rows.
      deleted = await db.$executeRaw`
        DELETE FROM "HistoryInterval" WHERE ${rowId} IN (
          SELECT ${rowId} FROM "HistoryInterval"
          WHERE "sessionId" IN (SELECT id FROM "Session") AND measure = ${tier.measure}
            AND "intervalMs" = ${tier.intervalMs} AND at < ${oldestKept(tier, now)}
          LIMIT ${limit})`;
    }
  }
}
