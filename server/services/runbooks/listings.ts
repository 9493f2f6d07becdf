import type { z } from "zod";
import { matching, pageOf } from "@/server/domain/paging";
import { canPractise } from "@/server/domain/runbooks/drill";
import { measuresOf } from "@/server/domain/runbooks/measures";
import { reportOf } from "@/server/domain/runbooks/report";
import { summaryOf } from "@/server/domain/runbooks/run";
import { sessionsIn } from "@/server/domain/runbooks/steps";
import { lackOfGrant } from "@/server/services/access/audit";
import type { ServiceContext, Services } from "@/server/services/context";
import type { Runbook } from "@/server/store/generated/client";
import type { listInput, named, runInput, runsInput, sessionInput } from "./inputs";
import { newestRun, ofDrills, ofRunbook, runIn } from "./journals";
import { runbookNamed, sessionsOf, stagesOf, stepsOf } from "./stored";
import { listWebhooks } from "./webhooks";

async function describe(context: ServiceContext, row: Runbook) {
  const { name, description, changedBy, changedAt } = row;
  const steps = stepsOf(row);
  const last = await newestRun(context.db, { subject: ofRunbook(row) });
  return {
    ...{ name, description, changedBy, changedAt: changedAt.getTime() },
    steps: steps.length,
    sessions: sessionsIn(steps),
    lastRun: last && summaryOf(last),
    /** Why whoever is asking could not run or change it, whatever their role. */
    obstacle: lackOfGrant(context.actor, sessionsOf(context, steps))?.message ?? null,
  };
}

export async function listRunbooks(context: ServiceContext, input: z.output<typeof listInput>) {
  const { search, session } = input;
  const all = await context.db.runbook.findMany({ orderBy: { key: "asc" } });
  const chosen = matching(all, search, ({ name, description }) => [name, description]).filter(
    (row) => !session || sessionsIn(stepsOf(row)).includes(session),
  );
  const { rows, total } = pageOf(chosen, input);
  return { total, rows: await Promise.all(rows.map((row) => describe(context, row))) };
}

export async function getRunbook(context: ServiceContext, { name }: z.output<typeof named>) {
  const row = await runbookNamed(context.db, name);
  return { ...(await describe(context, row)), stages: stagesOf(row) };
}

/** What a step can name. */
export const listChoices = async (services: Services) => ({
  sessions: services.engine.sessions
    .all()
    .map(({ name, type }) => ({ name, commands: type.commands }))
    .sort((one, other) => one.name.localeCompare(other.name)),
  webhooks: (await listWebhooks(services)).map(({ name }) => name),
});

/** Newest first. */
export async function listRuns({ db }: Services, input: z.output<typeof runsInput>) {
  const { runbook, state, offset: skip, limit: take } = input;
  const where = { state, subject: runbook && ofRunbook(await runbookNamed(db, runbook)) };
  const rows = await db.runbookRun.findMany({ where, skip, take, orderBy: { id: "desc" } });
  return { rows: rows.map(runIn).map(summaryOf), total: await db.runbookRun.count({ where }) };
}

export async function getRun({ runner }: Services, { id }: z.output<typeof runInput>) {
  const run = structuredClone(await runner.read(id));
  const { stages, entries, history, origin, cancelledBy } = run;
  return {
    ...summaryOf(run),
    ...{ stages, entries, history, cancelledBy, approvedBy: origin.approvedBy },
    measures: sessionsIn(entries).map((session) => ({ session, ...measuresOf(run, session) })),
  };
}

export const getReport = async ({ runner }: Services, { id }: z.output<typeof runInput>) => ({
  name: `lockstep-run-${id}.html`,
  html: reportOf(await runner.read(id)),
});

/** Null for a session that has no practice volumes. */
export async function getDrills({ db, engine }: Services, input: z.output<typeof sessionInput>) {
  const session = engine.sessions.named(input.session);
  if (!canPractise(session.type)) return null;
  const passed = await db.drill.findUnique({ where: { sessionId: session.id } });
  const latest = await newestRun(db, { subject: ofDrills(session) });
  return {
    passed: passed && { ...passed, at: passed.at.getTime() },
    /** A later drill, which has not passed. */
    open: latest && latest.id > (passed?.runId ?? 0) ? summaryOf(latest) : null,
  };
}
