/** Which commands are valid now, and the steps that each would take. */
import { sessionMessages } from "@/server/domain/messages/sessions";
import { remembered } from "@/server/domain/remembered";
import { actionOf, describeCommand, isAction } from "@/server/domain/session-types/commands";
import type {
  Condition,
  Route,
  SessionType,
  State,
  Transition,
} from "@/server/domain/session-types/definition";
import type { Step } from "@/server/domain/session-types/steps";
import { silentSystems, surveyLeg } from "@/server/domain/status/survey";
import type { Situation, Survey } from "@/server/domain/status/survey";
import { swapObstacle } from "@/server/domain/swap/readiness";
import type { CommandView } from "@/server/domain/views";
import { bindChoices, refuseUnused, type Choices } from "./snapshots";
import { strayMirrorLinks, straysOf } from "./strays";

/** All that decides which commands are valid. */
interface Standpoint {
  situation: Situation;
  survey: Survey;
  state: State;
}

export interface Position extends Standpoint {
  /** The session's. */
  name: string;
}

interface Test {
  holds: (at: Standpoint) => boolean;
  otherwise: string | ((at: Standpoint) => string);
}

const CONDITIONS: Record<Condition, Test> = {
  swappable: {
    holds: ({ situation }) => swapObstacle(situation) === null,
    otherwise: ({ situation }) => swapObstacle(situation) ?? "",
  },
  enabled: {
    holds: ({ situation }) => situation.runtime.enabled,
    otherwise: "It needs Enable Copy first.",
  },
  "not-enabled": {
    holds: ({ situation }) => !situation.runtime.enabled,
    otherwise: "The reverse direction is enabled. Re-enable Copy undoes that.",
  },
  "source-silent": {
    holds: ({ situation }) => silentSystems(situation, [situation.route.host]).length > 0,
    otherwise: "Suspend the session first.",
  },
  "writes-held": {
    holds: ({ situation: { runtime, now } }) => (runtime.hold?.keptUntil ?? 0) > now,
    otherwise: "No host writes are held.",
  },
  "copy-deferred": {
    holds: ({ survey }) => survey.flashes.some(({ pairs }) => pairs.deferred > 0),
    otherwise: "No FlashCopy is waiting for a background copy.",
  },
  leftovers: {
    holds: ({ situation }) => situation.runtime.leftovers,
    otherwise: "Nothing is established on the arrays.",
  },
  restorable: {
    holds: ({ survey }) => survey.snapshots?.groups.some((one) => !one.notRestorable) ?? false,
    otherwise: "No snapshot group holds just the session's volumes, or they are mirrored.",
  },
  "no-snapshots": {
    holds: ({ survey: { snapshots } }) => !!snapshots?.heard && snapshots.groups.length === 0,
    otherwise: "Delete or disband the snapshot groups instead.",
  },
};

export function routeNamed(type: SessionType, id: string): Route {
  const route = type.routes.find((candidate) => candidate.id === id);
  if (!route) throw new Error(`A ${type.code} session has no route ${id}.`);
  return route;
}

/** The transition that a command would take now, or why there is none. */
function transitionFor(position: Standpoint, command: string): Transition | string {
  const { situation, state } = position;
  if (situation.members.sets.length === 0) return "The session has no copy sets.";
  const { unverified } = situation.runtime;
  if (unverified && command !== "Terminate") return unverified.reason;
  const onRoute = situation.route.transitions.filter((one) => one.command === command);
  const inState = onRoute.filter(({ states }) => states.includes(state));
  const valid = inState.find(({ when }) => !when || CONDITIONS[when].holds(position));
  if (valid) return valid;
  const why = inState[0]?.when && CONDITIONS[inState[0].when].otherwise;
  if (why) return typeof why === "string" ? why : why(position);
  const copying = onRoute.length === 0 && situation.route.phase === "copying";
  return `The session is ${copying ? `set to copy ${situation.route.direction}` : state}.`;
}

export const validTransitions = (position: Standpoint) =>
  position.situation.type.commands
    .map((command) => transitionFor(position, command))
    .filter((found) => typeof found !== "string");

