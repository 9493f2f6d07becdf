/** The commands that session types share, each worked out from the legs it acts on. */
import { siteOf, type Role } from "@/server/domain/roles";
import {
  copyOf,
  hostFlashes,
  isJournalLeg,
  type JournalLeg,
  type Leg,
  type Link,
  type Route,
  type SessionType,
  type State,
  type Transition,
} from "./definition";
import type { Step } from "./steps";

/** A route before its commands are added. Routes lead to one another, so these come first. */
export type Layout = Omit<Route, "transitions">;

export const RUNNING: readonly State[] = ["Preparing", "Prepared"];
const SUSPENDED: readonly State[] = ["Suspended", "SuspendedH1H3", "SuspendedH2H3"];
export const COPYING = [...RUNNING, ...SUSPENDED];
export const AVAILABLE: readonly State[] = ["Target Available"];

export const DEFINED: Layout = {
  id: "Defined",
  direction: "",
  phase: "defined",
  host: "H1",
  legs: [],
  copies: [],
};

export const FLASHED: Layout = {
  id: "H1->T1",
  direction: "H1->T1",
  phase: "available",
  host: "H1",
  legs: [],
  copies: ["T1"],
};

export const copying = (direction: string, legs: [Leg, ...Leg[]], variant?: string): Layout => ({
  id: variant ? `${direction} (${variant})` : direction,
  direction,
  phase: "copying",
  host: legs[0].from,
  legs,
  copies: legs.map(copyOf),
});

/** Where Recover on `leg` leads. The route's other legs carry on. */
export const recovered = (route: Layout, leg: Leg, host: Role): Layout => ({
  id: `recovered at ${host} after ${route.id}`,
  direction: route.direction,
  phase: "available",
  host,
  legs: route.legs.filter((other) => other !== leg),
  recovered: leg,
  copies: [host],
});

export const enter = ({ id }: Layout): Step => ({ do: "enter", route: id });

const startGroups = (leg: JournalLeg): Step[] => [
  { do: "journal", leg },
  { do: "start-groups", leg },
];

/** Groups formed while the leg before is catching up would hold an inconsistent image. */
const guardJournals = (legs: readonly Leg[]) =>
  legs.flatMap((leg, index): Step[] =>
    isJournalLeg(leg) && leg.cascade ? [{ do: "end-groups", leg, during: legs[index - 1] }] : [],
  );

interface StartChoices {
  /** Steps that must come first, while the session is still on its old route. */
  before?: Step[];
  /** Takes over from an old pair, ahead of the plain copy. */
  shortcut?: Step;
  globalCopyOnly?: boolean;
  clearsObstacles?: boolean;
}

export function start(route: Layout, states: readonly State[], how: StartChoices = {}): Transition {
  const { legs } = route;
  const journalLegs = legs.filter(isJournalLeg);
  const catchesUp = !how.globalCopyOnly && legs.some(({ kind }) => kind !== "GC");
  return {
    command: `${how.globalCopyOnly ? "StartGC" : "Start"} ${route.direction}`,
    states,
    during: "Preparing",
    next: catchesUp ? "Prepared" : "Preparing",
    overwrites: legs.map(({ to }) => to),
    steps: [
      ...(how.before ?? []),
      { do: "release" },
      ...legs.map((leg): Step => ({ do: "paths", leg })),
      enter(route),
      ...(how.shortcut ? [how.shortcut] : []),
      { do: "clear", obstacles: how.clearsObstacles },
      ...(how.globalCopyOnly ? journalLegs.map(endGroups) : guardJournals(legs)),
      ...legs.map((leg): Step => ({ do: "copy", leg })),
      ...(catchesUp ? legs.map((leg): Step => ({ do: "await-copy", leg })) : []),
      ...(catchesUp ? journalLegs.flatMap(startGroups) : []),
    ],
  };
}

export const endGroups = (leg: JournalLeg): Step => ({ do: "end-groups", leg });

/** Stops a leg so that its copy is consistent, where that can be done. */
export function stopConsistently(leg: Leg): Step[] {
  if (isJournalLeg(leg)) {
    return [
      { do: "pause-groups", leg },
      { do: "pause", leg },
    ];
  }
  return [{ do: leg.kind === "MM" ? "freeze" : "drain", leg }];
}

export const suspend = (steps: Step[], states = RUNNING): Transition => ({
  command: "Suspend",
  states,
  during: "Suspending",
  next: "Suspended",
  steps,
});

/** Journals are stopped first, since the legs before them are about to lose write order. */
export const stop = ({ legs }: Layout, states = RUNNING): Transition => ({
  ...suspend(
    [
      ...legs.filter(isJournalLeg).map((leg): Step => ({ do: "pause-groups", leg })),
      ...legs.map((leg): Step => ({ do: "pause", leg })),
    ],
    states,
  ),
  command: "Stop",
});

