/** Making, changing and deleting runbooks. */
import type { z } from "zod";
import { keyOf } from "@/server/domain/access";
import { runbookMessages as says } from "@/server/domain/messages/runbooks";
import { scheduleFaults, scheduleMessages } from "@/server/domain/messages/schedules";
import { LIMITS, numbered, type Stage } from "@/server/domain/runbooks/steps";
import { fromTemplate } from "@/server/domain/runbooks/templates";
import { checkedStages } from "@/server/domain/runbooks/validate";
import { audited } from "@/server/services/access/audit";
import type { ServiceContext, Services } from "@/server/services/context";
import { disableSchedules } from "@/server/services/schedules/stored";
import type { Transaction } from "@/server/store/database";
import type { createInput, named, templateInput, updateInput } from "./inputs";
import { ofRunbook, refuseOverlap } from "./journals";
import { operating, requireGrants, runbookNamed, stepsOf } from "./stored";

export function typesOfSessions({ engine }: Services) {
  const types = new Map(engine.sessions.all().map(({ name, type }) => [name, type]));
  return (name: string) => types.get(name);
}

/** As the column holds them. */
async function checked(context: ServiceContext, stages: Stage[]): Promise<string> {
  requireGrants(context, numbered(stages));
  const webhooks = await context.db.webhook.findMany();
  const webhookNamed = (name: string) => webhooks.find(({ key }) => key === keyOf(name))?.name;
  return JSON.stringify(checkedStages(stages, { typeOf: typesOfSessions(context), webhookNamed }));
}

async function freeName(db: Transaction, name: string, id?: number) {
  const other = await db.runbook.findUnique({ where: { key: keyOf(name) } });
  if (other && other.id !== id) throw says.exists(other.name).at("name");
  return { name, key: keyOf(name) };
}

const stampOf = ({ actor }: ServiceContext) => ({ changedBy: actor.name, changedAt: new Date() });

export const createRunbook = (context: ServiceContext, input: z.output<typeof createInput>) =>
  audited(context, operating(`Create runbook ${input.name}`), async () => {
    const { name, description } = input;
    const stages = await checked(context, input.stages);
    await context.db.$transaction(async (db) => {
      if ((await db.runbook.count()) >= LIMITS.runbooks)
        throw says.tooMany(LIMITS.runbooks, "runbook");
      const data = { ...(await freeName(db, name)), description, stages, ...stampOf(context) };
      await db.runbook.create({ data });
    });
    return { messages: [says.created(name)] };
  });

/** A run that is under way keeps the steps that it began with. */
export const updateRunbook = (context: ServiceContext, input: z.output<typeof updateInput>) =>
  audited(context, operating(`Change runbook ${input.name}`), async () => {
    const stages = input.stages && (await checked(context, input.stages));
    return context.db.$transaction(async (db) => {
      const before = await runbookNamed(db, input.name);
      const { id, changedAt, changedBy } = before;
      requireGrants(context, stepsOf(before));
      if (input.changedAt !== undefined && input.changedAt !== changedAt.getTime()) {
        throw says.changedMeanwhile(before.name, changedBy);
      }
      const naming = await freeName(db, input.newName ?? before.name, id);
      const data = { ...naming, description: input.description, stages, ...stampOf(context) };
      const after = await db.runbook.update({ where: { id }, data });

      const messages = [says.changed(after.name)];
      if (after.stages === before.stages) return { messages };
      const disabled = await disableSchedules(db, { runbookId: id }, scheduleFaults.stepsChanged);
      if (disabled.length > 0) messages.push(scheduleMessages.disabledByChange(disabled));
      return { messages };
    });
  });

/** Its runs and their reports stay. */
export const deleteRunbook = (context: ServiceContext, { name }: z.output<typeof named>) =>
  audited(context, operating(`Delete runbook ${name}`), () =>
    context.db.$transaction(async (db) => {
      const row = await runbookNamed(db, name);
      requireGrants(context, stepsOf(row));
      const schedules = await db.schedule.findMany({ where: { runbookId: row.id } });
      if (schedules.length > 0)
        throw says.hasSchedules(
          row.name,
          schedules.map((one) => one.name),
        );
      await refuseOverlap(db, ofRunbook(row));
      await db.runbook.delete({ where: { id: row.id } });
      return { messages: [says.deleted(row.name)] };
    }),
  );

/** Stages to start a runbook from. Nothing is stored. */
export const draftRunbook = ({ engine }: Services, input: z.output<typeof templateInput>) =>
  fromTemplate(
    input.template,
    [...new Set(input.sessions)].map((name) => engine.sessions.named(name)),
  );
