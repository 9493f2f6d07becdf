/** What people do to runs: start, resume, let go on from a pause, and cancel. */
import type { z } from "zod";
import type { RequestKind } from "@/server/domain/approvals";
import { runbookMessages as says } from "@/server/domain/messages/runbooks";
import { consequencesOf } from "@/server/domain/runbooks/consequences";
import { needsSecondPerson } from "@/server/domain/runbooks/dry-run";
import {
  consentIn,
  entriesKept,
  isAtPause,
  nameRun,
  titleOfRun,
  type Mandate,
} from "@/server/domain/runbooks/run";
import { audited } from "@/server/services/access/audit";
import { requireApproval } from "@/server/services/approvals/gate";
import type { ServiceContext } from "@/server/services/context";
import type { proceedInput, resumeInput, runInput, startInput } from "./inputs";
import { refuseOverlap } from "./journals";
import { planOf, refuseUnsound, scriptOf, type Plan } from "./plans";
import { operating, requireGrants, sessionsOf } from "./stored";

interface Asking {
  kind: RequestKind;
  input: object;
  summary: string;
  /** From the dry run that was confirmed. Without one, the request is its own consent. */
  token?: string;
}

/** Returns only if the plan may be carried out. One approval covers all of its steps. */
export async function mandateFor(
  context: ServiceContext,
  plan: Plan,
  asking: Asking,
): Promise<Mandate> {
  const { actor } = context;
  const { token, ...request } = asking;
  refuseUnsound(plan);
  if (token !== undefined && token !== plan.token) throw says.confirmationVoid();
  if (actor.approval || plan.forecasts.some(needsSecondPerson)) {
    await requireApproval(context, () => ({
      ...request,
      details: consequencesOf(plan.forecasts),
      facts: plan.token,
      sessions: sessionsOf(context, plan.forecasts),
    }));
  }
  const approvedBy = actor.approval?.by ?? null;
  return { user: actor.name, address: actor.address, approvedBy, schedule: null };
}

/** Answers once the run has begun. */
export function startRun(
  context: ServiceContext,
  { token, ...input }: z.output<typeof startInput>,
) {
  const { of } = input;
  const action = "drill" in of ? `Drill session ${of.drill}` : `Run runbook ${of.runbook}`;
  const session = "drill" in of ? of.drill : undefined;
  return audited(context, { ...operating(action), session }, async () => {
    const script = await scriptOf(context, of);
    await refuseOverlap(context.db, script.subject);
    const plan = await planOf(context, script, input);
    const mandate = await mandateFor(context, plan, {
      kind: "runbooks.start",
      input,
      summary: action,
      token,
    });
    const run = await context.runner.begin(plan, mandate);
    return { id: run.id, messages: [says.started(nameRun(run), consentIn(mandate))] };
  });
}

/** What is left is checked and confirmed anew, and is done in the name of whoever resumes it. */
export const resumeRun = (
  context: ServiceContext,
  { token, ...input }: z.output<typeof resumeInput>,
) =>
  audited(context, operating(`Resume run ${input.id}`), async () => {
    const { id } = input;
    const script = await scriptOf(context, { id });
    await refuseOverlap(context.db, script.subject);
    const plan = await planOf(context, script, input);
    const summary = `Resume run ${id} (${titleOfRun(script)})`;
    const mandate = await mandateFor(context, plan, {
      kind: "runbooks.resume",
      input,
      summary,
      token,
    });
    return { id, messages: [await context.runner.resume(id, plan, mandate)] };
  });

export const proceed = (context: ServiceContext, { id, step }: z.output<typeof proceedInput>) =>
  audited(context, operating(`Continue run ${id}`), async () => {
    const { runner, actor } = context;
    const run = await runner.read(id);
    requireGrants(context, entriesKept(run));
    const pauses = run.entries.filter(isAtPause);
    const going = runner.going(id);
    if (!going || pauses.length === 0) throw says.wrongState(nameRun(run), run.state, "continued");
    const [pause, other] = pauses.filter(({ number }) => number === (step ?? number));
    if (!pause || other)
      throw says.notAtPause(
        nameRun(run),
        pauses.map(({ number }) => number),
      );
    return { messages: [await going.proceed(pause, actor.name)] };
  });

export const cancelRun = (context: ServiceContext, { id }: z.output<typeof runInput>) =>
  audited(context, operating(`Cancel run ${id}`), async () => {
    const { runner, actor } = context;
    requireGrants(context, entriesKept(await runner.read(id)));
    return { messages: [await runner.cancel(id, actor.name)] };
  });
