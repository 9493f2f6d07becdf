import type { Role } from "@/server/domain/roles";
import type { Leg, Route, State, Transition } from "./definition";
import {
  AVAILABLE,
  COPYING,
  copying,
  DEFINED,
  endGroups,
  practiceFlash,
  recover,
  recovered,
  reversible,
  start,
  stop,
  stopConsistently,
  suspend,
  type Layout,
} from "./recipes";

/** One way in which a two-site type copies. */
export interface Direction {
  leg: Leg;
  /** The host role behind an intermediate target, and the command that flashes to it. */
  practice?: { host: Role; command: string };
}

function layOut({ leg, practice }: Direction) {
  const host = practice?.host ?? leg.to;
  const main = copying(`${leg.from}->${host}`, [leg]);
  const globalCopy =
    leg.kind === "MM" ? copying(main.direction, [{ ...leg, kind: "GC" }], "Global Copy") : main;
  return {
    leg,
    practice,
    main,
    globalCopy,
    available: recovered(main, leg, host),
    starts: (states: readonly State[]) => {
      // A master that was out of reach during Recover is still there.
      const before =
        states.includes("Target Available") && leg.kind === "GM" ? [endGroups(leg)] : [];
      return [
        start(main, states, { before }),
        start(globalCopy, states, { before, globalCopyOnly: true }),
      ];
    },
  };
}

type Way = ReturnType<typeof layOut>;

function routesOf(way: Way, back: Way | undefined): Route[] {
  const { leg, practice, main, globalCopy, available, starts } = way;
  const running = (route: Layout, own: Transition[]): Route => ({
    ...route,
    transitions: [
      ...starts(COPYING),
      ...own,
      stop(route),
      ...recover("Recover", { ...available, recovered: route.legs[0] }, ["Suspended"]),
    ],
  });
  const flash = practice ? [practiceFlash(practice.command, leg, practice.host)] : [];
  return [
    running(main, [...flash, suspend(stopConsistently(leg))]),
    ...(globalCopy === main ? [] : [running(globalCopy, [suspend([...stop(globalCopy).steps])])]),
    {
      ...available,
      transitions: reversible(available.host, starts(AVAILABLE), back?.starts(AVAILABLE) ?? []),
    },
  ];
}

/** The routes of a type that copies `forward` and, if it is reversible, `back`. */
export function twoSite(forward: Direction, back?: Direction): [Route, ...Route[]] {
  const out = layOut(forward);
  const home = back && layOut(back);
  return [
    { ...DEFINED, transitions: out.starts(["Defined"]) },
    ...routesOf(out, home),
    ...(home ? routesOf(home, out) : []),
  ];
}
