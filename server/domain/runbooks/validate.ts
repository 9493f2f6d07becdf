/** Whether a runbook could ever run, wherever its sessions stand when it starts. */
import { runbookMessages as says, stepFaults } from "@/server/domain/messages/runbooks";
import type { SessionType } from "@/server/domain/session-types/definition";
import { commandNamed, describeSpot, everySpot, moveAt, settlesAt } from "./spots";
import { touchesProduction, type Spot } from "./spots";
import { nameStep, numbered } from "./steps";
import type { NumberedStep, RunbookStep, SessionStep, Stage } from "./steps";

export interface Known {
  typeOf(session: string): SessionType | undefined;
  /** The webhook's name as it is stored. */
  webhookNamed(name: string): string | undefined;
}

/** What a step does from every spot that it could meet. */
export interface Reach extends NumberedStep {
  alwaysTouchesProduction: boolean;
  mayOverwrite: boolean;
}

/** Why `step` cannot follow the steps that leave its session at one of `spots`. */
export function whyNot(type: SessionType, spots: Spot[], step: SessionStep): string {
  if (!everySpot(type).some((spot) => moveAt(type, spot, step))) return stepFaults.never(type.name);
  const helps = (change: (spot: Spot) => Spot | false) =>
    spots.map(change).some((spot) => spot && moveAt(type, spot, step));
  if (helps((spot) => settlesAt(spot, "Prepared") && { ...spot, state: "Prepared" })) {
    return stepFaults.stillCopying;
  }
  if (helps((spot) => ({ ...spot, enabled: true }))) return stepFaults.notEnabled;
  return stepFaults.wrongState([...new Set(spots.map(describeSpot))]);
}

function refuse(stages: readonly Stage[], placed: NumberedStep, why: string) {
  const index = stages[placed.stage]?.steps.indexOf(placed.step);
  return says.impossible(nameStep(placed), why).at(`stages.${placed.stage}.steps.${index}`);
}

/** Follows each session from every spot at once, and refuses the first step that none allows. */
export function reachOf(stages: readonly Stage[], typeOf: Known["typeOf"]): Reach[] {
  const possible = new Map<string, Spot[]>();
  return numbered(stages).map((placed) => {
    const { step } = placed;
    if (!("session" in step)) {
      return { ...placed, alwaysTouchesProduction: false, mayOverwrite: false };
    }
    const type = typeOf(step.session);
    if (!type) throw refuse(stages, placed, stepFaults.noSession(step.session));
    const spots = possible.get(step.session) ?? everySpot(type);
    const moves = spots.flatMap((from) => {
      const move = moveAt(type, from, step);
      return move ? { from, ...move } : [];
    });
    if (moves.length === 0) throw refuse(stages, placed, whyNot(type, spots, step));
    possible.set(
      step.session,
      moves.map(({ to }) => to),
    );
    const acts = moves.flatMap(({ from, transition }) => (transition ? { from, transition } : []));
    return {
      ...placed,
      alwaysTouchesProduction:
        acts.length > 0 &&
        acts.every(({ from, transition }) => touchesProduction(type, from.route, transition)),
      mayOverwrite:
        step.do === "prune" || acts.some(({ transition }) => transition.overwrites?.length),
    };
  });
}

/** The stages as they are stored, with each command and webhook under its proper name. */
export function checkedStages(stages: readonly Stage[], known: Known): Stage[] {
  const spelt = numbered(stages).map((placed): RunbookStep => {
    const { step } = placed;
    if (step.do === "webhook") {
      const webhook = known.webhookNamed(step.webhook);
      if (!webhook) throw refuse(stages, placed, stepFaults.noWebhook(step.webhook));
      return { ...step, webhook };
    }
    const type = step.do === "command" && known.typeOf(step.session);
    if (!type) return step;
    const command = commandNamed(type, step.command);
    if (!command) throw refuse(stages, placed, stepFaults.noCommand(type.name, type.commands));
    return { ...step, command };
  });
  const checked = stages.map(({ name, steps }) => ({ name, steps: spelt.splice(0, steps.length) }));
  reachOf(checked, (name) => known.typeOf(name));
  return checked;
}
