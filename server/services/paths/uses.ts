import { pathLegs } from "@/server/domain/readiness/paths";
import { remembered } from "@/server/domain/remembered";
import { lssPairKey, type LssPair } from "@/server/domain/storage";
import type { Engine } from "@/server/engine/engine";

export interface PathUse extends LssPair {
  /** The sessions that copy this way, or will again at their next Start. */
  sessions: Set<string>;
  /** Those of them whose Global Mirror master reaches a subordinate by it. */
  masters: Set<string>;
}

/** The paths that sessions need, by `lssPairKey`. */
export function pathUses({ sessions }: Engine): Map<string, PathUse> {
  const uses = new Map<string, PathUse>();
  const useOf = (lssPair: LssPair) =>
    remembered(uses, lssPairKey(lssPair), () => {
      return { ...lssPair, sessions: new Set<string>(), masters: new Set<string>() };
    });
  for (const { name, route, members, runtime } of sessions.all()) {
    for (const lssPair of pathLegs({ route }).flatMap((leg) => members.lssPairs(leg))) {
      useOf(lssPair).sessions.add(name);
    }
    for (const { master, subordinates } of route.legs.flatMap(
      ({ from }) => runtime.groups[from] ?? [],
    )) {
      for (const target of subordinates) {
        const use = useOf({ source: master, target });
        use.sessions.add(name);
        use.masters.add(name);
      }
    }
  }
  return uses;
}
