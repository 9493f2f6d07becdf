/** What each kind of step does. Each gives its detail, or throws why it failed. */
import { MINUTE } from "@/server/domain/durations";
import { runbookMessages as says, stepFaults } from "@/server/domain/messages/runbooks";
import { failureOf } from "@/server/domain/planning/run";
import { entriesKept, nameRun, titleOfRun, type Entry } from "@/server/domain/runbooks/run";
import { sessionsIn, type StepOfKind } from "@/server/domain/runbooks/steps";
import { lookoutFor, type WaitStep } from "@/server/domain/runbooks/waits";
import { count } from "@/server/domain/words";
import type { Going } from "./going";
import { issueCommand, prune } from "./issue";
import { actingFor } from "./mandates";
import { callWebhook } from "./webhooks";

type Detail = Promise<string | null>;

async function wait(step: WaitStep, entry: Entry, going: Going): Detail {
  const { engine, changes } = going.services;
  const look = lookoutFor(step);
  const giveUpAt = (entry.startedAt ?? Date.now()) + step.minutes * MINUTE;
  await engine.observer.look(engine.sessions.named(step.session));
  await going.until(() => {
    const session = engine.sessions.named(step.session);
    // A Start answers once copying has begun, and can still fail after that.
    const failure = going.issued(session.latest?.id ?? "") && failureOf(session.latest);
    if (failure) throw says.stepFailed(failure);
    const { is, detail } = look(session.position(), session.view());
    if (detail !== entry.detail) changes.publish("runbooks");
    entry.detail = detail;
    if (is === "never") throw says.stepFailed(detail ?? "");
    if (is === "not-yet" && Date.now() > giveUpAt) {
      throw says.stepFailed(stepFaults.timedOut(step.minutes, detail ?? ""));
    }
    return is === "there";
  });
  return entry.detail;
}

async function check(step: StepOfKind<"check">, entry: Entry, { services }: Going): Detail {
  const { engine, readiness } = services;
  const session = engine.sessions.named(step.session);
  await engine.observer.look(session);
  const { ready, findings } = await readiness.of(session);
  entry.findings = findings.map(({ severity, text, remedy }) => ({ severity, text, remedy }));
  if (ready) return `Nothing blocks recovery. ${count(findings.length, "finding")}.`;
  const blocking = findings.filter(({ blocks }) => blocks);
  throw says.stepFailed(stepFaults.blocked(blocking.map(({ text }) => text)));
}

async function awaitPerson({ text }: StepOfKind<"pause">, entry: Entry, going: Going): Detail {
  await going.services.events.record({ message: says.waiting(nameRun(going.run), text) });
  await going.until(() => entry.state === "done");
  return entry.detail;
}

/** A restart may send it twice, with the same run and step. */
async function call({ webhook }: StepOfKind<"webhook">, entry: Entry, going: Going): Detail {
  const { run, services, abandoned } = going;
  await actingFor(services, run.mandate);
  const facts = {
    runbook: titleOfRun(run),
    run: run.id,
    stage: run.stages[entry.stage],
    step: entry.number,
    user: run.mandate.user,
    sessions: sessionsIn(entriesKept(run)),
  };
  const problem = await callWebhook(services, webhook, facts, abandoned);
  if (problem) throw says.stepFailed(problem);
  return null;
}

export function perform(entry: Entry, going: Going): Detail {
  const { step } = entry;
  switch (step.do) {
    case "command":
      return issueCommand(step, entry, going);
    case "prune":
      return prune(step, going);
    case "wait-state":
    case "wait-rpo":
    case "wait-writes":
      return wait(step, entry, going);
    case "check":
      return check(step, entry, going);
    case "pause":
      return awaitPerson(step, entry, going);
    case "webhook":
      return call(step, entry, going);
  }
}
