/** A schedule's runs. However one begins, it never confirms an overwrite of production. */
import type { z } from "zod";
import { runbookMessages } from "@/server/domain/messages/runbooks";
import { scheduleMessages as says } from "@/server/domain/messages/schedules";
import { needsSecondPerson } from "@/server/domain/runbooks/dry-run";
import { consentIn, nameRun, type Mandate } from "@/server/domain/runbooks/run";
import { nameStep } from "@/server/domain/runbooks/steps";
import { audited, guarded, record } from "@/server/services/access/audit";
import { needsApproval } from "@/server/services/approvals/gate";
import type { ServiceContext, Services } from "@/server/services/context";
import { newestRun, refuseOverlap, underWay } from "@/server/services/runbooks/journals";
import { actingFor } from "@/server/services/runbooks/mandates";
import {
  planOf,
  refuseUnsound,
  scriptOfRunbook,
  type Plan,
} from "@/server/services/runbooks/plans";
import { cancelRun, mandateFor } from "@/server/services/runbooks/runs";
import { operating } from "@/server/services/runbooks/stored";
import type { runInput, scheduleInput } from "./inputs";
import { findSchedule, type StoredSchedule } from "./stored";

async function unattendedPlan(context: ServiceContext, { runbook }: StoredSchedule, from?: number) {
  const script = scriptOfRunbook(runbook);
  await refuseOverlap(context.db, script.subject);
  const plan = await planOf(context, script, { from });
  refuseUnsound(plan);
  const grave = plan.forecasts.find(({ touchesProduction }) => touchesProduction);
  if (grave) throw says.production(nameStep(grave));
  return plan;
}

async function begin(
  { runner }: Services,
  schedule: StoredSchedule,
  plan: Plan,
  by: Omit<Mandate, "schedule">,
) {
  const mandate = { ...by, schedule: schedule.name };
  const run = await runner.begin(plan, mandate, schedule.id);
  return { id: run.id, message: runbookMessages.started(nameRun(run), consentIn(mandate)) };
}

/** With its owner's rights. */
export async function runWhenDue(services: Services, schedule: StoredSchedule): Promise<void> {
  const by = { user: schedule.owner, address: null, approvedBy: schedule.approvedBy };
  const context = await actingFor(services, by);
  const plan = await unattendedPlan(context, schedule);
  const lacksApproval = !by.approvedBy && plan.forecasts.some(needsSecondPerson);
  if (lacksApproval && (await needsApproval(context, context.db))) throw says.unapproved();
  await record(context, (await begin(services, schedule, plan, by)).message);
}

/** Now, with the rights of whoever asks. Answers with the run's number once it has begun. */
export const runSchedule = (context: ServiceContext, input: z.output<typeof runInput>) =>
  audited(context, operating(`Run schedule ${input.schedule}`), async () => {
    const schedule = await findSchedule(context.db, input.schedule);
    const plan = await unattendedPlan(context, schedule, input.from);
    const summary = `Run runbook ${schedule.runbook.name} now, by the schedule ${schedule.name}`;
    const mandate = await mandateFor(context, plan, { kind: "schedules.run", input, summary });
    const { id, message } = await begin(context, schedule, plan, mandate);
    return { id, messages: [message] };
  });

/** Cancels its run that is under way. */
export async function cancelSchedule(
  context: ServiceContext,
  input: z.output<typeof scheduleInput>,
) {
  const run = await guarded(context, operating(`Cancel schedule ${input.schedule}`), async () => {
    const { id, name } = await findSchedule(context.db, input.schedule);
    const going = await newestRun(context.db, { scheduleId: id, ...underWay });
    if (!going) throw says.notRunning(name);
    return going;
  });
  return cancelRun(context, run);
}
