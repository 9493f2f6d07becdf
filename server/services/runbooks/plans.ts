/** What a run would do if it began now. The same plan is the dry run and what is confirmed. */
import { hash } from "node:crypto";
import type { z } from "zod";
import { runbookMessages as says, stepFaults } from "@/server/domain/messages/runbooks";
import { remembered } from "@/server/domain/remembered";
import { consequencesOf } from "@/server/domain/runbooks/consequences";
import { canPractise, drillStages, practiceCopyOn } from "@/server/domain/runbooks/drill";
import { dryRun, type Forecast, type Subject } from "@/server/domain/runbooks/dry-run";
import {
  isOver,
  nameRun,
  titleOfRun,
  type Entry,
  type RunbookRun,
} from "@/server/domain/runbooks/run";
import { describeSpot } from "@/server/domain/runbooks/spots";
import { nameStep, numbered, sessionOf, sessionsIn } from "@/server/domain/runbooks/steps";
import type { NumberedStep, Stage } from "@/server/domain/runbooks/steps";
import type { Membership } from "@/server/domain/status/membership";
import type { Session } from "@/server/engine/session";
import { guarded } from "@/server/services/access/audit";
import type { ServiceContext, Services } from "@/server/services/context";
import { locationsIn, locator } from "@/server/services/sessions/locations";
import type { Runbook } from "@/server/store/generated/client";
import type { dryRunInput, Scope } from "./inputs";
import { ofDrills, ofRunbook, storedRun } from "./journals";
import { requireGrants, runbookNamed, sessionsOf, stagesOf } from "./stored";

type Target = z.output<typeof dryRunInput>["of"];

/** Steps to run: a runbook's, a drill's, or those of a run that has failed. */
export interface Script extends Pick<RunbookRun, "kind" | "name" | "description" | "stages"> {
  subject: string;
  steps: (NumberedStep | Entry)[];
}

export interface Plan {
  script: Script;
  /** Of the steps that will be done. */
  forecasts: Forecast[];
  /** It changes when what would be confirmed does. */
  token: string;
}

const digestOf = (facts: unknown) => hash("sha256", JSON.stringify(facts), "base64url");

const digests = new WeakMap<Membership, string>();

/** Unlike a preview's token, it is the same after a restart. */
export function membersOf({ members }: Session): string {
  const volumes = () => members.sets.map((set) => Object.entries(set.volumes).sort().join()).sort();
  return remembered(digests, members, () => digestOf(volumes()));
}

const laidOut = (stages: Stage[]) => ({
  stages: stages.map(({ name }) => name),
  steps: numbered(stages),
});

export const scriptOfRunbook = (row: Runbook): Script => ({
  kind: "runbook",
  name: row.name,
  description: row.description,
  subject: ofRunbook(row),
  ...laidOut(stagesOf(row)),
});

function scriptOfDrill(session: Session): Script {
  const { name, type, route } = session;
  if (!canPractise(type)) throw says.noPractice(name, stepFaults.noPracticeVolumes(type.name));
  const flash = practiceCopyOn(route);
  if (!flash) throw says.noPractice(name, stepFaults.noPracticeNow(describeSpot(session)));
  const stages = laidOut(drillStages(name, flash.command));
  return { kind: "drill", name, description: "", subject: ofDrills(session), ...stages };
}

export async function scriptOf({ db, engine }: Services, target: Target): Promise<Script> {
  if ("runbook" in target) return scriptOfRunbook(await runbookNamed(db, target.runbook));
  if ("drill" in target) return scriptOfDrill(engine.sessions.named(target.drill));
  const { run, subject } = await storedRun(db, target.id);
  if (run.state !== "Failed") throw says.wrongState(nameRun(run), run.state, "resumed");
  const { kind, name, description, stages, entries: steps } = run;
  return { kind, name, description, stages, steps, subject };
}

function stepsWithin({ steps }: Script, { from = 1, without = [] }: Scope) {
  if (from > steps.length) throw says.noSuchStep(from, steps.length).at("from");
  const named = new Set(sessionsIn(steps));
  const stranger = without.find((name) => !named.has(name));
  if (stranger) throw says.notInRunbook(stranger).at("without");
  return steps
    .filter((one) => one.number >= from && !("state" in one && isOver(one)))
    .filter(({ step }) => !without.includes(sessionOf(step) ?? ""));
}

async function subjectsOf(services: Services, sessions: Session[]) {
  const locate = await locator(services);
  const subjectOf = (session: Session): [string, Subject] => {
    const locationOf = locationsIn(locate(session.view()));
    return [
      session.name,
      { position: session.position(), locationOf, members: membersOf(session) },
    ];
  };
  const { engine } = services;
  return new Map(
    await Promise.all(sessions.map((one) => engine.withFreshReadings(one, () => subjectOf(one)))),
  );
}

export async function planOf(context: ServiceContext, script: Script, scope: Scope): Promise<Plan> {
  requireGrants(context, script.steps);
  const steps = stepsWithin(script, scope);
  if (steps.length === 0) throw says.nothingLeft();
  const forecasts = dryRun(steps, await subjectsOf(context, sessionsOf(context, steps)));
  const confirmed = forecasts.map(({ number, step, terms, overwrites }) => [
    number,
    step,
    terms,
    overwrites,
  ]);
  return { script, forecasts, token: digestOf([script.subject, confirmed]) };
}

export function refuseUnsound({ forecasts }: Plan): void {
  const unsound = forecasts.find(({ problem }) => problem !== null);
  if (unsound?.problem) throw says.wouldFail(nameStep(unsound), unsound.problem);
}

export const dryRunOf = (context: ServiceContext, input: z.output<typeof dryRunInput>) =>
  guarded(context, { needs: "operate", action: "A dry run" }, async () => {
    const { script, forecasts, token } = await planOf(
      context,
      await scriptOf(context, input.of),
      input,
    );
    return {
      title: titleOfRun(script),
      stages: script.stages,
      steps: forecasts,
      isSound: forecasts.every(({ problem }) => problem === null),
      consequences: consequencesOf(forecasts),
      token,
    };
  });
