/** Making, changing and deleting schedules. Whoever arms one consents to all of its runs. */
import type { z } from "zod";
import { keyOf } from "@/server/domain/access";
import type { Message } from "@/server/domain/messages/message";
import { runbookMessages } from "@/server/domain/messages/runbooks";
import { scheduleMessages as says } from "@/server/domain/messages/schedules";
import { LIMITS, nameStep } from "@/server/domain/runbooks/steps";
import { reachOf } from "@/server/domain/runbooks/validate";
import {
  checkTiming,
  describeTiming,
  nextRunAfter,
  type Timing,
} from "@/server/domain/schedules/cron";
import { audited } from "@/server/services/access/audit";
import { requireApproval, type Request } from "@/server/services/approvals/gate";
import type { ServiceContext } from "@/server/services/context";
import { typesOfSessions } from "@/server/services/runbooks/definitions";
import { membersOf } from "@/server/services/runbooks/plans";
import {
  operating,
  requireGrants,
  runbookNamed,
  sessionsOf,
} from "@/server/services/runbooks/stored";
import { stagesOf, stepsOf } from "@/server/services/runbooks/stored";
import type { Transaction } from "@/server/store/database";
import type { Runbook } from "@/server/store/generated/client";
import type { createInput, runAtInput, scheduleInput, updateInput } from "./inputs";
import { dateOf, DISABLED, findSchedule } from "./stored";

const change = (
  context: ServiceContext,
  action: string,
  work: () => Promise<{ id: number; messages: Message[] }>,
) => audited(context, operating(action), work).finally(() => context.scheduler.wake());

const firstRun = (timing: Timing, notBefore = 0) =>
  nextRunAfter(timing, Math.max(Date.now(), notBefore - 1));

function unattendedSteps(context: ServiceContext, runbook: Runbook) {
  const steps = reachOf(stagesOf(runbook), typesOfSessions(context));
  const grave = steps.find(({ alwaysTouchesProduction }) => alwaysTouchesProduction);
  if (grave) throw says.production(nameStep(grave)).at("runbook");
  return steps;
}

/** Gives the columns that say on whose word it runs. */
async function consentTo(
  context: ServiceContext,
  runbook: Runbook,
  request: Pick<Request, "kind" | "input" | "summary">,
) {
  const { actor } = context;
  const steps = unattendedSteps(context, runbook);
  if (actor.approval || steps.some(({ mayOverwrite }) => mayOverwrite)) {
    const sessions = sessionsOf(context, steps);
    await requireApproval(context, () => ({
      ...request,
      details: steps.map(
        (one) => `${nameStep(one)}${one.mayOverwrite ? " replaces or deletes data" : ""}.`,
      ),
      facts: [runbook.stages, sessions.map(membersOf)],
      sessions,
    }));
  }
  return { owner: actor.name, approvedBy: actor.approval?.by ?? null, lastProblem: null };
}

/** Writes only while the runbook still has the steps that were consented to. */
const whileSame = <Result>(
  { db }: ServiceContext,
  { id, stages }: Runbook,
  write: (db: Transaction) => Promise<Result>,
) =>
  db.$transaction(async (tx) => {
    if ((await tx.runbook.count({ where: { id, stages } })) === 0)
      throw runbookMessages.confirmationVoid();
    return write(tx);
  });

async function freeName(db: Transaction, name: string, id?: number) {
  const other = await db.schedule.findUnique({ where: { key: keyOf(name) } });
  if (other && other.id !== id) throw says.exists(other.name).at("name");
  return { name, key: keyOf(name) };
}

