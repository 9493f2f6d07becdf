/** The routes of types whose arrays keep a group consistent, so that nothing is ever frozen. */
import type { Role } from "@/server/domain/roles";
import type { KeptLeg, Link, Route, State, Transition } from "./definition";
import {
  AVAILABLE,
  COPYING,
  copying,
  DEFINED,
  enter,
  FLASHED,
  recovered,
  reversible,
  suspend,
  type Layout,
} from "./recipes";
import type { Step } from "./steps";

export interface KeptDirection {
  leg: KeptLeg;
  /** The host role behind an intermediate target. */
  practice?: Role;
}

function start(route: Layout, leg: KeptLeg, states: readonly State[]): Transition {
  return {
    command: `Start ${route.direction}`,
    states,
    during: "Preparing",
    next: "Prepared",
    overwrites: [leg.to],
    steps: [
      { do: "check-mirrors", leg },
      enter(route),
      { do: "dismantle" },
      { do: "mirror", leg },
      { do: "await-copy", leg },
      { do: "join", leg },
      ...(leg.synchronous ? [] : ([{ do: "await-image", leg }] as const)),
      ...(leg.scheduled ? ([{ do: "pace", leg }] as const) : []),
    ],
  };
}

const flashGroup = (link: Link, of: "live" | "practice" | "production"): Step[] => [
  { do: "prepare-flash", link, of },
  { do: "start-flash", link, of },
];

function routesOf({ leg, practice }: KeptDirection, back: KeptDirection | undefined): Route[] {
  const layOut = (way: KeptDirection) =>
    copying(`${way.leg.from}->${way.practice ?? way.leg.to}`, [way.leg]);
  const main = layOut({ leg, practice });
  const available = recovered(main, leg, practice ?? leg.to);
  const link = practice && { from: leg.to, to: practice };
  const halt: Step[] = [{ do: "stop-mirror", leg }];
  const recover = {
    command: "Recover",
    during: "Recovering",
    next: "Target Available",
    uses: leg.to,
    overwrites: link ? [link.to] : [],
    steps: [
      ...(link ? [{ do: "check-flashes", link } as const] : []),
      { do: "stop-mirror", leg, atSourceOnly: true },
      { do: "open", leg },
      ...(link ? flashGroup(link, "production") : []),
      enter(available),
    ],
  } as const;
  // A group's target is consistent at every instant, so the mirror need not stop for this.
  const flash = (to: Link): Transition => ({
    command: "Flash",
    states: ["Prepared"],
    during: "Flashing",
    overwrites: [to.to],
    uses: leg.to,
    steps: [{ do: "check-flashes", link: to }, ...flashGroup(to, "practice")],
  });
  return [
    {
      ...main,
      transitions: [
        start(main, leg, COPYING),
        ...(link ? [flash(link)] : []),
        suspend(halt),
        // A mirror that lost its link would otherwise start again by itself.
        { ...suspend(halt, COPYING), command: "Stop" },
        { ...recover, states: ["Suspended"] },
        { ...recover, states: COPYING, when: "source-silent" },
      ],
    },
    {
      ...available,
      transitions: reversible(
        available.host,
        [start(main, leg, AVAILABLE)],
        back ? [start(layOut(back), back.leg, AVAILABLE)] : [],
      ),
    },
  ];
}

/** The routes of a type that mirrors `forward` and, if it is reversible, `back`. */
export function keptMirror(forward: KeptDirection, back?: KeptDirection): [Route, ...Route[]] {
  const routes = [...routesOf(forward, back), ...(back ? routesOf(back, forward) : [])];
  const first = routes[0]?.transitions.slice(0, 1) ?? [];
  return [
    { ...DEFINED, transitions: first.map((one) => ({ ...one, states: ["Defined"] })) },
    ...routes,
  ];
}

/** Start does the slow part beforehand, so that Flash takes only an instant. */
export function keptFlash(): [Route, ...Route[]] {
  const link = { from: "H1", to: "T1" } as const;
  const ready: Layout = { ...FLASHED, id: "H1->T1 (prepared)", phase: "copying" };
  const on = (route: Layout, state: State): Route => {
    const shared = { states: [state], overwrites: [link.to] };
    const check: Step = { do: "check-flashes", link };
    const prepare: Step = { do: "prepare-flash", link, of: "live" };
    return {
      ...route,
      transitions: [
        {
          ...shared,
          command: "Start",
          during: "Preparing",
          next: "Prepared",
          steps: [check, enter(ready), prepare],
        },
        {
          ...shared,
          command: "Flash",
          during: "Flashing",
          next: "Target Available",
          steps: [check, enter(FLASHED), ...flashGroup(link, "live")],
        },
      ],
    };
  };
  return [on(DEFINED, "Defined"), on(FLASHED, "Target Available"), on(ready, "Prepared")];
}

export function snapshots(): [Route, ...Route[]] {
  const taken: Layout = { ...DEFINED, id: "Snapshots", phase: "available", copies: ["H1"] };
  const create = (state: State): Transition => ({
    command: "Create Snapshot",
    states: [state],
    during: "Flashing",
    next: "Target Available",
    steps: [{ do: "check-volumes" }, enter(taken), { do: "snapshot" }],
  });
  const restore: Transition = {
    command: "Restore",
    states: AVAILABLE,
    when: "restorable",
    during: "Recovering",
    overwrites: ["H1"],
    steps: [{ do: "restore-snapshot" }],
  };
  return [
    { ...DEFINED, transitions: [create("Defined")] },
    { ...taken, transitions: [create("Target Available"), restore] },
  ];
}
