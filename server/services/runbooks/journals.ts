/** The rows of runs. */
import { runbookMessages as says, stepFaults } from "@/server/domain/messages/runbooks";
import { doubt, nameRun, UNDER_WAY, type RunbookRun } from "@/server/domain/runbooks/run";
import type { Transaction } from "@/server/store/database";
import type { Prisma } from "@/server/store/generated/client";

/** Of each runbook, and of each session's drills. */
const RUNS_KEPT = 400;

export const ofRunbook = ({ id }: { id: number }) => `runbook ${id}`;
export const ofDrills = ({ id }: { id: string }) => `drill ${id}`;

export const underWay = { state: { in: UNDER_WAY } };

export const runIn = ({ id, journal }: { id: number; journal: string }): RunbookRun => ({
  ...(JSON.parse(journal) as RunbookRun),
  id,
});

export const columnsOf = (run: Omit<RunbookRun, "id">) => ({
  state: run.state,
  journal: JSON.stringify(run),
});

export const saveRun = (db: Transaction, run: RunbookRun) =>
  db.runbookRun.update({ where: { id: run.id }, data: columnsOf(run), select: { id: true } });

export async function storedRun(db: Transaction, id: number) {
  const row = await db.runbookRun.findUnique({ where: { id } });
  if (!row) throw says.noSuchRun(id);
  return { run: runIn(row), subject: row.subject };
}

export async function newestRun(db: Transaction, where: Prisma.RunbookRunWhereInput) {
  const row = await db.runbookRun.findFirst({ where, orderBy: { id: "desc" } });
  return row && runIn(row);
}

export async function refuseOverlap(db: Transaction, subject: string): Promise<void> {
  const other = await newestRun(db, { subject, ...underWay });
  if (other) throw says.overlaps(nameRun(other));
}

/** The run that is a session's last drill stays, however old. */
export async function forgetOldRuns(db: Transaction, subject: string): Promise<void> {
  const last = await db.runbookRun.findFirst({
    where: { subject },
    orderBy: { id: "desc" },
    skip: RUNS_KEPT,
    select: { id: true },
  });
  if (!last) return;
  await db.runbookRun.deleteMany({
    where: { subject, id: { lte: last.id }, drills: { none: {} } },
  });
}

/** For a database that was a replica or a backup: its runs may have gone much further since. */
export async function doubtRuns(db: Transaction): Promise<void> {
  for (const run of (await db.runbookRun.findMany({ where: underWay })).map(runIn)) {
    doubt(run, stepFaults.oldJournal, Date.now());
    await saveRun(db, run);
  }
}
