/** The rows of runbooks, and who may touch them. */
import { keyOf } from "@/server/domain/access";
import { runbookMessages as says } from "@/server/domain/messages/runbooks";
import { numbered, sessionsIn } from "@/server/domain/runbooks/steps";
import type { RunbookStep, Stage } from "@/server/domain/runbooks/steps";
import type { Session } from "@/server/engine/session";
import { lackOfGrant } from "@/server/services/access/audit";
import type { ServiceContext, Services } from "@/server/services/context";
import type { Transaction } from "@/server/store/database";
import type { Runbook } from "@/server/store/generated/client";

export const stagesOf = ({ stages }: Pick<Runbook, "stages">) => JSON.parse(stages) as Stage[];

export const stepsOf = (row: Pick<Runbook, "stages">) => numbered(stagesOf(row));

export async function runbookNamed(db: Transaction, name: string): Promise<Runbook> {
  const row = await db.runbook.findUnique({ where: { key: keyOf(name) } });
  if (!row) throw says.notFound(name).at("runbook");
  return row;
}

export async function runbooksWith(db: Transaction, fits: (step: RunbookStep) => boolean) {
  const all = await db.runbook.findMany({ orderBy: { key: "asc" } });
  return all.filter((row) => stepsOf(row).some(({ step }) => fits(step))).map(({ name }) => name);
}

export async function refuseIfInRunbook({ db }: Services, session: string): Promise<void> {
  const users = await runbooksWith(db, (step) => "session" in step && step.session === session);
  if (users.length > 0) throw says.usesSession(session, users);
}

/** Those that exist. */
export function sessionsOf(
  { engine }: Services,
  steps: readonly { step: RunbookStep }[],
): Session[] {
  const names = new Set(sessionsIn(steps));
  return engine.sessions.all().filter(({ name }) => names.has(name));
}

/** Whatever is done with a runbook needs the right to operate each of its sessions. */
export function requireGrants(context: ServiceContext, steps: readonly { step: RunbookStep }[]) {
  const lack = lackOfGrant(context.actor, sessionsOf(context, steps));
  if (lack) throw lack;
}

export const operating = (action: string) =>
  ({ needs: "operate", action, changes: "runbooks" }) as const;