export const createSchedule = (context: ServiceContext, input: z.output<typeof createInput>) =>
  change(context, `Create schedule ${input.name}`, async () => {
    const { name, description, cron, timeZone, enabled } = input;
    const runbook = await runbookNamed(context.db, input.runbook);
    requireGrants(context, stepsOf(runbook));
    checkTiming(input, Date.now());
    unattendedSteps(context, runbook);
    await freeName(context.db, name);
    const summary = `Schedule runbook ${runbook.name}: ${describeTiming(input)}`;
    const consent = enabled
      ? await consentTo(context, runbook, { kind: "schedules.create", input, summary })
      : { owner: context.actor.name };
    const next = enabled ? firstRun(input, input.notBefore) : null;
    const { id } = await whileSame(context, runbook, async (db) => {
      if ((await db.schedule.count()) >= LIMITS.schedules)
        throw runbookMessages.tooMany(LIMITS.schedules, "schedule");
      const settings = { description, runbookId: runbook.id, cron, timeZone, enabled };
      const data = {
        ...(await freeName(db, name)),
        ...settings,
        ...consent,
        nextRunAt: dateOf(next),
      };
      return db.schedule.create({ data });
    });
    return { id, messages: [says.created(name, next)] };
  });

/** Also enables and disables. Disabling drops a single run that was asked for. */
export const updateSchedule = (context: ServiceContext, input: z.output<typeof updateInput>) =>
  change(context, `Change schedule ${input.schedule}`, async () => {
    const { id, runbook, ...before } = await findSchedule(context.db, input.schedule);
    requireGrants(context, stepsOf(runbook));
    const { name = before.name, cron = before.cron, timeZone = before.timeZone } = input;
    const timing = { cron, timeZone };
    checkTiming(timing, Date.now());
    const isRetimed = cron !== before.cron || timeZone !== before.timeZone;
    const arms = input.enabled ?? (before.enabled && isRetimed);
    const next = arms ? firstRun(timing, input.notBefore) : null;
    const summary = `Schedule runbook ${runbook.name}: ${describeTiming(timing)}`;
    const arming = arms
      ? {
          ...(await consentTo(context, runbook, { kind: "schedules.update", input, summary })),
          ...{ enabled: true, nextRunAt: dateOf(next) },
        }
      : input.enabled === false && { ...DISABLED, lastProblem: null };
    await whileSame(context, runbook, async (db) => {
      const data = {
        ...(await freeName(db, name, id)),
        description: input.description,
        ...timing,
        ...arming,
      };
      await db.schedule.update({ where: { id }, data });
    });
    if (input.enabled === undefined) return { id, messages: [says.changed(name, next)] };
    return { id, messages: [input.enabled ? says.enabled(name, next) : says.disabled(name)] };
  });

/** One run more, whether or not the schedule is enabled. */
export const runScheduleAt = (context: ServiceContext, input: z.output<typeof runAtInput>) =>
  change(context, `Set a single run of schedule ${input.schedule}`, async () => {
    const schedule = await findSchedule(context.db, input.schedule);
    const { id, name, runbook } = schedule;
    requireGrants(context, stepsOf(runbook));
    if (input.at <= Date.now()) throw says.past(input.at).at("at");
    const onceAt = new Date(input.at);
    // A schedule has one owner and one approval, so this consent covers its regular runs too.
    const regular = schedule.enabled ? `, and as scheduled: ${describeTiming(schedule)}` : "";
    const summary = `Run runbook ${runbook.name} at ${onceAt.toISOString()}${regular}`;
    const consent = await consentTo(context, runbook, { kind: "schedules.runAt", input, summary });
    await whileSame(context, runbook, (db) =>
      db.schedule.update({ where: { id }, data: { ...consent, onceAt } }),
    );
    return { id, messages: [says.runsAt(name, input.at)] };
  });

export const deleteSchedule = (context: ServiceContext, input: z.output<typeof scheduleInput>) =>
  change(context, `Delete schedule ${input.schedule}`, async () => {
    const { id, name, runbook } = await findSchedule(context.db, input.schedule);
    requireGrants(context, stepsOf(runbook));
    await context.db.schedule.deleteMany({ where: { id } });
    return { id, messages: [says.deleted(name)] };
  });
