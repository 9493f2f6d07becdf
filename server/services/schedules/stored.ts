import { keyOf } from "@/server/domain/access";
import { scheduleMessages as says } from "@/server/domain/messages/schedules";
import type { Transaction } from "@/server/store/database";
import type { Runbook, Schedule } from "@/server/store/generated/client";

export type StoredSchedule = Schedule & { runbook: Runbook };

export async function findSchedule(
  db: Transaction,
  which: string | number,
): Promise<StoredSchedule> {
  const where = typeof which === "number" ? { id: which } : { key: keyOf(which) };
  const row = await db.schedule.findUnique({ where, include: { runbook: true } });
  if (!row) throw says.notFound(String(which));
  return row;
}

export const DISABLED = { enabled: false, nextRunAt: null, onceAt: null, approvedBy: null };

/** Gives the names of those that would have run. */
export async function disableSchedules(
  db: Transaction,
  among: { runbookId?: number },
  why: string,
) {
  const where = { ...among, OR: [{ enabled: true }, { onceAt: { not: null } }] };
  const armed = await db.schedule.findMany({ where });
  await db.schedule.updateMany({ where, data: { ...DISABLED, lastProblem: why } });
  return armed.map(({ name }) => name);
}

/** The earlier of its next regular run and its single one. */
export function dueAtOf({
  nextRunAt,
  onceAt,
}: Pick<Schedule, "nextRunAt" | "onceAt">): number | null {
  const times = [nextRunAt, onceAt].flatMap((at) => at?.getTime() ?? []);
  return times.length > 0 ? Math.min(...times) : null;
}

export const dateOf = (at: number | null) => (at === null ? null : new Date(at));
