import { z } from "zod";
import { keyOf } from "@/server/domain/access";
import { CHANNEL_KIND_NAMES, CHANNEL_KINDS, isSnmp } from "@/server/domain/alerts/channels";
import { DEFAULT_QUIET_SECONDS, MAX_QUIET_SECONDS } from "@/server/domain/alerts/channels";
import { digestOf } from "@/server/domain/alerts/digest";
import { settingChanges, withChanges } from "@/server/domain/alerts/settings";
import { alertMessages as says } from "@/server/domain/messages/alerts";
import { newEngineId } from "@/server/drivers/alerts/snmp";
import { administering, audited } from "@/server/services/access/audit";
import type { ServiceContext, Services } from "@/server/services/context";
import { change, named, newKey, type Named } from "./change";
import { skipPastEvents } from "./collect";
import { kindOf, openSettingsOf, sealDestination, settingsOf } from "./stored";

export const updateChannelInput = z.strictObject({
  ...named.shape,
  ...settingChanges.shape,
  /** The least time between two messages. */
  quietSeconds: z.int().min(0).max(MAX_QUIET_SECONDS).optional(),
});

export const addChannelInput = updateChannelInput.extend({ kind: z.enum(CHANNEL_KIND_NAMES) });

export async function listChannels({ db }: Pick<Services, "db">) {
  const rows = await db.alertChannel.findMany({
    include: { rules: { orderBy: { key: "asc" } }, _count: { select: { queue: true } } },
    orderBy: { key: "asc" },
  });
  return rows.map((row) => ({
    name: row.name,
    kind: kindOf(row),
    destination: row.destination,
    settings: openSettingsOf(row),
    quietSeconds: row.quietSeconds,
    rules: row.rules.map(({ name }) => name),
    lastTriedAt: row.lastTriedAt?.getTime() ?? null,
    lastProblem: row.lastProblem,
    backlog: row._count.queue,
    dropped: row.dropped,
    /** Null if nothing holds its backlog back. */
    nextTryAt:
      row._count.queue > 0 && row.notBefore.getTime() > Date.now() ? row.notBefore.getTime() : null,
  }));
}

export async function findChannel({ db }: Pick<Services, "db">, name: string) {
  const row = await db.alertChannel.findUnique({ where: { key: keyOf(name) } });
  if (!row) throw says.notFound("alert channel", name);
  return row;
}

export function addChannel(context: ServiceContext, input: z.output<typeof addChannelInput>) {
  const { name, kind, quietSeconds = DEFAULT_QUIET_SECONDS, ...settings } = input;
  return change(context, `Add the alert channel ${name}`, async () => {
    const { db, secrets } = context;
    const existing = await db.alertChannel.findMany({ select: { key: true } });
    const key = newKey("alert channel", name, existing);
    const initial = kind === "snmpv3" ? { engineId: newEngineId() } : {};
    const sealed = sealDestination(secrets, withChanges(kind, initial, settings));
    if (existing.length === 0) await skipPastEvents(db);
    await db.alertChannel.create({
      data: { key, name, quietSeconds, notBefore: new Date(), ...sealed },
    });
    const say = isSnmp(kind) ? says.managerAdded : says.channelAdded;
    return { messages: [say(name, sealed.destination)] };
  });
}

/** Its backlog stays, and is tried at once with the new settings. */
export function updateChannel(context: ServiceContext, input: z.output<typeof updateChannelInput>) {
  const { name, quietSeconds, ...settings } = input;
  return change(context, `Change the alert channel ${name}`, async () => {
    const { db, secrets } = context;
    const row = await findChannel(context, name);
    const destination = withChanges(kindOf(row), settingsOf(secrets, row), settings);
    const sealed = sealDestination(secrets, destination);
    await db.alertChannel.update({
      where: { key: row.key },
      data: { quietSeconds, notBefore: new Date(), ...sealed },
    });
    return { messages: [says.channelChanged(row.name, sealed.destination)] };
  });
}

/** Its rules and its backlog go with it. */
export const removeChannel = (context: ServiceContext, { name }: Named) =>
  change(context, `Remove the alert channel ${name}`, async () => {
    const row = await findChannel(context, name);
    await context.db.alertChannel.delete({ where: { key: row.key } });
    const say = isSnmp(kindOf(row)) ? says.managerRemoved : says.channelRemoved;
    return { messages: [say(row.name, row.destination)] };
  });

/** It passes rules, windows and the queue by. If it gets through, so can a backlog. */
export const testChannel = (context: ServiceContext, { name }: Named) =>
  audited(context, administering(`Test the alert channel ${name}`), async () => {
    const { db, alerts, actor, changes } = context;
    const row = await findChannel(context, name);
    const { id: messageId, text } = says.test(actor.name);
    const test = { condition: "test", severity: "info", session: null, eventId: null } as const;
    const problem = await alerts.send(
      row,
      digestOf([{ ...test, at: Date.now(), messageId, text }]),
    );
    const retry = !problem && row.failures > 0 && { notBefore: new Date() };
    await db.alertChannel.updateMany({
      where: { key: row.key },
      data: { lastTriedAt: new Date(), lastProblem: problem, ...retry },
    });
    changes.publish("alerts");
    if (problem) throw says.testFailed(row.name, problem);
    const say = CHANNEL_KINDS[kindOf(row)].hasReceipt ? says.testAccepted : says.testSent;
    return { messages: [say(row.name)] };
  });
