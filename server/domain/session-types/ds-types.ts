/** The types of DS8000, DS6000 and ESS. */
import type { Role } from "@/server/domain/roles";
import type { Draft } from "./define";
import type { Leg, State, Transition } from "./definition";
import { onlyHyperSwap, withHyperSwap } from "./hyperswap";
import { groupOptionsOf, type GroupPair, type OptionName } from "./options";
import { DEFINED, enter, FLASHED } from "./recipes";
import { threeSite } from "./three-site";
import { twoSite } from "./two-site";

const flash = (state: State): Transition => ({
  command: "Flash",
  states: [state],
  during: "Flashing",
  next: "Target Available",
  overwrites: ["T1"],
  steps: [enter(FLASHED), { do: "flash", link: { from: "H1", to: "T1" }, of: "live" }],
});

const mm = (from: Role, to: Role): Leg => ({ kind: "MM", from, to });
const gc = (from: Role, to: Role): Leg => ({ kind: "GC", from, to });
const gm = (from: Role, to: Role, journal: Role): Leg => ({ kind: "GM", from, to, journal });
const PRACTICE_AT_H2 = { host: "H2", command: "Flash" } as const;

const MIRROR: OptionName[] = ["rmreserves", "failIfTgtOnline"];
const METRO: OptionName[] = ["aftersuspend", "enableHardenedFreeze", ...MIRROR];
const SWAP: OptionName[] = [
  "disableHS",
  "onConfigErrorHS",
  "onPlannedErrorHS",
  "onUnplannedErrorHS",
];
const MANAGED: OptionName[] = ["manageH1H2withHyperSwap", ...SWAP];
const PRACTICE: OptionName[] = ["dsinc", "dspers", "dsnocpy"];
const GLOBAL = (...pairs: GroupPair[]): OptionName[] => [
  ...pairs.flatMap(groupOptionsOf),
  "reflash",
];

