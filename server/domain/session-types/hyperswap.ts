import { swapLegOf } from "@/server/domain/swap/policy";
import type { Route, Transition } from "./definition";
import { COPYING } from "./recipes";
import type { Step } from "./steps";

type Routes = [Route, ...Route[]];

/** A swap ends where the Recover of the same leg would. */
function swapOn(route: Route, afterwards: Step[]): Transition[] {
  const leg = swapLegOf(route);
  const recover = route.transitions.find(
    ({ command, uses }) => command.startsWith("Recover") && uses === leg?.to,
  );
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

const changing = ([first, ...rest]: Routes, change: (route: Route) => Transition[]): Routes => [
  { ...first, transitions: change(first) },
  ...rest.map((route) => ({ ...route, transitions: change(route) })),
];

export const withHyperSwap = (routes: Routes, afterwards: Step[] = []) =>
  changing(routes, (route) => [...route.transitions, ...swapOn(route, afterwards)]);

/** For availability alone: no Suspend and no Global Copy, and a swap needs no Enable Copy after it. */
export function onlyHyperSwap([defined, ...rest]: Routes): Routes {
  const metro = rest.filter(({ legs }) => legs.every(({ kind }) => kind === "MM"));
  const plain = changing([defined, ...metro], ({ transitions }) =>
    transitions.filter(({ command }) => !/^(Suspend|StartGC)/.test(command)),
  );
  return withHyperSwap(plain, [{ do: "enable", on: true }]);
}