export function chooseTransition(position: Position, action: string): Transition {
  const valid = validTransitions(position);
  const recovers = valid.filter(({ command }) => command.startsWith("Recover"));
  // Three-site types name the site, which a script may leave out when there is no choice.
  const implied = isAction("Recover", action) && recovers.length === 1 ? recovers[0] : undefined;
  const chosen = valid.find(({ command }) => isAction(command, action)) ?? implied;
  if (chosen) return chosen;

  const { type } = position.situation;
  const known = type.commands.find((command) => isAction(command, action));
  const why = known ? transitionFor(position, known) : `${type.name} has no such action.`;
  const actions = valid.map(({ command }) => actionOf(command));
  throw sessionMessages.commandNotValid(
    action,
    position.name,
    typeof why === "string" ? why : "",
    actions,
  );
}

/** The route that a transition ends on. */
export function destinationOf(
  { type, route }: Pick<Situation, "type" | "route">,
  { steps }: Transition,
): Route {
  const entered = steps.findLast((step) => step.do === "enter");
  return entered ? routeNamed(type, entered.route) : route;
}

function isNeeded(situation: Situation, to: Route, step: Step): boolean {
  const { route, runtime, options } = situation;
  if (step.do === "release") return runtime.hold !== null;
  if (step.do === "reflash") return to.phase === "copying" || options.reflash === "yes";
  if (step.do === "end-groups" && step.during) {
    const { pairs } = surveyLeg(situation, step.during);
    return runtime.groups[step.leg.from] !== undefined && pairs.synced < pairs.total;
  }
  if (step.do === "dismantle" && to.phase !== "defined") {
    return route.phase !== "defined" && strayMirrorLinks(situation.type, to).length > 0;
  }
  if (step.do !== "clear" || to.phase === "defined") return true;
  // Whatever a new session finds between its volumes is somebody else's.
  if (route.phase === "defined") return false;
  return Object.values<unknown[]>({ ...straysOf(situation, to, step.obstacles) }).some(
    (found) => found.length > 0,
  );
}

/** The same list is the operator's preview and the executor's input. */
export function plan(position: Position, transition: Transition, choices: Choices = {}): Step[] {
  refuseUnused(transition.command, choices);
  const { situation } = position;
  const to = destinationOf(situation, transition);
  const bypasses = transition.steps.some((step) => step.do === "bypass");
  return transition.steps
    .filter((step) => (bypasses && step.do === "clear") || isNeeded(situation, to, step))
    .map((step) => bindChoices(step, position, choices));
}

export const isDestructive = ({ command, overwrites = [] }: Transition) =>
  overwrites.length > 0 || /^(Recover|Terminate|HyperSwap)/.test(command);

/** The natural next command, tried in order. */
function suggestions({ situation, state }: Standpoint): RegExp[] {
  const { route, runtime } = situation;
  const hostSilent = silentSystems(situation, [route.host]).length > 0;
  const resume = new RegExp(`^Start ${route.direction}$`);
  if (route.phase === "defined") return [/^(Start |Flash|Create|Terminate)/];
  if (route.phase === "available") return runtime.enabled ? [/^Start .*->H1|^Start H1/] : [];
  if (route.legs.length === 0) return [/^Flash/];
  if (hostSilent) return [/^HyperSwap/, /^Recover/];
  return state.startsWith("Suspended") ? [/^Release/, resume] : [];
}

/** Every poll words every session's commands. */
const WORDINGS = new Map<string, Pick<CommandView, "action" | "description">>();

export function commandViews(position: Standpoint, busyWith: string | null): CommandView[] {
  const valid = validTransitions(position);
  const [suggested] = suggestions(position).flatMap((pattern) =>
    valid.filter(({ command }) => pattern.test(command)),
  );
  return position.situation.type.commands.map((label) => {
    const found = busyWith ? `${busyWith} is running.` : transitionFor(position, label);
    const isValid = typeof found !== "string";
    const { action, description } = remembered(WORDINGS, label, () => {
      return { action: actionOf(label), description: describeCommand(label) };
    });
    return {
      label,
      action,
      description,
      unavailable: isValid ? null : found,
      suggested: isValid && found === suggested,
      destructive: isValid && isDestructive(found),
    };
  });
}