/** Leaves a leg's target writable and holding its last consistent image. */
function openTarget(leg: Leg, practice: Link | undefined): Step[] {
  if (!isJournalLeg(leg)) {
    return [
      { do: leg.kind === "MM" ? "freeze" : "pause", leg },
      { do: "failover", leg },
    ];
  }
  return [
    endGroups(leg),
    { do: "failover", leg },
    { do: "settle", leg },
    // A volume that is the source of another FlashCopy cannot be restored.
    ...(practice ? [{ do: "drop-flash", link: practice } as const] : []),
    { do: "restore", leg },
    { do: "reflash", leg },
  ];
}

/** Offered once the session is suspended, and at once when its source has gone silent. */
export function recover(command: string, to: Layout, states = SUSPENDED): Transition[] {
  const leg = to.recovered;
  if (!leg) throw new Error(`The route ${to.id} is not one that Recover leads to.`);
  const practice = leg.to === to.host ? undefined : { from: leg.to, to: to.host };
  const shared = {
    command,
    during: "Recovering",
    next: "Target Available",
    uses: copyOf(leg),
    overwrites: [...(isJournalLeg(leg) ? [leg.to] : []), ...(practice ? [practice.to] : [])],
    steps: [
      ...openTarget(leg, practice),
      ...(practice ? [{ do: "flash", link: practice, of: "production" } as const] : []),
      enter(to),
    ],
  } as const;
  return [
    { ...shared, states },
    { ...shared, states: COPYING, when: "source-silent" },
  ];
}

/** Copies a consistent image of a leg's target to `practice`, then lets the leg catch up. */
export function practiceFlash(command: string, leg: Leg, practice: Role): Transition {
  const link = { from: leg.to, to: practice };
  const still: Step[] = isJournalLeg(leg)
    ? [...stopConsistently(leg), ...openTarget(leg, link)]
    : [{ do: "freeze", leg, brief: true }];
  return {
    command,
    states: ["Prepared"],
    during: "Flashing",
    overwrites: [practice],
    uses: copyOf(leg),
    steps: [
      ...still,
      { do: "flash", link, of: "practice" },
      { do: "paths", leg },
      { do: "copy", leg },
      { do: "await-copy", leg },
      ...(isJournalLeg(leg) ? startGroups(leg) : []),
    ],
  };
}

/** Starts that carry on from the old source, and those that reverse, behind Enable Copy. */
export function reversible(host: Role, onward: Transition[], back: Transition[]): Transition[] {
  const [{ states, overwrites: [target] = [] } = { states: [] }] = back;
  if (!target) return onward;
  const toggle = (command: string, on: boolean): Transition => ({
    command,
    states,
    when: on ? "not-enabled" : "enabled",
    aside: true,
    steps: [{ do: "enable", on }],
  });
  return [
    toggle(`Enable Copy to Site ${siteOf(target)}`, true),
    ...back.map((transition): Transition => ({ ...transition, when: "enabled" })),
    ...onward.map((transition): Transition => ({ ...transition, when: "not-enabled" })),
    toggle(`Re-enable Copy to Site ${siteOf(host)}`, false),
  ];
}

type Shape = Pick<SessionType, "keeper" | "rolePairs">;

/** The step that takes a type's relationships off the arrays. */
export function clearing({ keeper, rolePairs }: Shape): Step {
  if (keeper === "lockstep") return { do: "clear" };
  return { do: rolePairs.length > 0 ? "dismantle" : "ungroup" };
}

const IN_BACKGROUND: Record<Shape["keeper"], (link: Link) => Step> = {
  lockstep: (link) => ({ do: "copy-in-background", link }),
  array: (link) => ({ do: "set-rate", link, toFinish: true }),
};

/** The commands that every route of a type has. */
export function everywhere(route: Layout, type: Shape): Transition[] {
  const flashes = hostFlashes(type);
  const terminate = {
    command: "Terminate",
    during: "Terminating",
    next: "Defined",
    steps: [
      { do: "release" },
      ...flashes.map((link): Step => ({ do: "finish-flash", link })),
      enter(DEFINED),
      clearing(type),
    ],
  } as const;
  if (route.phase === "defined") return [{ ...terminate, states: ["Defined"], when: "leftovers" }];

  const states = route.phase === "copying" ? COPYING : AVAILABLE;
  const aside = (command: string, steps: Step[], when?: Transition["when"]): Transition[] =>
    steps.length > 0 ? [{ command, states, when, steps, aside: true }] : [];
  const freezes = [route.recovered, ...route.legs].some((leg) => leg?.kind === "MM");
  return [
    ...aside("Release I/O", freezes ? [{ do: "release" }] : [], "writes-held"),
    ...aside("Initiate Background Copy", flashes.map(IN_BACKGROUND[type.keeper]), "copy-deferred"),
    ...aside("Refresh States", [{ do: "refresh" }]),
    // Snapshots go one group at a time, unless the array has deleted them all.
    { ...terminate, states, when: type.rolePairs.length === 0 ? "no-snapshots" : undefined },
  ];
}
