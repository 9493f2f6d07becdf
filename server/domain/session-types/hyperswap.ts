import { swapLegOf } from "@/server/domain/swap/policy";
import type { Route, Transition } from "./definition";
import { COPYING } from "./recipes";
import type { Step } from "./steps";

type Routes = [Route, ...Route[]];

/** A swap ends where the Recover of the same leg would. */
function swapOn(route: Route, afterwards: Step[]): Transition[] {
  const leg = swapLegOf(route);
  const recover = route.transitions.find(({ command, uses }) => command.startsWith("Recover") && uses === leg?.to);
  const arrive = recover?.steps.at(-1);
  if (!leg || !arrive) return [];
  return [
    {
      command: "HyperSwap",
      states: COPYING,
      when: "swappable",
      during: "Recovering",
      next: "Target Available",
      uses: leg.to,
      steps: [
        { do: "validate-hosts" },
        { do: "quiesce" },
        { do: "freeze", leg, brief: true },
        { do: "confirm-swap", leg },
        { do: "failover", leg },
        { do: "swap-hosts" },
        { do: "resume-hosts" },
        arrive,
        ...afterwards,
      ],
    },
  ];
}

export const withHyperSwap = (routes: Routes, afterwards: Step[] = []) =>
  routes.map((route) => ({
    ...route,
    transitions: [...route.transitions, ...swapOn(route, afterwards)],
  })) as Routes;

/** For availability alone: no Suspend and no Global Copy, and a swap needs no Enable Copy after it. */
export function onlyHyperSwap(routes: Routes): Routes {
  const plain = routes
    .filter(({ legs }) => legs.every(({ kind }) => kind === "MM"))
    .map((route) => ({
      ...route,
      transitions: route.transitions.filter(({ command }) => !/^(Suspend|StartGC)/.test(command)),
    })) as Routes;
  return withHyperSwap(plain, [{ do: "enable", on: true }]);
}
