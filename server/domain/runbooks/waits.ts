/** Whether what a step waits for has come about, by what the arrays say now. */
import { stepFaults } from "@/server/domain/messages/runbooks";
import type { Position } from "@/server/domain/planning/plan";
import { whyNoExposure } from "@/server/domain/rpo/exposure";
import { copyKindOf, isKeptLeg, type State } from "@/server/domain/session-types/definition";
import { silentSystems, type LegSurvey } from "@/server/domain/status/survey";
import type { SessionView } from "@/server/domain/views";
import { listed } from "@/server/domain/words";
import { settlesAt, spotOf } from "./spots";
import type { StepOfKind } from "./steps";

export type WaitStep = StepOfKind<"wait-state" | "wait-rpo" | "wait-writes">;

/** "never" needs a command or a person, so there is no sense in waiting on. */
export interface Sighting {
  is: "there" | "not-yet" | "never";
  detail: string | null;
}

export type Lookout = (position: Position, view: SessionView) => Sighting;

const there = (detail: string | null): Sighting => ({ is: "there", detail });
const notYet = (detail: string): Sighting => ({ is: "not-yet", detail });

function sightState(wanted: State, position: Position, view: SessionView): Sighting {
  const { situation, survey, state } = position;
  const where = stepFaults.willNotSettle(state, view.statusReason);
  if (view.busyWith || situation.runtime.unverified) return notYet(where);
  if (!settlesAt(spotOf(position), wanted)) return { is: "never", detail: where };
  if (state !== wanted) return notYet(where);
  if (wanted !== "Prepared") return there(null);
  // A silent array leaves its session Prepared, which shows nothing.
  const roles = situation.route.legs.flatMap(({ from, to }) => [from, to]);
  const silent = silentSystems(situation, roles);
  if (silent.length > 0) return notYet(stepFaults.silent(listed(silent)));
  return survey.legs.every(({ pairs }) => pairs.fresh) ? there(null) : notYet(where);
}

const withinRpo =
  (seconds: number): Lookout =>
  ({ situation }, view) => {
    const { globalMirror, exposureSeconds } = view;
    if (!globalMirror) return there(stepFaults.synchronous);
    if (exposureSeconds === null) {
      const detail = whyNoExposure({ ...view, keeper: situation.type.keeper });
      return { is: situation.route.legs.some(isUndated) ? "never" : "not-yet", detail };
    }
    return (exposureSeconds <= seconds ? there : notYet)(stepFaults.exposed(exposureSeconds));
  };

const isUndated = (leg: LegSurvey["leg"]) => isKeptLeg(leg) && !leg.scheduled;

const newestGroup = ({ groups, kept }: LegSurvey) =>
  groups?.journals.committed ?? kept?.target?.group?.imageAt ?? null;

/** The next group may have begun before the wait did, so it takes two. No clock is compared. */
function lastWrites(): Lookout {
  const seen = new Set<number>();
  return ({ survey }) => {
    const lagging = survey.legs.find(({ leg }) => copyKindOf(leg) === "GM");
    if (!lagging) return there(stepFaults.synchronous);
    const group = newestGroup(lagging);
    if (group !== null) seen.add(group);
    else if (isUndated(lagging.leg)) return there(stepFaults.undated);
    return seen.size > 2 ? there(stepFaults.groupFormed) : notYet(stepFaults.awaitingGroups);
  };
}

/** Make one for each wait, since it may remember what it has seen. */
export function lookoutFor(step: WaitStep): Lookout {
  if (step.do === "wait-state") return (position, view) => sightState(step.state, position, view);
  const oncePrepared = step.do === "wait-rpo" ? withinRpo(step.seconds) : lastWrites();
  return (position, view) => {
    const prepared = sightState("Prepared", position, view);
    return prepared.is === "there" ? oncePrepared(position, view) : prepared;
  };
}
