import type { MirrorEnd, MirrorUnit } from "@/server/domain/kept-groups";
import { TRACK_BYTES, type Arrays, type Reading } from "@/server/domain/readings";
import type { KeptLeg } from "@/server/domain/session-types/definition";
import { endCondition, endsAt, endsOf, unitsOf } from "./ends";
import type { Membership } from "./membership";
import { heardOf } from "./records";
import { emptyTally, noteReadings, type Tally } from "./tally";

/** What one array says of a leg's pairs. */
export interface SideSurvey {
  ends: MirrorEnd[];
  /** The group, if every pair is in it. */
  group: MirrorUnit | undefined;
}

export interface KeptSurvey {
  leg: KeptLeg;
  /** Undefined while that array is silent. */
  source: SideSurvey | undefined;
  target: SideSurvey | undefined;
  /** Pairs outside the session that are in a group with its own. */
  strangers: number;
}

function sideOf(ends: MirrorEnd[], total: number, reading: Reading | null) {
  if (!reading) return undefined;
  const [unit, ...others] = unitsOf(ends, reading);
  const whole = ends.length === total && others.length === 0 && unit?.scope === "group";
  return { ends, group: whole ? unit : undefined };
}

export function strangersAmong(ends: MirrorEnd[], reading: Reading | null, group?: string) {
  const groups = new Set([...ends.flatMap((end) => end.group ?? []), group]);
  const ours = new Set(ends);
  return [...(reading?.mirrorEnds.values() ?? [])].filter(
    (end) => end.group !== null && groups.has(end.group) && !ours.has(end),
  );
}

/** A site has one system, so there is one batch at most. */
export function surveyKept(leg: KeptLeg, members: Membership, arrays: Arrays) {
  const pairs: Tally = emptyTally();
  const kept: KeptSurvey = { leg, source: undefined, target: undefined, strangers: 0 };
  const [batch] = members.batches(leg);
  if (!batch) return { pairs, kept };

  noteReadings(pairs, batch, arrays);
  const [all, heard] = [endsOf(batch, leg, arrays), heardOf(batch, arrays)];
  for (const ends of all) {
    const condition = endCondition(ends, heard);
    const end = ends.atSource ?? ends.atTarget;
    const { sizeBytes } = ends.pair.set;
    const left = condition === "synced" ? 0 : 1 - Math.min(end?.progress ?? 0, 99) / 100;
    pairs[condition]++;
    pairs.total++;
    pairs.totalBytes += sizeBytes;
    pairs.outOfSyncTracks += (left * sizeBytes) / TRACK_BYTES;
    if (condition === "suspended") pairs.fault ??= end?.fault ?? ends.atTarget?.fault ?? null;
  }
  pairs.stopped = pairs.suspended + pairs["failed-over"];
  pairs.running = pairs.copying + pairs.synced;

  const [near, far] = [arrays(batch.source).reading, arrays(batch.target).reading];
  kept.source = sideOf(endsAt(all, "atSource"), all.length, near);
  kept.target = sideOf(endsAt(all, "atTarget"), all.length, far);
  kept.strangers = strangersAmong((kept.source ?? kept.target)?.ends ?? [], near ?? far).length;
  return { pairs, kept };
}
