import { z } from "zod";
import { keyOf } from "@/server/domain/access";
import { CONDITION_NAMES } from "@/server/domain/alerts/conditions";
import { alertMessages as says } from "@/server/domain/messages/alerts";
import { listed } from "@/server/domain/words";
import type { ServiceContext, Services } from "@/server/services/context";
import type { AlertRule } from "@/server/store/generated/client";
import { change, checkedSessions, named, newKey, sessionNames, type Named } from "./change";
import { findChannel } from "./channels";
import { ruleOf } from "./stored";

export const addRuleInput = named.extend({
  channel: named.shape.name,
  conditions: z.array(z.enum(CONDITION_NAMES)).min(1, "Choose a condition.").max(100),
  /** None is all of them. */
  sessions: sessionNames.optional(),
});

export const updateRuleInput = addRuleInput.partial({ channel: true, conditions: true });

export async function listRules({ db }: Pick<Services, "db">) {
  const rows = await db.alertRule.findMany({ include: { channel: true }, orderBy: { key: "asc" } });
  return rows.map((row) => ({ ...ruleOf(row), channel: row.channel.name }));
}

async function findRule({ db }: ServiceContext, name: string) {
  const row = await db.alertRule.findUnique({ where: { key: keyOf(name) } });
  if (!row) throw says.notFound("alert rule", name);
  return row;
}

async function save(context: ServiceContext, rule: z.output<typeof addRuleInput>, known: string[]) {
  const channel = await findChannel(context, rule.channel);
  const conditions = CONDITION_NAMES.filter((name) => rule.conditions.includes(name));
  const sessions = checkedSessions(context, rule.sessions ?? [], known);
  const row = {
    key: keyOf(rule.name),
    name: rule.name,
    channelKey: channel.key,
    conditions: JSON.stringify(conditions),
    sessions: JSON.stringify(sessions),
  };
  await context.db.alertRule.upsert({ where: { key: row.key }, create: row, update: row });
  const whose = listed(sessions, 20) || "every session";
  return says.ruleSaved(rule.name, channel.name, conditions.join(", "), whose);
}

async function noteIfLast(context: ServiceContext, { channelKey }: AlertRule) {
  if ((await context.db.alertRule.count({ where: { channelKey } })) > 0) return [];
  return [says.getsEverything((await findChannel(context, channelKey)).name)];
}

export const addRule = (context: ServiceContext, input: z.output<typeof addRuleInput>) =>
  change(context, `Add the alert rule ${input.name}`, async () => {
    newKey("alert rule", input.name, await context.db.alertRule.findMany());
    return { messages: [await save(context, input, [])] };
  });

export const updateRule = (context: ServiceContext, input: z.output<typeof updateRuleInput>) =>
  change(context, `Change the alert rule ${input.name}`, async () => {
    const row = await findRule(context, input.name);
    const old = ruleOf(row);
    const {
      channel = row.channelKey,
      conditions = old.conditions,
      sessions = old.sessions,
    } = input;
    const rule = { name: old.name, channel, conditions, sessions };
    const saved = await save(context, rule, old.sessions);
    return { messages: [saved, ...(await noteIfLast(context, row))] };
  });

export const removeRule = (context: ServiceContext, { name }: Named) =>
  change(context, `Remove the alert rule ${name}`, async () => {
    const row = await findRule(context, name);
    await context.db.alertRule.delete({ where: { key: row.key } });
    return { messages: [says.ruleRemoved(row.name), ...(await noteIfLast(context, row))] };
  });
