/** What is kept of the sessions when a run ends, as evidence. */
import { drillIn } from "@/server/domain/runbooks/measures";
import type { Closing, RunbookRun } from "@/server/domain/runbooks/run";
import type { Services } from "@/server/services/context";
import { saveRun } from "./journals";
import { sessionsOf } from "./stored";

const sessionsTouched = (services: Services, { entries }: RunbookRun) =>
  sessionsOf(
    services,
    entries.filter(({ startedAt }) => startedAt !== null),
  );

export async function closingsOf(services: Services, run: RunbookRun): Promise<Closing[]> {
  const closings: Closing[] = [];
  for (const session of sessionsTouched(services, run)) {
    // The report must not call a drill overdue that it is itself the record of.
    const isDrilled = drillIn(run, session.name) !== undefined;
    const findings = (await services.readiness.of(session)).findings
      .filter(({ check }) => !isDrilled || (check !== "no-drill" && check !== "overdue-drill"))
      .map(({ severity, text, remedy }) => ({ severity, text, remedy }));
    const { name, typeName, copySets, state, status, recoverable } = session.view();
    const systems = [...session.systems];
    closings.push({ name, typeName, copySets, systems, state, status, recoverable, findings });
  }
  return closings;
}

export const storeEnd = (services: Services, run: RunbookRun) =>
  services.db.$transaction(async (db) => {
    await saveRun(db, run);
    for (const { id: sessionId, name } of sessionsTouched(services, run)) {
      const drill = drillIn(run, name);
      if (!drill) continue;
      const update = { ...drill, at: new Date(drill.at), runId: run.id };
      const last = await db.drill.findUnique({ where: { sessionId } });
      // A run that is resumed late brings up a copy that it made long ago.
      if (last && last.at > update.at) continue;
      await db.drill.upsert({ where: { sessionId }, create: { sessionId, ...update }, update });
    }
  });
