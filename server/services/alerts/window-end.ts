import { covers, type MaintenanceWindow } from "@/server/domain/alerts/routing";
import { alertMessages as says } from "@/server/domain/messages/alerts";
import type { Services } from "@/server/services/context";
import { windowOf } from "./stored";

type Parts = Pick<Services, "db" | "engine" | "events" | "changes">;

/** Trouble that began in a window raised no alert, so what outlasts it is raised now. */
export async function raiseWhatRemains(
  { engine, events }: Parts,
  window: MaintenanceWindow & { name: string },
) {
  for (const session of engine.sessions.all()) {
    if (!covers(window, session.name)) continue;
    const { id, name, status, statusReason } = session.view();
    if (status !== "Severe" && status !== "Unknown") continue;
    const message = says.stillTroubled(window.name, name, status, statusReason);
    await events.record({ message, sessionId: id, sessionName: name });
  }
  for (const system of covers(window, null) ? engine.arrays.systems : []) {
    if (engine.arrays.health(system).state !== "silent") continue;
    await events.record({ message: says.stillSilent(window.name, system) });
  }
}

/** Removes those that ended by `time`. Every event before it must have been routed. */
export async function closeWindows(parts: Parts, time: Date) {
  const { db, engine, events, changes } = parts;
  // Just after a start every session is Unknown, which is no news.
  const { arrays } = engine;
  if (arrays.systems.some((system) => arrays.health(system).state === "connecting")) return;
  for (const row of await db.maintenanceWindow.findMany({ where: { endsAt: { lte: time } } })) {
    await events.record({ message: says.windowEnded(row.name) });
    await raiseWhatRemains(parts, windowOf(row));
    await db.maintenanceWindow.deleteMany({ where: { key: row.key } });
    changes.publish("alerts");
  }
}
