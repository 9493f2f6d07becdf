/** Which volumes and LSS pairs the sessions hold, and what else the arrays mirror. */
import { lssOf, type VolumeId } from "@/server/domain/ids";
import { pathLegs } from "@/server/domain/readiness/paths";
import type { Reading } from "@/server/domain/readings";
import { remembered } from "@/server/domain/remembered";
import { lssPairKey, type LssPair } from "@/server/domain/storage";
import type { Work } from "@/server/domain/work";
import type { Session } from "@/server/engine/session";

export interface Holdings {
  volumes: Set<VolumeId>;
  /** The sessions that copy over each LSS pair now, by `lssPairKey`. */
  lssPairs: Map<string, Set<string>>;
}

export const lssPairsOf = (session: Session): LssPair[] =>
  pathLegs(session).flatMap((leg) => session.members.lssPairs(leg));

export function* holdingsOf(sessions: Session[]): Work<Holdings> {
  const holdings: Holdings = { volumes: new Set(), lssPairs: new Map() };
  for (const session of sessions) {
    for (const key of lssPairsOf(session).map(lssPairKey)) {
      remembered(holdings.lssPairs, key, () => new Set()).add(session.name);
    }
    for (const { volumes } of session.members.sets) {
      for (const volume of Object.values(volumes)) holdings.volumes.add(volume);
      yield;
    }
  }
  return holdings;
}

/** How many of an array's pairs no session holds, by `lssPairKey`. */
export function* foreignPairs(reading: Reading, { volumes }: Holdings): Work<Map<string, number>> {
  const counts = new Map<string, number>();
  for (const { source, target } of reading.asSource.values()) {
    if (!volumes.has(source) || !volumes.has(target)) {
      const key = lssPairKey({ source: lssOf(source), target: lssOf(target) });
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
    yield;
  }
  return counts;
}
