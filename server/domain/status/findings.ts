/** What is wrong with a session, in plain words. The worst finding is its status. */
import { samePace } from "@/server/domain/kept-groups";
import type { Role } from "@/server/domain/roles";
import type { State } from "@/server/domain/session-types/definition";
import { paceOf } from "@/server/domain/session-types/options";
import { swapFindings } from "@/server/domain/swap/findings";
import { STATUSES, type Finding, type Recoverability } from "@/server/domain/views";
import type { StatusCheck } from "@/server/domain/views";
import { count, listed } from "@/server/domain/words";
import { exposureOf, legState, masterStopped, thresholdsOf } from "./state";
import { silentSystems, type LegSurvey, type Situation, type Survey } from "./survey";

type Maybe = Finding | false | null | undefined;

const finding = (status: Finding["status"]) => (check: StatusCheck, text: string) => ({
  check,
  status,
  text,
});
const [severe, unknown, warning] = [finding("Severe"), finding("Unknown"), finding("Warning")];

function whyStopped({ leg, pairs }: LegSurvey) {
  const link = `from ${leg.from} to ${leg.to}`;
  if (pairs.fault) return `A fault stopped copying ${link}. The array says: ${pairs.fault}.`;
  return `Copying ${link} is suspended, so ${leg.to} is falling behind.`;
}

function exposureFindings(situation: Situation, survey: LegSurvey): Maybe[] {
  const exposure = exposureOf(situation, survey);
  const limit = thresholdsOf(situation, survey.leg)?.severeSeconds;
  if (!limit || exposure === null) return [];
  return [
    exposure > limit && {
      ...severe("rpo-severe", `The data exposure is past its severe threshold of ${limit} s.`),
      hovers: true,
    },
  ];
}

/** The array may have refused the session's schedule, or somebody may have changed it there. */
function paceFinding({ options }: Situation, { kept }: LegSurvey): Maybe {
  const pace = kept?.source?.group?.pace;
  if (!pace || samePace(pace, paceOf(options))) return null;
  const often = pace.intervalSeconds === null ? "never" : `every ${pace.intervalSeconds} s`;
  return warning(
    "other-schedule",
    `The array sends an image ${often} with an RPO of ${pace.rpoSeconds} s, which is not what the session asks. Start sets it, or says why not.`,
  );
}

function whyPreparing({ leg, pairs, groups }: LegSurvey, { runtime }: Situation) {
  const globalCopy = leg.kind === "GC" || runtime.startedBy?.startsWith("StartGC");
  if (globalCopy) return `Global Copy to ${leg.to} is running. It keeps no consistent copy.`;
  if (groups && pairs.firstPassPending === 0) return "Waiting for a new consistency group.";
  if (leg.kind === "CG" && pairs.synced === pairs.total)
    return "Waiting for every pair to be in one consistent group.";
  return `${leg.to} is catching up with ${leg.from}.`;
}

function legFindings(situation: Situation, survey: LegSurvey, busy: boolean): Maybe[] {
  const { leg, pairs, groups, kept } = survey;
  const state = legState(survey, situation.runtime);
  const evidence = situation.runtime.evidence[leg.to];
  const some = (amount: number) => `${count(amount, "pair")} from ${leg.from} to ${leg.to}`;
  const outside = pairs["failed-over"] > 0 && !(evidence?.kind === "image" && evidence.opened);
  const faults: Maybe[] = [
    outside &&
      severe(
        "failed-over-outside",
        `${some(pairs["failed-over"])} failed over, and no longer mirrored.`,
      ),
    masterStopped(survey, situation.runtime) &&
      severe(
        "groups-stopped",
        `Global Mirror at ${leg.from} is forming no groups: ${groups?.master?.problem ?? "it was paused or ended outside Lockstep"}.`,
      ),
    state === "Suspended" && severe("stopped", whyStopped(survey)),
    pairs.missing > 0 &&
      severe("pairs-missing", `${some(pairs.missing)} not established on the arrays.`),
    ...exposureFindings(situation, survey),
  ];
  return [
    // A command passes through these conditions on purpose.
    ...(busy ? [] : faults),
    state === "Preparing" && warning("catching-up", whyPreparing(survey, situation)),
    evidence?.kind === "mirroring" &&
      evidence.holdMs === null &&
      warning(
        "no-consistency-option",
        "A path lacks the consistency-group option, so a link failure would leave no consistent copy. Start sets it.",
      ),
    state === "Prepared" && !busy && paceFinding(situation, survey),
    !!kept?.strangers &&
      warning(
        "shared-group",
        `The consistency group also holds ${count(kept.strangers, "pair")} outside this session, which its commands stop and fail over too.`,
      ),
    pairs.degradedPaths > 0 &&
      warning(
        "degraded-path",
        `${count(pairs.degradedPaths, "path")} to ${leg.to} lost some ports.`,
      ),
  ];
}

