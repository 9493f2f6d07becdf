import { systemOf, type SystemId } from "@/server/domain/ids";
import type { Arrays, GroupMaster } from "@/server/domain/readings";
import type { Role } from "@/server/domain/roles";
import {
  hostFlashes,
  isJournalLeg,
  isKeptLeg,
  journalOf,
  type JournalLeg,
  type Leg,
  type Link,
  type Route,
  type SessionType,
} from "@/server/domain/session-types/definition";
import type { SessionOptions } from "@/server/domain/session-types/options";
import type { SessionHost } from "@/server/domain/swap/readiness";
import { tallyJournals, type JournalTally } from "./journals";
import { surveyKept, type KeptSurvey } from "./kept-survey";
import { lostVolumes, type LostVolume } from "./lost";
import type { Membership } from "./membership";
import type { Runtime } from "./runtime";
import { surveySnapshots, takesSnapshots, type SnapshotSurvey } from "./snapshots";
import { tally, tallyFlashes, type FlashTally, type Tally } from "./tally";

/** Everything that status and planning are worked out from. */
export interface Situation {
  type: SessionType;
  route: Route;
  options: SessionOptions;
  runtime: Runtime;
  members: Membership;
  arrays: Arrays;
  hosts: SessionHost[];
  /** For a session with hosts: the others that share an LSS pair with it. */
  frozenWith: string[];
  now: number;
}

export interface GroupSurvey {
  leg: JournalLeg;
  journals: JournalTally;
  /** Null if the array has none; undefined if it is silent. */
  master: (GroupMaster & { formedAt: number | null }) | null | undefined;
  /** Source volumes that are not taking part in groups. */
  outsiders: number;
}

export interface LegSurvey {
  leg: Leg;
  pairs: Tally;
  /** For Global Mirror with journals. */
  groups?: GroupSurvey;
  /** For a group that the arrays keep. */
  kept?: KeptSurvey;
}

/** A session's pairs, counted. It is the one pass over them that a poll needs. */
export interface Survey {
  legs: LegSurvey[];
  flashes: { link: Link; pairs: FlashTally }[];
  snapshots?: SnapshotSurvey;
  lost: LostVolume[];
}

export const silentSystems = ({ members, arrays }: Situation, roles: readonly Role[]) => [
  ...new Set<SystemId>(
    roles.flatMap((role) => members.systems(role)).filter((system) => !arrays(system).reading),
  ),
];

export function masterOf({ runtime, arrays }: Situation, from: Role): GroupSurvey["master"] {
  const group = runtime.groups[from];
  if (!group) return null;
  const { reading } = arrays(systemOf(group.master));
  if (!reading) return undefined;
  const master = reading.masters.find(
    ({ master, number }) => master === group.master && number === group.number,
  );
  if (!master) return null;
  const seconds = master.secondsSinceGroup;
  return { ...master, formedAt: seconds === null ? null : reading.at - seconds * 1000 };
}

function surveyGroups(situation: Situation, leg: JournalLeg): GroupSurvey {
  const { members, arrays, runtime } = situation;
  const lists = members.systems(leg.from).flatMap((id) => arrays(id).reading?.members ?? []);
  const active = new Set(
    lists
      .filter(({ number }) => number === runtime.groups[leg.from]?.number)
      .flatMap(({ volumes }) => [...volumes].filter(([, is]) => is === "active").map(([id]) => id)),
  );
  return {
    leg,
    journals: tallyJournals(members.batches(journalOf(leg)), arrays),
    master: masterOf(situation, leg.from),
    outsiders: members.volumes(leg.from).filter((volume) => !active.has(volume)).length,
  };
}

export function surveyLeg(situation: Situation, leg: Leg): LegSurvey {
  const { members, arrays } = situation;
  if (isKeptLeg(leg)) return { leg, ...surveyKept(leg, members, arrays) };
  const groups = isJournalLeg(leg) ? surveyGroups(situation, leg) : undefined;
  return { leg, pairs: tally(members.batches(leg), arrays), groups };
}

export function survey(situation: Situation): Survey {
  const { type, route, members, arrays } = situation;
  return {
    legs: route.legs.map((leg) => surveyLeg(situation, leg)),
    flashes: (route.phase === "defined" ? [] : hostFlashes(type)).map((link) => ({
      link,
      pairs: tallyFlashes(members.batches(link), arrays),
    })),
    snapshots:
      takesSnapshots(type) && route.phase !== "defined" ? surveySnapshots(situation) : undefined,
    lost: lostVolumes(members, arrays),
  };
}
