/** Metro Global Mirror: Metro Mirror between sites 1 and 2, and Global Mirror on to site 3. */
import type { JournalLeg, MirrorLeg, Route, State, Transition } from "./definition";
import {
  AVAILABLE,
  COPYING,
  copying,
  DEFINED,
  endGroups,
  enter,
  practiceFlash,
  recover,
  recovered,
  reversible,
  RUNNING,
  start,
  stop,
  stopConsistently,
  suspend,
  type Layout,
} from "./recipes";

type Near = "H1" | "H2";
/** The role that Global Mirror writes to. */
type Far = "H3" | "I3";

/** Everything that can copy while the applications run at `host`. */
function layOut(host: Near, partner: Near, far: Far) {
  const metro: MirrorLeg = { kind: "MM", from: host, to: partner, tracksCascade: true };
  const onward: JournalLeg = { kind: "GM", from: partner, to: far, journal: "J3", cascade: true };
  const straight: JournalLeg = { kind: "GM", from: host, to: far, journal: "J3" };
  const cascade = copying(`${host}->${partner}->H3`, [metro, onward]);
  const direct = copying(`${host}->H3`, [straight]);
  const local = copying(`${host}->${partner}`, [metro]);
  return { host, partner, metro, onward, straight, cascade, direct, local };
}

type Side = ReturnType<typeof layOut>;

const withCommands = (route: Layout, transitions: Transition[]): Route => ({
  ...route,
  transitions,
});

const HOME = {
  ...copying("H3->H1->H2", [
    { kind: "GC", from: "H3", to: "H1" },
    { kind: "GC", from: "H1", to: "H2", cascade: true },
  ]),
  copies: ["H1"],
} satisfies Layout;

/** Metro Mirror may have run on between the two near sites, in either direction. */
const startHome = (states: readonly State[]) => start(HOME, states, { clearsObstacles: true });

const flashes = (leg: JournalLeg) => (leg.to === "I3" ? [practiceFlash("Flash", leg, "H3")] : []);

/** Drops the middle site. The arrays' bitmaps spare site 3 a full copy. */
const bypass = ({ metro, onward, straight, direct }: Side) =>
  start(direct, COPYING, {
    before: [
      { do: "freeze", leg: metro, brief: true },
      endGroups(onward),
      { do: "failover", leg: onward },
    ],
    shortcut: { do: "bypass", leg: straight, old: onward },
  });

function cascadeCommands(side: Side): Transition[] {
  const { partner, metro, onward, cascade, local } = side;
  const paused = `Suspended${partner}H3` as const;
  const metroRunning: State[] = [...RUNNING, paused];
  return [
    start(cascade, COPYING),
    bypass(side),
    ...flashes(onward),
    suspend(stopConsistently(metro), metroRunning),
    { ...suspend(stopConsistently(onward)), command: `Suspend${partner}H3`, next: paused },
    stop(cascade, metroRunning),
    ...recover(`Recover${partner}`, recovered(cascade, metro, partner), ["Suspended"]),
    ...recover("RecoverH3", recovered(cascade, onward, "H3"), ["Suspended", paused]),
    { command: `Terminate${partner}H3`, states: COPYING, steps: [enter(local), { do: "clear" }] },
  ];
}

function directCommands({ host, straight, direct, cascade }: Side): Transition[] {
  const rejoin = [start(cascade, COPYING)];
  const halt = suspend(stopConsistently(straight));
  return [
    start(direct, COPYING),
    // Site 1 holds what the applications last wrote there, so overwriting it is a reversal.
    ...(host === "H1" ? rejoin : reversible(host, [], rejoin)),
    ...flashes(straight),
    halt,
    { ...halt, command: `Suspend${host}H3` },
    stop(direct),
    ...recover("RecoverH3", recovered(direct, straight, "H3"), ["Suspended"]),
  ];
}

const localCommands = ({ partner, metro, local, cascade }: Side): Transition[] => [
  start(cascade, COPYING),
  start(local, COPYING),
  suspend(stopConsistently(metro)),
  stop(local),
  ...recover(`Recover${partner}`, recovered(local, metro, partner), ["Suspended"]),
];

function routesOf(side: Side, other: Side): Route[] {
  const { partner, metro, onward, straight, cascade, direct, local } = side;
  const atPartner = (from: Layout, more: Transition[]) =>
    withCommands(recovered(from, metro, partner), [
      start(other.direct, AVAILABLE),
      ...reversible(partner, [start(cascade, AVAILABLE)], [start(other.cascade, AVAILABLE)]),
      ...more,
    ]);
  const atSite3 = (from: Layout, leg: JournalLeg) => {
    const before = [endGroups(leg)];
    const again = [cascade, direct].map((route) => start(route, AVAILABLE, { before }));
    return withCommands(
      recovered(from, leg, "H3"),
      reversible("H3", again, [startHome(AVAILABLE)]),
    );
  };
  // Global Mirror runs on from the partner, so site 3 can still take over from it.
  const onToSite3 = recover("RecoverH3", recovered(other.direct, other.straight, "H3"))
    .filter(({ when }) => when)
    .map((transition) => ({ ...transition, states: AVAILABLE }));
  return [
    withCommands(cascade, cascadeCommands(side)),
    withCommands(direct, directCommands(side)),
    withCommands(local, localCommands(side)),
    atPartner(cascade, onToSite3),
    atPartner(local, []),
    atSite3(cascade, onward),
    atSite3(direct, straight),
  ];
}

export function threeSite(far: Far): [Route, ...Route[]] {
  const [one, two] = [layOut("H1", "H2", far), layOut("H2", "H1", far)];
  const fromSite1 = (states: readonly State[]) =>
    [one.cascade, one.direct].map((route) => start(route, states));
  const [inbound] = HOME.legs as [MirrorLeg];
  const backAtSite1 = recovered(HOME, inbound, "H1");
  return [
    withCommands(DEFINED, fromSite1(["Defined"])),
    ...routesOf(one, two),
    ...routesOf(two, one),
    withCommands(HOME, [
      startHome(COPYING),
      suspend(stopConsistently(inbound)),
      stop(HOME),
      ...recover("RecoverH1", backAtSite1, ["Suspended"]),
    ]),
    withCommands(backAtSite1, reversible("H1", [startHome(AVAILABLE)], fromSite1(AVAILABLE))),
  ];
}
