import type { z } from "zod";
import { summaryOf } from "@/server/domain/runbooks/run";
import { sessionsIn } from "@/server/domain/runbooks/steps";
import { describeTiming } from "@/server/domain/schedules/cron";
import type { Services } from "@/server/services/context";
import { newestRun } from "@/server/services/runbooks/journals";
import { stepsOf } from "@/server/services/runbooks/stored";
import type { scheduleInput } from "./inputs";
import { dueAtOf, findSchedule, type StoredSchedule } from "./stored";

async function describe({ db }: Services, row: StoredSchedule) {
  const { id, name, description, cron, timeZone, enabled, owner, approvedBy, lastProblem } = row;
  const last = await newestRun(db, { scheduleId: id });
  return {
    ...{ id, name, description, cron, timeZone, enabled, owner, approvedBy, lastProblem },
    runbook: row.runbook.name,
    sessions: sessionsIn(stepsOf(row.runbook)),
    timing: describeTiming(row),
    nextRunAt: dueAtOf(row),
    lastRun: last && summaryOf(last),
  };
}

export async function listSchedules(services: Services) {
  const rows = await services.db.schedule.findMany({
    include: { runbook: true },
    orderBy: { key: "asc" },
  });
  return Promise.all(rows.map((row) => describe(services, row)));
}

export async function getSchedule(services: Services, input: z.output<typeof scheduleInput>) {
  const row = await findSchedule(services.db, input.schedule);
  return { ...(await describe(services, row)), steps: stepsOf(row.runbook) };
}
