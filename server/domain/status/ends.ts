/** The pairs of a mirror that arrays keep in a group, from what each array says of its own end. */
import { systemOf, type VolumeId } from "@/server/domain/ids";
import type { MirrorEnd, MirrorUnit } from "@/server/domain/kept-groups";
import type { Arrays, Reading } from "@/server/domain/readings";
import type { Link } from "@/server/domain/session-types/definition";
import { isLost } from "./lost";
import type { Batch, Pair } from "./membership";
import type { PairCondition } from "./records";

/** Each is the end on that volume, whichever way the pair runs now. */
export interface Ends {
  pair: Pair;
  atSource: MirrorEnd | undefined;
  atTarget: MirrorEnd | undefined;
}

export const SIDES = ["atSource", "atTarget"] as const;
export type Side = (typeof SIDES)[number];

/** A silent array cannot say what its volume is called now, so any name may be right. */
function namesPeer(end: MirrorEnd | undefined, peer: VolumeId, itsArray: Reading | null) {
  if (end?.peer !== systemOf(peer)) return false;
  if (end.peerVolume) return end.peerVolume === peer;
  return !itsArray || itsArray.volumes?.get(peer)?.name === end.peerName;
}

export function endsOf(batch: Batch, link: Link, arrays: Arrays): Ends[] {
  const [near, far] = [arrays(batch.source).reading, arrays(batch.target).reading];
  return batch.pairs.map((pair) => {
    const [sourceLost, targetLost] = [link.from, link.to].map((role) =>
      isLost(pair.set, role, arrays),
    );
    const here = sourceLost ? undefined : near?.mirrorEnds.get(pair.source);
    const there = targetLost ? undefined : far?.mirrorEnds.get(pair.target);
    // A rename does not reach the other array while their link is down, so one match is enough.
    const joined =
      namesPeer(here, pair.target, targetLost ? null : far) ||
      namesPeer(there, pair.source, sourceLost ? null : near);
    return {
      pair,
      atSource: joined && here?.peer === batch.target ? here : undefined,
      atTarget: joined && there?.peer === batch.source ? there : undefined,
    };
  });
}

export const endsAt = (all: Ends[], side: Side) => all.flatMap((ends) => ends[side] ?? []);

/** What commands for these ends must name: their groups, and the ends that are in none. */
export function unitsOf(ends: MirrorEnd[], reading: Reading | null): MirrorUnit[] {
  const units = ends.map((end) => (end.group && reading?.mirrorGroups.get(end.group)) || end);
  return [...new Set(units)];
}

export function endCondition(
  { atSource, atTarget }: Ends,
  heard: { source: boolean; target: boolean },
): PairCondition {
  if (atTarget?.role === "source") return "failed-over";
  if ((heard.source && !atSource) || (heard.target && !atTarget)) return "missing";
  const end = atSource ?? atTarget;
  if (!end) return "unheard";
  if (end.flow === "stopped" || atSource?.role === "target" || atTarget?.linked === false) {
    return "suspended";
  }
  return end.flow === "current" && atTarget?.flow !== "catching-up" ? "synced" : "copying";
}
