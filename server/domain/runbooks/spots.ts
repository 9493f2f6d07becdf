/** Follows a session through its type's transitions without asking an array. */
import { siteOf } from "@/server/domain/roles";
import { isAction } from "@/server/domain/session-types/commands";
import type { Route, SessionType, State } from "@/server/domain/session-types/definition";
import type { Condition, Transition } from "@/server/domain/session-types/definition";
import { AVAILABLE, COPYING } from "@/server/domain/session-types/recipes";
import { destinationOf, type Position } from "@/server/domain/planning/plan";
import { takesSnapshots } from "@/server/domain/status/snapshots";
import { silentSystems } from "@/server/domain/status/survey";
import type { SessionStep } from "./steps";

/** As much of a session's position as can be known ahead. */
export interface Spot {
  route: Route;
  state: State;
  /** Enable Copy has been given. */
  enabled: boolean;
  sourceSilent: boolean;
}

/** What a step does at a spot. A command with no transition finds its work done. */
export interface Move {
  to: Spot;
  transition?: Transition;
}

export const spotOf = ({ situation, state }: Position): Spot => ({
  route: situation.route,
  state,
  enabled: situation.runtime.enabled,
  sourceSilent: silentSystems(situation, [situation.route.host]).length > 0,
});

const STATES_IN: Record<Route["phase"], readonly State[]> = {
  defined: ["Defined"],
  copying: COPYING,
  available: AVAILABLE,
};

export const everySpot = ({ routes }: SessionType): Spot[] =>
  routes.flatMap((route) =>
    STATES_IN[route.phase].flatMap((state) =>
      [false, true].flatMap((enabled) =>
        [false, true].map((sourceSilent) => ({ route, state, enabled, sourceSilent })),
      ),
    ),
  );

export function describeSpot({ route, state }: Pick<Spot, "route" | "state">): string {
  if (route.recovered) return `${state} at ${route.host}`;
  return route.legs.length > 0 ? `${state} ${route.direction}` : state;
}

/** The command's label, given that or its `cmdsess` action. */
export const commandNamed = ({ commands }: SessionType, given: string) =>
  commands.find((label) => isAction(label, given));

/** The other conditions depend on what the arrays will say, so they are taken to hold. */
const FORESEEN: Partial<Record<Condition, (spot: Spot) => boolean>> = {
  enabled: ({ enabled }) => enabled,
  "not-enabled": ({ enabled }) => !enabled,
  "source-silent": ({ sourceSilent }) => sourceSilent,
  leftovers: () => false,
};

export const transitionsAt = (spot: Spot) =>
  spot.route.transitions.filter(
    ({ states, when }) =>
      states.includes(spot.state) && (!when || (FORESEEN[when]?.(spot) ?? true)),
  );

export function spotAfter(type: SessionType, spot: Spot, transition: Transition): Spot {
  const { steps, next = spot.state } = transition;
  const route = destinationOf({ type, route: spot.route }, transition);
  const stays = route === spot.route;
  // Such a command answers once copying has begun.
  const catchesUp = steps.some((step) => step.do === "await-copy");
  return {
    route,
    state: catchesUp ? "Preparing" : next,
    enabled: steps.findLast((step) => step.do === "enable")?.on ?? (stays && spot.enabled),
    sourceSilent: spot.sourceSilent && stays && !catchesUp,
  };
}

/** A fault may have suspended a session already, and that is no reason to stop a failover. */
export function isNeedless({ route, state, enabled }: Spot, command: string): boolean {
  if (command === "Suspend") return state === "Suspended";
  if (command === "Terminate") return state === "Defined";
  const site = Number(/^Enable Copy to Site (\d)/.exec(command)?.[1]);
  if (enabled) return site > 0 && route.transitions.some((one) => one.command === command);
  return route.phase === "copying" && route.legs.some(({ to }) => siteOf(to) === site);
}

/** Whether a session gets to `state` with no further command. Global Copy is never Prepared. */
export const settlesAt = ({ route, state: now }: Spot, state: State) =>
  now === state ||
  (now === "Preparing" &&
    state === "Prepared" &&
    (route.legs.length === 0 || route.legs.some(({ kind }) => kind !== "GC")));

/** Undefined if the step cannot be done there. */
export function moveAt(type: SessionType, spot: Spot, step: SessionStep): Move | undefined {
  const settled = (state: State) =>
    settlesAt(spot, state)
      ? { to: { ...spot, state, sourceSilent: spot.sourceSilent && state !== "Prepared" } }
      : undefined;
  switch (step.do) {
    case "command": {
      const transition = transitionsAt(spot).find(({ command }) => command === step.command);
      if (transition) return { to: spotAfter(type, spot, transition), transition };
      return isNeedless(spot, step.command) ? { to: spot } : undefined;
    }
    case "wait-state":
      return settled(step.state);
    case "wait-rpo":
    case "wait-writes":
      return spot.route.legs.length > 0 ? settled("Prepared") : undefined;
    case "prune":
      return takesSnapshots(type) ? { to: spot } : undefined;
    case "check":
      return { to: spot };
  }
}

/** It overwrites volumes that the applications use or may use, moves them, or allows either. */
export function touchesProduction(type: SessionType, route: Route, transition: Transition) {
  const { overwrites = [], steps, when } = transition;
  const to = destinationOf({ type, route }, transition);
  // Nothing says what the targets of a mirror hold before it has started.
  const startsAnew = route.phase !== "copying" && to.legs.length > 0;
  return (
    overwrites.includes(route.host) ||
    to.host !== route.host ||
    startsAnew ||
    when === "enabled" ||
    steps.some((step) => step.do === "enable")
  );
}
