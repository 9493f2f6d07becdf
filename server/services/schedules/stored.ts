import { keyOf } from "@/server/domain/access";
import { scheduleMessages as says } from "@/server/domain/messages/schedules";
import type { Session } from "@/server/engine/session";
import { stepsOf } from "@/server/services/runbooks/stored";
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

/** A filter for those that will run. */
export const ARMED = { OR: [{ enabled: true }, { onceAt: { not: null } }] };

/** One that has a second person's approval to overwrite whatever copy sets the session has then. */
export async function scheduleOverwriting(db: Transaction, { name, type }: Session) {
  const overwriting = type.routes
    .flatMap(({ transitions }) => transitions)
    .flatMap(({ command, overwrites }) => (overwrites?.length ? command : []));
  const approved = await db.schedule.findMany({
    where: { ...ARMED, approvedBy: { not: null } },
    include: { runbook: true },
  });
  return approved.find(({ runbook }) =>
    stepsOf(runbook).some(
      ({ step }) =>
        step.do === "command" && step.session === name && overwriting.includes(step.command),
    ),
  );
}

/** Gives the names of those that would have run. */
export async function disableSchedules(
  db: Transaction,
  among: { runbookId?: number },
  why: string,
) {
  const where = { ...among, ...ARMED };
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
