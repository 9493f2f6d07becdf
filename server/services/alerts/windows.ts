import { z } from "zod";
import { keyOf } from "@/server/domain/access";
import { MAX_WINDOW_DAYS } from "@/server/domain/alerts/channels";
import { MINUTE } from "@/server/domain/durations";
import { alertMessages as says } from "@/server/domain/messages/alerts";
import { listed } from "@/server/domain/words";
import type { ServiceContext, Services } from "@/server/services/context";
import { change, checkedSessions, named, newKey, sessionNames, type Named } from "./change";
import { windowOf } from "./stored";
import { raiseWhatRemains } from "./window-end";

const MAX_MINUTES = MAX_WINDOW_DAYS * 24 * 60;

export const addWindowInput = named.extend({
  /** Without it, now. */
  startsAt: z
    .int("Enter a date and a time.")
    .min(0)
    .max(Date.UTC(9999, 0, 1))
    .optional(),
  minutes: z
    .int("Enter a whole number of minutes.")
    .min(1)
    .max(MAX_MINUTES, `A window lasts at most ${MAX_WINDOW_DAYS} days.`),
  /** None is everything. */
  sessions: sessionNames.default([]),
});

export async function listWindows({ db }: Pick<Services, "db">) {
  const rows = await db.maintenanceWindow.findMany({
    where: { endsAt: { gt: new Date() } },
    orderBy: [{ startsAt: "asc" }, { key: "asc" }],
  });
  return rows.map(windowOf);
}

export const addWindow = (context: ServiceContext, input: z.output<typeof addWindowInput>) =>
  change(context, `Add the maintenance window ${input.name}`, async () => {
    const { maintenanceWindow } = context.db;
    const { name, minutes, startsAt: start = Date.now() } = input;
    const [startsAt, endsAt] = [new Date(start), new Date(start + minutes * MINUTE)];
    if (endsAt.getTime() <= Date.now()) throw says.windowOver(endsAt.toISOString()).at("startsAt");
    const key = newKey("maintenance window", name, await maintenanceWindow.findMany());
    const sessions = checkedSessions(context, input.sessions);
    await maintenanceWindow.create({
      data: { key, name, startsAt, endsAt, sessions: JSON.stringify(sessions) },
    });
    const what = sessions.length > 0 ? `the alerts of ${listed(sessions, 20)}` : "every alert";
    return {
      messages: [says.windowAdded(name, what, startsAt.toISOString(), endsAt.toISOString())],
    };
  });

/** Ends one that is open, or cancels one that is still to come. */
export const removeWindow = (context: ServiceContext, { name }: Named) =>
  change(context, `Remove the maintenance window ${name}`, async () => {
    const where = { key: keyOf(name) };
    const row = await context.db.maintenanceWindow.findUnique({ where });
    if (!row) throw says.notFound("maintenance window", name);
    await context.db.maintenanceWindow.delete({ where });
    const window = windowOf(row);
    if (window.startsAt <= Date.now()) await raiseWhatRemains(context, window);
    return { messages: [says.windowRemoved(row.name)] };
  });
