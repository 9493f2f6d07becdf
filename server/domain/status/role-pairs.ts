/** A session as TPC-R lists it, by role pair. */
import type { Role } from "@/server/domain/roles";
import {
  copyOf,
  isJournalLeg,
  journalOf,
  sameRoles,
  type Leg,
  type Link,
  type RolePair,
} from "@/server/domain/session-types/definition";
import type { PairState, Recoverability, RolePairView } from "@/server/domain/views";
import { recoverabilityOf } from "./recoverability";
import { no } from "./runtime";
import { legState, masterStopped } from "./state";
import type { LegSurvey, Situation, Survey } from "./survey";
import { progressOf } from "./tally";

/** What a role pair is doing on the present route. */
export type Use =
  | { as: "mirror" | "groups" | "journal"; link: Link; survey: LegSurvey }
  | { as: "flash"; link: Link; pairs: Survey["flashes"][number]["pairs"] }
  | { as: "recovered"; link: Link }
  | { as: "idle"; link: Link };

function partsOf(leg: Leg) {
  const mirror = { as: "mirror", link: leg } as const;
  if (!isJournalLeg(leg)) return [mirror];
  const groups = { as: "groups", link: { from: leg.from, to: leg.journal } } as const;
  return [mirror, groups, { as: "journal", link: journalOf(leg) } as const];
}

export function useOf({ route, runtime }: Situation, survey: Survey, rolePair: RolePair): Use {
  const partIn = (leg: Leg) => partsOf(leg).find(({ link }) => sameRoles(link, rolePair));
  for (const leg of survey.legs) {
    const part = partIn(leg.leg);
    if (part) return { ...part, survey: leg };
  }
  const flash = survey.flashes.find(({ link }) => sameRoles(link, rolePair));
  if (flash && runtime.evidence[flash.link.to]) return { as: "flash", ...flash };
  const recovered = route.recovered && partIn(route.recovered);
  return recovered ? { as: "recovered", link: recovered.link } : { as: "idle", link: rolePair };
}

export function recoverabilityIn(situation: Situation, use: Use): Recoverability {
  const of = (role: Role) => recoverabilityOf(situation, role);
  switch (use.as) {
    case "idle":
      return no("This role pair is not in use.");
    case "recovered":
      return of(situation.route.host);
    case "flash":
      return of(use.link.to);
    case "mirror":
      return use.survey.groups ? no("Global Copy does not keep writes in order.") : of(use.link.to);
    default:
      return of(copyOf(use.survey.leg));
  }
}

export function stateIn(situation: Situation, use: Use): PairState {
  if (use.as === "idle") return "Defined";
  if (use.as === "flash" && use.pairs.unstarted > 0)
    return use.pairs.prepared > 0 ? "Prepared" : "Preparing";
  if (use.as === "flash" || use.as === "recovered") return "Target Available";
  const { groups, pairs } = use.survey;
  if (use.as === "journal") return groups?.journals.used.length ? "Target Available" : "Defined";
  if (use.as === "mirror" && groups) return pairs.stopped > 0 ? "Suspended" : "Preparing";
  return legState(use.survey, situation.runtime);
}

function activityIn(situation: Situation, use: Use) {
  const idle = { copyingPairs: 0, errorPairs: 0, progress: null, broken: false, stale: false };
  if (use.as === "flash") {
    const { copying, invalid, progress, heard } = use.pairs;
    const shown = copying > 0 ? progress : null;
    return { ...idle, copyingPairs: copying, errorPairs: invalid, progress: shown, stale: !heard };
  }
  if (use.as !== "mirror" && use.as !== "groups") return idle;

  const { pairs } = use.survey;
  const faulted = pairs.fault !== null || pairs["failed-over"] > 0;
  const masterDown = use.as === "groups" && masterStopped(use.survey, situation.runtime);
  const moving = pairs.sourceHeard && pairs.stopped === 0 && pairs.missing < pairs.total;
  return {
    copyingPairs: pairs.copying + pairs.synced,
    errorPairs: pairs.missing + (faulted ? pairs.stopped : 0),
    progress: moving ? progressOf(pairs.outOfSyncTracks, pairs.totalBytes) : null,
    broken: faulted || masterDown,
    stale: !pairs.sourceHeard,
  };
}

export function rolePairViews(situation: Situation, survey: Survey): RolePairView[] {
  const totalPairs = situation.members.sets.length;
  return situation.type.rolePairs.map((rolePair) => {
    const use = useOf(situation, survey, rolePair);
    const recoverable = recoverabilityIn(situation, use);
    const activity = activityIn(situation, use);
    return {
      name: rolePair.name,
      // The same two roles can be a Metro Mirror on one route and a Global Copy on another.
      kind: use.as === "mirror" && use.survey.leg.kind === "GC" ? "GC" : rolePair.kind,
      from: use.link.from,
      to: use.link.to,
      active: use.as !== "idle",
      state: stateIn(situation, use),
      recoverable,
      copying: activity.copyingPairs > 0,
      totalPairs,
      recoverablePairs: recoverable.verdict === "Yes" ? totalPairs : 0,
      ...activity,
    };
  });
}