/** What somebody, or the array itself, has taken away. */
function lossFindings(
  { type, route, runtime }: Situation,
  { lost, flashes, snapshots }: Survey,
): Maybe[] {
  const present = new Set(snapshots?.groups.map(({ id }) => id));
  const gone = snapshots?.heard ? runtime.snapshotGroups.filter(({ id }) => !present.has(id)) : [];
  // A mapping outlasts its copy, so one that is absent has been deleted.
  const mapped = flashes.filter(
    ({ link, pairs }) => type.keeper === "array" && pairs.heard && runtime.evidence[link.to],
  );
  return [
    lost.length > 0 &&
      (route.phase === "defined" ? warning : severe)(
        "lost-volume",
        `Lost from the arrays: ${listed(lost.map(({ volume }) => volume))}. Remove those copy sets.`,
      ),
    ...mapped.map(
      ({ link, pairs: { present, total } }) =>
        present < total &&
        warning(
          "lost-mapping",
          `Lost from the array, or not made yet: ${count(total - present, "FlashCopy mapping")} to ${link.to}.`,
        ),
    ),
    snapshots?.groups.every(({ notRestorable }) => notRestorable) &&
      snapshots.groups[0] &&
      warning(
        "not-restorable",
        `Restore is not offered. ${snapshots.groups.at(-1)?.notRestorable ?? ""}`,
      ),
    gone.length > 0 &&
      warning(
        "lost-snapshot",
        `Lost from the array, which deletes snapshots when a pool runs out of space: ${listed(gone.map(({ name }) => name))}.`,
      ),
  ];
}

/** Once recovered, a session no longer needs the site it left. */
function rolesInUse({ route }: Situation): Role[] {
  if (route.phase === "available") return [route.host];
  if (route.phase === "defined") return [];
  return [route.host, ...route.legs.map(({ to }) => to)];
}

export interface Standing {
  state: State;
  recoverable: Recoverability;
  /** The command that is running. */
  busyWith: string | null;
  /** Why the last command failed, if it did. */
  failure: string | null;
}

export function findingsOf(situation: Situation, survey: Survey, standing: Standing): Finding[] {
  const { legs, snapshots } = survey;
  const { route, runtime, now } = situation;
  const { state, recoverable, busyWith, failure } = standing;
  const silent = silentSystems(situation, rolesInUse(situation));
  const available = route.phase === "available";
  const hasStoppedLeg = legs.some((leg) => legState(leg, runtime) === "Suspended");
  const ofLegs = legs
    .filter(({ pairs }) => !available || pairs.sourceHeard)
    .flatMap((leg) => legFindings(situation, leg, busyWith !== null));

  const findings: Maybe[] = [
    runtime.unverified && severe("unverified", runtime.unverified.reason),
    (runtime.hold?.keptUntil ?? 0) > now &&
      severe(
        "writes-held",
        "Host writes are held, as the session's policy asks. Release I/O lets them go on.",
      ),
    state.startsWith("Suspended") &&
      !hasStoppedLeg &&
      severe("stopped", "Copying had stopped when its source was last heard."),
    state === "Suspending" && severe("stopped", "Copying is being stopped."),
    available &&
      !busyWith &&
      recoverable.verdict !== "Yes" &&
      snapshots?.heard !== false &&
      severe(
        "unusable-copy",
        snapshots
          ? recoverable.reason
          : `The copy on ${route.copies.join(", ")} may not be usable. ${recoverable.reason}`,
      ),
    ...(busyWith ? [] : [...swapFindings(situation), ...lossFindings(situation, survey)]),
    state === "Prepared" &&
      legs.length === 0 &&
      warning("flash-prepared", "The FlashCopy is prepared. Its targets are offline until Flash."),
    ...(available ? ofLegs.map((found) => found && warning(found.check, found.text)) : ofLegs),
    failure && (state !== "Prepared" || legs.length === 0)
      ? (state === "Defined" ? warning : severe)("command-failed", failure)
      : null,
    silent.length > 0 && unknown("silent-system", `No answer from ${listed(silent)}.`),
    busyWith && (state !== "Preparing" || hasStoppedLeg)
      ? warning("command-running", `${busyWith} is running.`)
      : null,
    runtime.leftovers &&
      warning(
        "leftovers",
        "Relationships may be left on an array that was silent. Terminate removes them.",
      ),
  ];
  const rank = ({ status }: Finding) => STATUSES.indexOf(status);
  return findings.filter((found) => !!found).sort((one, other) => rank(one) - rank(other));
}

/** Why a session with no findings is well. */
export function allClear({ route, runtime }: Situation): string {
  const [copy = route.host] = route.copies;
  if (route.phase === "defined") return "Nothing is established on the arrays.";
  if (route.phase === "copying") return `${route.host} is protected on ${listed(route.copies)}.`;
  if (runtime.snapshotGroups.length > 0)
    return `H1 has ${count(runtime.snapshotGroups.length, "snapshot group")}.`;
  return `${copy} holds a consistent copy and is available to hosts.`;
}