export const DS_DRAFTS: Draft[] = [
  {
    code: "fc",
    name: "FlashCopy",
    summary: "A point-in-time copy inside one storage system.",
    roles: ["H1", "T1"],
    rolePairs: ["H1-T1 FC"],
    options: [...PRACTICE, "dstgtpprc", "dspmir", "failIfTgtOnline"],
    routes: [
      { ...DEFINED, transitions: [flash("Defined")] },
      { ...FLASHED, transitions: [flash("Target Available")] },
    ],
  },
  {
    code: "mmsd",
    name: "Metro Mirror Single Direction",
    summary: "A synchronous mirror from site 1 to site 2, with no way back.",
    roles: ["H1", "H2"],
    rolePairs: ["H1-H2 MM"],
    options: METRO,
    routes: twoSite({ leg: mm("H1", "H2") }),
  },
  {
    code: "mmfofb",
    name: "Metro Mirror Failover/Failback",
    summary: "A synchronous mirror that runs in either direction.",
    roles: ["H1", "H2"],
    rolePairs: ["H1-H2 MM"],
    options: [...METRO, ...MANAGED, "manageH1H2withOpenHyperSwap", "disableOHS"],
    routes: withHyperSwap(twoSite({ leg: mm("H1", "H2") }, { leg: mm("H2", "H1") })),
  },
  {
    code: "pmm",
    name: "Metro Mirror Failover/Failback w/ Practice",
    summary: "A synchronous mirror, with a copy at site 2 to practise recovery on.",
    roles: ["H1", "H2", "I2"],
    rolePairs: ["H1-I2 MM", "H2-I2 FC", "H1-H2 MM"],
    options: [...METRO, ...PRACTICE],
    routes: twoSite({ leg: mm("H1", "I2"), practice: PRACTICE_AT_H2 }, { leg: mm("H2", "H1") }),
  },
  {
    code: "gmsd",
    name: "Global Mirror Single Direction",
    summary: "An asynchronous mirror from site 1 to a distant site 2, with no way back.",
    roles: ["H1", "H2", "J2"],
    rolePairs: ["H1-H2 GC", "H2-J2 FC", "H1-J2 GM"],
    options: [...GLOBAL("h1j2"), ...MIRROR],
    routes: twoSite({ leg: gm("H1", "H2", "J2") }),
  },
  {
    code: "gmfofb",
    name: "Global Mirror Failover/Failback",
    summary: "An asynchronous mirror to a distant site, which returns by Global Copy.",
    roles: ["H1", "H2", "J2"],
    rolePairs: ["H1-H2 GC", "H2-J2 FC", "H1-J2 GM"],
    options: [...GLOBAL("h1j2"), ...MIRROR],
    routes: twoSite({ leg: gm("H1", "H2", "J2") }, { leg: gc("H2", "H1") }),
  },
  {
    code: "pgm",
    name: "Global Mirror Failover/Failback w/ Practice",
    summary: "An asynchronous mirror, with a copy at site 2 to practise recovery on.",
    roles: ["H1", "H2", "I2", "J2"],
    rolePairs: ["H1-I2 GC", "I2-J2 FC", "H1-J2 GM", "H2-I2 FC", "H1-H2 GC"],
    options: [...GLOBAL("h1j2"), ...MIRROR, "dspers", "dsnocpy"],
    routes: twoSite(
      { leg: gm("H1", "I2", "J2"), practice: PRACTICE_AT_H2 },
      { leg: gc("H2", "H1") },
    ),
  },
  {
    code: "pgm2s",
    name: "Global Mirror Either Direction w/ Two Site Practice",
    summary: "A full asynchronous mirror in either direction, with a practice copy at both sites.",
    roles: ["H1", "H2", "I1", "I2", "J1", "J2"],
    rolePairs: [
      ...(["H1-I2 GC", "I2-J2 FC", "H1-J2 GM", "H2-I2 FC"] as const),
      ...(["H2-I1 GC", "I1-J1 FC", "H2-J1 GM", "H1-I1 FC"] as const),
    ],
    options: [...GLOBAL("h1j2", "h2j1"), ...MIRROR, "dspers", "dsnocpy"],
    routes: twoSite(
      { leg: gm("H1", "I2", "J2"), practice: { host: "H2", command: "FlashH2" } },
      { leg: gm("H2", "I1", "J1"), practice: { host: "H1", command: "FlashH1" } },
    ),
  },
  {
    code: "mgm",
    name: "Metro Global Mirror",
    summary: "Three sites: a synchronous mirror nearby, cascaded to a distant site.",
    deviceTypes: ["DS8000", "ESS"],
    roles: ["H1", "H2", "H3", "J3"],
    rolePairs: ["H1-H2 MM", "H2-H3 GC", "H3-J3 FC", "H2-J3 GM", "H1-H3 GC", "H1-J3 GM"],
    options: [...METRO, ...MANAGED, ...GLOBAL("h2j3", "h1j3")],
    routes: withHyperSwap(threeSite("H3")),
  },
  {
    code: "pmgm",
    name: "Metro Global Mirror w/ Practice",
    summary: "Three sites, with a copy at the distant one to practise recovery on.",
    deviceTypes: ["DS8000", "ESS"],
    roles: ["H1", "H2", "H3", "I3", "J3"],
    rolePairs: [
      ...(["H1-H2 MM", "H2-J3 GM", "H1-I3 GC", "I3-J3 FC"] as const),
      ...(["H1-J3 GM", "H3-I3 FC", "H2-I3 GC", "H1-H3 GC"] as const),
    ],
    options: [...METRO, ...MANAGED, ...GLOBAL("h2j3", "h1j3"), "dspers", "dsnocpy"],
    routes: withHyperSwap(threeSite("I3")),
  },
  {
    code: "hs",
    name: "Basic HyperSwap",
    summary:
      "A synchronous mirror that z/OS hosts swap to with no outage. It is not for disasters.",
    format: "CKD",
    roles: ["H1", "H2"],
    rolePairs: ["H1-H2 MM"],
    options: [...SWAP, ...MIRROR],
    routes: onlyHyperSwap(
      twoSite(
        { leg: { ...mm("H1", "H2"), unguarded: true } },
        { leg: { ...mm("H2", "H1"), unguarded: true } },
      ),
    ),
  },
];
