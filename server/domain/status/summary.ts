import { siteOf, type Site } from "@/server/domain/roles";
import { commandViews } from "@/server/domain/planning/plan";
import { failureOf, runView, type Run } from "@/server/domain/planning/run";
import { copyOf, sameRoles } from "@/server/domain/session-types/definition";
import type { SessionType, State } from "@/server/domain/session-types/definition";
import { hyperSwapView } from "@/server/domain/swap/readiness";
import type { GlobalMirrorView, SessionView, SiteView } from "@/server/domain/views";
import { allClear, findingsOf } from "./findings";
import { sessionRecoverability } from "./recoverability";
import { rolePairViews } from "./role-pairs";
import { exposureOf, thresholdsOf } from "./state";
import type { Situation, Survey } from "./survey";

export const sitesOf = ({ roles }: SessionType): Site[] => [...new Set(roles.map(siteOf))].sort();

export interface Activity {
  state: State;
  /** The command whose steps are running. */
  busy: Run | null;
  latest: Run | null;
}

function siteViews({ type, members, arrays }: Situation): SiteView[] {
  return sitesOf(type).map((site) => {
    const roles = type.roles.filter((role) => siteOf(role) === site);
    const systems = [...new Set(roles.flatMap((role) => members.systems(role)))].map((id) => {
      const { reading, lastHeardAt } = arrays(id);
      // While an array answers, the time of its last answer is only noise.
      return { id, silent: !reading, lastHeardAt: reading ? null : lastHeardAt };
    });
    return { site, location: null, roles, systems };
  });
}

function globalMirrorView(situation: Situation, { legs }: Survey): GlobalMirrorView | null {
  for (const survey of legs) {
    const thresholds = thresholdsOf(situation, survey.leg);
    const rolePair = situation.type.rolePairs.find((pair) =>
      sameRoles(pair, { from: survey.leg.from, to: copyOf(survey.leg) }),
    )?.name;
    if (thresholds && rolePair) {
      return { rolePair, exposureSeconds: exposureOf(situation, survey), ...thresholds };
    }
  }
  return null;
}

/** All that is said of a session, but for its name and the locations of its sites. */
export function describeSession(
  situation: Situation,
  survey: Survey,
  { state, busy, latest }: Activity,
): Omit<SessionView, "id" | "name" | "description"> {
  const { type, route, runtime, members, now } = situation;
  const busyWith = busy?.command ?? null;
  const recoverable = sessionRecoverability(situation);
  const failure = failureOf(latest);
  const findings = findingsOf(situation, survey, { state, recoverable, busyWith, failure });
  const rolePairs = rolePairViews(situation, survey);
  const globalMirror = globalMirrorView(situation, survey);
  const progresses = rolePairs.flatMap(({ progress }) => progress ?? []);
  const catchingUp = state === "Preparing" || state === "Target Available";
  const heldUntil = runtime.hold?.keptUntil ?? 0;
  const shown = busy ?? latest;
  // A role pair that ends in a journal counts the same pairs as its Global Copy.
  const counted = rolePairs.filter(({ kind, to }) => kind !== "GM" || !to.startsWith("J"));
  return {
    type: type.code,
    typeName: type.name,
    state,
    status: findings[0]?.status ?? (route.phase === "defined" ? "Inactive" : "Normal"),
    statusReason: findings[0]?.text ?? allClear(situation),
    recoverable,
    route: route.direction || (type.routes[1]?.direction ?? ""),
    activeHost: route.host,
    copying: rolePairs.some(({ copying }) => copying),
    progress: catchingUp && progresses.length > 0 ? Math.min(...progresses) : null,
    exposureSeconds: globalMirror?.exposureSeconds ?? null,
    copySets: members.sets.length,
    errorCount: counted.reduce((sum, one) => sum + one.errorPairs, 0),
    busyWith,
    sites: siteViews(situation),
    findings,
    rolePairs,
    commands: commandViews({ situation, survey, state }, busyWith),
    writesHeldUntil: heldUntil > now ? heldUntil : null,
    globalMirror,
    hyperSwap: hyperSwapView(situation),
    run: shown && runView(shown),
  };
}
