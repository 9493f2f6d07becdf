/** Checks each step against the state that it will meet, starting from where the sessions are. */
import { Refusal } from "@/server/domain/messages/message";
import { stepFaults } from "@/server/domain/messages/runbooks";
import { chooseTransition, validTransitions, type Position } from "@/server/domain/planning/plan";
import { previewOf } from "@/server/domain/planning/preview";
import type { Site } from "@/server/domain/roles";
import type { Transition } from "@/server/domain/session-types/definition";
import { recoverabilityOf } from "@/server/domain/status/recoverability";
import { image, no, yes } from "@/server/domain/status/runtime";
import { silentSystems } from "@/server/domain/status/survey";
import type { Preview, Recoverability, Verdict } from "@/server/domain/views";
import { listed } from "@/server/domain/words";
import { surplusGroups } from "./retention";
import { describeSpot, isNeedless, moveAt, spotAfter, spotOf } from "./spots";
import { touchesProduction, type Move } from "./spots";
import type { NumberedStep, SessionStep } from "./steps";
import { whyNot } from "./validate";

export interface Subject {
  position: Position;
  locationOf: (site: Site) => string | null;
  /** A digest of its copy sets. */
  members: string;
}

/** What consent to a command was given for. */
export interface Terms {
  route: string;
  members: string;
  /** Of the copy that the command relies on. */
  verdict: Verdict;
}

export interface Forecast extends NumberedStep {
  /** The state that it will find its session in. */
  meets: string | null;
  /** Why it would fail. */
  problem: string | null;
  note: string | null;
  overwrites: Preview["overwrites"];
  warnings: string[];
  /** Data can be lost. */
  destructive: boolean;
  touchesProduction: boolean;
  terms: Terms | null;
}

export const termsOf = ({ situation }: Position, members: string, taken?: Transition): Terms => ({
  route: situation.route.id,
  members,
  verdict: taken?.uses ? recoverabilityOf(situation, taken.uses).verdict : "Yes",
});

/** Targets that were failed over outside Lockstep may have production on them too. */
export const risksProduction = ({ situation, survey }: Position, transition: Transition) =>
  touchesProduction(situation.type, situation.route, transition) ||
  (!!transition.overwrites?.length && survey.legs.some(({ pairs }) => pairs["failed-over"] > 0));

/** Where nothing has been done yet, the engine's own planner knows best. */
function moveNow(position: Position, command: string): Move {
  const spot = spotOf(position);
  const isValid = validTransitions(position).some((one) => one.command === command);
  if (!isValid && isNeedless(spot, command)) return { to: spot };
  const transition = chooseTransition(position, command);
  return { to: spotAfter(position.situation.type, spot, transition), transition };
}

/** What a move makes of the route's copies, if it changes them. */
function copiesAfter(before: Position, { to, transition }: Move): Recoverability | undefined {
  const does = (name: string) => transition?.steps.some((step) => step.do === name);
  if (does("drain") || (to.state === "Prepared" && before.state !== "Prepared")) {
    return yes("It will have caught up.", null);
  }
  return transition && !transition.aside && to.state === "Preparing"
    ? no("No step waits for the copy to catch up.")
    : undefined;
}

function positionAfter(before: Position, move: Move): Position {
  const { situation, survey, name } = before;
  const { route, state, enabled } = move.to;
  const copies = copiesAfter(before, move);
  const evidence = { ...situation.runtime.evidence };
  if (copies) for (const role of route.copies) evidence[role] = image(copies);
  const runtime = { ...situation.runtime, route: route.id, enabled, evidence };
  return {
    name,
    state,
    situation: { ...situation, route, runtime },
    survey: route === situation.route ? survey : { ...survey, legs: [], flashes: [] },
  };
}

/** One session's way through the steps. */
class Outlook {
  #position: Position;
  #hasMoved = false;
  #hasFailed = false;

  constructor(private readonly subject: Subject) {
    this.#position = subject.position;
  }

  foresee(step: SessionStep): Partial<Forecast> {
    if (this.#hasFailed) return { note: stepFaults.afterProblem };
    const before = this.#position;
    const spot = spotOf(before);
    const meets = describeSpot(spot);
    const fail = (problem: string) => {
      this.#hasFailed = true;
      return { meets, problem };
    };
    try {
      const move =
        step.do === "command" && !this.#hasMoved
          ? moveNow(before, step.command)
          : moveAt(before.situation.type, spot, step);
      if (!move) return fail(whyNot(before.situation.type, [spot], step));
      const told = this.#tell(step, move);
      this.#hasMoved ||= move.transition !== undefined || move.to.state !== before.state;
      this.#position = positionAfter(before, move);
      return { meets, ...told };
    } catch (error) {
      if (error instanceof Refusal) return fail(error.message);
      throw error;
    }
  }

  #tell(step: SessionStep, { transition }: Move): Partial<Forecast> {
    const position = this.#position;
    const { members, locationOf } = this.subject;
    if (step.do === "prune") {
      const surplus = surplusGroups(position.survey, step.keep).map(({ name }) => name);
      return { destructive: true, warnings: [stepFaults.prunes(step.keep, surplus)] };
    }
    if (step.do !== "command") return {};
    const terms = termsOf(position, members, transition);
    if (!transition) return { terms, note: stepFaults.needless };
    const { overwrites, warnings, destructive } = previewOf(position, transition, locationOf);
    const silent = silentSystems(position.situation, transition.overwrites ?? []);
    return {
      overwrites,
      warnings: [...warnings, ...(silent.length > 0 ? [stepFaults.silent(listed(silent))] : [])],
      destructive,
      touchesProduction: risksProduction(position, transition),
      terms,
    };
  }
}

export function dryRun(
  steps: readonly NumberedStep[],
  subjects: ReadonlyMap<string, Subject>,
): Forecast[] {
  const outlooks = new Map([...subjects].map(([name, subject]) => [name, new Outlook(subject)]));
  const foresee = (step: SessionStep) =>
    outlooks.get(step.session)?.foresee(step) ?? { problem: stepFaults.noSession(step.session) };
  return steps.map(({ number, stage, step }) => ({
    ...{ number, stage, step, meets: null, problem: null, note: null, terms: null },
    ...{ overwrites: [], warnings: [], destructive: false, touchesProduction: false },
    ...("session" in step && foresee(step)),
  }));
}

/** As for the same commands given by hand. */
export const needsSecondPerson = ({ step, overwrites }: Forecast) =>
  overwrites.length > 0 || step.do === "prune";

const BEST_FIRST: Verdict[] = ["Yes", "Unknown", "No"];

const isWorse = (verdict: Verdict, than: Verdict) =>
  BEST_FIRST.indexOf(verdict) > BEST_FIRST.indexOf(than);

/** Why consent that was given on the `agreed` terms does not cover a command now; null if it does. */
export function breachOf(agreed: Terms | null, now: Terms): string | null {
  if (agreed?.route !== now.route) return stepFaults.routeChanged;
  if (agreed.members !== now.members) return stepFaults.membersChanged;
  return isWorse(now.verdict, agreed.verdict) ? stepFaults.verdictChanged(now.verdict) : null;
}
