/** From the event log to each channel's queue. The engine only ever writes the log. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { alertsFor, isSilenced, isWanted, type Alert } from "@/server/domain/alerts/routing";
import type { Database, Transaction } from "@/server/store/database";
import { eventsAfter, newestEvent } from "@/server/store/event-chain";
import type { Event } from "@/server/store/generated/client";
import { readSetting, writeSetting } from "@/server/store/settings";
import { ruleOf, windowOf } from "./stored";

/** The row of the settings table with the ID of the last event that was looked at. */
const CURSOR = "lastAlertedEvent";
/** Few enough that no write holds up the event loop. */
const EVENTS_AT_ONCE = 100;
export const MOST_QUEUED = 1_000;

const alertOf = ({ id, at, messageId, sessionName, text }: Event) =>
  alertsFor({ eventId: id, at: at.getTime(), messageId, session: sessionName, text });

/** What happened before there was a channel is no news to the first one. */
export async function skipPastEvents(db: Transaction) {
  await writeSetting(db, CURSOR, (await newestEvent(db))?.id ?? 0);
}

/** Answers whether anything was queued. */
export async function collectAlerts(db: Database): Promise<boolean> {
  if ((await db.alertChannel.count()) === 0) return false;
  for (let queued = false; ;) {
    const events = await eventsAfter(db, await readSetting(db, CURSOR, 0), EVENTS_AT_ONCE);
    const last = events.at(-1);
    if (!last) return queued;
    await db.$transaction(async (tx) => {
      if (await route(tx, events.flatMap(alertOf))) queued = true;
      await writeSetting(tx, CURSOR, last.id);
    });
    await nextTurn();
  }
}

async function route(tx: Transaction, raised: Alert[]): Promise<boolean> {
  if (raised.length === 0) return false;
  const windows = (await tx.maintenanceWindow.findMany()).map(windowOf);
  const alerts = raised.filter((alert) => !isSilenced(alert, windows));
  for (const channel of await tx.alertChannel.findMany({ include: { rules: true } })) {
    const rules = channel.rules.map(ruleOf);
    const wanted = alerts.filter((alert) => isWanted(alert, rules));
    if (wanted.length > 0) await enqueue(tx, channel.key, wanted);
  }
  return alerts.length > 0;
}

/** A full queue drops its oldest, and counts them. */
async function enqueue(tx: Transaction, channelKey: string, alerts: Alert[]) {
  await tx.queuedAlert.createMany({
    data: alerts.map((alert) => {
      return { channelKey, eventId: alert.eventId ?? 0, alert: JSON.stringify(alert) };
    }),
  });
  const surplus = await tx.queuedAlert.findFirst({
    where: { channelKey },
    orderBy: { eventId: "desc" },
    skip: MOST_QUEUED,
  });
  if (!surplus) return;
  const where = { channelKey, eventId: { lte: surplus.eventId } };
  const { count } = await tx.queuedAlert.deleteMany({ where });
  await tx.alertChannel.update({
    where: { key: channelKey },
    data: { dropped: { increment: count } },
  });
}
