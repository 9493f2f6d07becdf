/** The steps that change the arrays. They go through the same services as a person's commands. */
import { randomUUID } from "node:crypto";
import { runbookMessages as says, stepFaults } from "@/server/domain/messages/runbooks";
import { chooseTransition, validTransitions } from "@/server/domain/planning/plan";
import { failureOf, runView, type Run } from "@/server/domain/planning/run";
import { breachOf, risksProduction, termsOf } from "@/server/domain/runbooks/dry-run";
import { copyMadeBy, stoppedAtOf } from "@/server/domain/runbooks/measures";
import { surplusGroups } from "@/server/domain/runbooks/retention";
import { consentIn, nameRun, type Entry } from "@/server/domain/runbooks/run";
import { isNeedless, spotOf } from "@/server/domain/runbooks/spots";
import type { StepOfKind } from "@/server/domain/runbooks/steps";
import { silentSystems } from "@/server/domain/status/survey";
import { listed } from "@/server/domain/words";
import type { Session } from "@/server/engine/session";
import { needsApproval } from "@/server/services/approvals/gate";
import type { ServiceContext } from "@/server/services/context";
import { runCommand } from "@/server/services/sessions/commands";
import { runAction } from "@/server/services/snapshots/actions";
import type { Going } from "./going";
import { actingFor } from "./mandates";
import { membersOf } from "./plans";

type CommandStep = StepOfKind<"command">;

const RECENT_COMMANDS = { offset: 0, limit: 20 };

const consentOf = ({ run }: Going) => `in ${nameRun(run)}, ${consentIn(run.mandate)}`;

/** Dual control may have been turned on since the run began. */
async function requireSecondPerson(context: ServiceContext, { run }: Going) {
  if (run.mandate.approvedBy || !(await needsApproval(context, context.db))) return;
  throw says.notConfirmed(stepFaults.unapproved);
}

async function issue(session: Session, { command }: CommandStep, entry: Entry, going: Going) {
  const context = await actingFor(going.services, going.run.mandate);
  const id = randomUUID();
  async function check() {
    const position = session.position();
    const transition = chooseTransition(position, command);
    const breach = breachOf(entry.terms, termsOf(position, membersOf(session), transition));
    if (breach) throw says.notConfirmed(breach);
    if (going.run.mandate.schedule && risksProduction(position, transition)) {
      throw says.notConfirmed(stepFaults.production);
    }
    if (transition.overwrites?.length) await requireSecondPerson(context, going);
    going.halted.throwIfAborted();
    await going.expectCommand(entry, id);
  }
  await runCommand(
    context,
    { name: session.name, action: command },
    { id, consent: consentOf(going), check },
  );
}

async function journalOf(session: Session, { commandId }: Entry, { services }: Going) {
  if (!commandId) return undefined;
  const isIt = (run: Run | null) => run?.id === commandId;
  return (
    [session.latest, session.waiting].find(isIt) ??
    (await services.engine.store.listRuns(session.id, RECENT_COMMANDS)).rows.find(isIt)
  );
}

function findsItDone(session: Session, { command }: CommandStep) {
  const position = session.position();
  const isValid = validTransitions(position).some((one) => one.command === command);
  return !isValid && !session.runtime.unverified && isNeedless(spotOf(position), command);
}

export async function issueCommand(step: CommandStep, entry: Entry, going: Going) {
  const { engine } = going.services;
  const session = engine.sessions.named(step.session);
  // The session's turn comes after any command that a restart has taken up.
  const mayBeDone = entry.commandId !== undefined || findsItDone(session, step);
  const look = () => journalOf(session, entry, going);
  let command = mayBeDone ? await engine.withFreshReadings(session, look) : undefined;
  if (!command) {
    going.halted.throwIfAborted();
    if (findsItDone(session, step)) return stepFaults.needless;
    const refusal = await issue(session, step, entry, going).catch((error: unknown) => ({ error }));
    going.abandoned.throwIfAborted();
    command = await look();
    // A freeze may have got there between the look and the command.
    if (!command && findsItDone(session, step)) return stepFaults.needless;
    if (!command) throw refusal?.error;
  }

  going.follow(runView(command));
  entry.stoppedAt ??= stoppedAtOf(command);
  if (command.state === "failed") {
    throw says.stepFailed(failureOf(command) ?? stepFaults.cutShort(command.command));
  }
  entry.copy = copyMadeBy(command, session.situation());
  if (entry.copy?.isPractice && entry.copy.verdict !== "Yes") {
    throw says.stepFailed(stepFaults.unsoundPractice(entry.copy.reason));
  }
  return command.steps.flatMap(({ detail }) => detail ?? []).join(" ") || null;
}

export async function prune(step: StepOfKind<"prune">, going: Going) {
  const { engine } = going.services;
  const session = engine.sessions.named(step.session);
  const surplus = () => surplusGroups(session.survey, step.keep).map(({ name }) => name);
  const groups = await engine.withFreshReadings(session, surplus);
  const silent = silentSystems(session.situation(), ["H1"]);
  if (silent.length > 0) throw says.stepFailed(stepFaults.silent(listed(silent)));
  for (const group of groups) {
    going.halted.throwIfAborted();
    const context = await actingFor(going.services, going.run.mandate);
    async function check() {
      if (!surplus().includes(group)) throw says.notConfirmed(stepFaults.groupsChanged);
      await requireSecondPerson(context, going);
    }
    await runAction(
      context,
      { session: session.name, group, action: "delete" },
      { consent: consentOf(going), check },
    );
  }
  return stepFaults.pruned(groups);
}
