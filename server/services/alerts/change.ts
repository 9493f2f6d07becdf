/** What changes to channels, rules and windows have in common. */
import { z } from "zod";
import { alertMessages as says, type AlertThing } from "@/server/domain/messages/alerts";
import { keyOf } from "@/server/domain/access";
import { sessionMessages } from "@/server/domain/messages/sessions";
import { oneLine } from "@/server/domain/text-input";
import { administering, audited, findSession } from "@/server/services/access/audit";
import type { Outcome, ServiceContext } from "@/server/services/context";

const MOST: Record<AlertThing, number> = {
  "alert channel": 50,
  "alert rule": 200,
  "maintenance window": 200,
};

export const named = z.object({
  name: oneLine(100).min(1, "Enter a name."),
});
export type Named = z.output<typeof named>;

export const sessionNames = z.array(z.string().max(250)).max(1_000);

export const change = (context: ServiceContext, action: string, work: () => Promise<Outcome>) =>
  audited(context, administering(action, "alerts"), () => context.alerts.afterRouting(work));

/** The key for a new one among `existing`. */
export function newKey(thing: AlertThing, name: string, existing: { key: string }[]): string {
  if (existing.some(({ key }) => key === keyOf(name))) throw says.exists(thing, name).at("name");
  if (existing.length >= MOST[thing]) throw says.tooMany(thing, MOST[thing]);
  return keyOf(name);
}

/** Each must exist, unless it was `known` before: a rule outlives its sessions. */
export function checkedSessions(context: ServiceContext, names: string[], known: string[] = []) {
  const found = names.map((name) => {
    const session = known.includes(name) ? { name } : findSession(context, name);
    if (!session) throw sessionMessages.notFound(name).at("sessions");
    return session.name;
  });
  return [...new Set(found)];
}
