/** Start, stop and switch, for a stand-alone relationship or for all of a group at once. */
import { beginPass, halt, land } from "./data-flow";
import { isActiveTarget } from "./flash-states";
import { otherSide, type Relationship, type Side, type Svc } from "./model";
import { refuse } from "./refusal";
import { isConsistent, isInSync, isRunning, isSecondary, lacksChangeVolumes } from "./views";

/** The same refusals have other numbers for a group. */
const REFUSALS = {
  relationship: { state: "relationshipState", link: "notConnected", sync: "notSynchronized" },
  group: { state: "groupState", link: "groupNotConnected", sync: "groupNotSynchronized" },
} as const;

/** What a command acts on, and the side where it was given. */
export interface Unit {
  kind: keyof typeof REFUSALS;
  side: Side;
  members: Relationship[];
}

const firstOf = ({ members }: Unit) => members[0] ?? refuse("groupEmpty");

function refuseFor(unit: Unit, cause: "state" | "link" | "sync"): never {
  return refuse(REFUSALS[unit.kind][cause]);
}

const connected = (unit: Unit) => (firstOf(unit).split ? refuseFor(unit, "link") : firstOf(unit));

export function requireStopped(unit: Unit) {
  const first = connected(unit);
  return isRunning(first) ? refuseFor(unit, "state") : first;
}

function requireVolumes({ members }: Unit, primary: Side) {
  for (const member of members) {
    const secondary = member[otherSide(primary)];
    if (member[primary].offlineFor ?? secondary.offlineFor) refuse("offline");
    if (isActiveTarget(secondary)) refuse("activeTarget", secondary.name);
    if (lacksChangeVolumes(member)) refuse("changeVolumesNeeded");
  }
}

export function start(
  svc: Svc,
  unit: Unit,
  flags: { primary?: Side; force: boolean; clean: boolean },
) {
  const { members } = unit;
  const first = connected(unit);
  const isIdling = first.state === "idling";
  const primary = flags.primary ?? (isIdling ? refuse("noDirection") : first.primary);
  if (!isIdling && (primary !== first.primary || flags.clean)) refuseFor(unit, "state");
  if (isRunning(first)) return;
  requireVolumes(unit, primary);

  const secondary = otherSide(primary);
  const isLevel = members.every((member) =>
    flags.clean ? member.changed[primary] === 0 : isInSync(member),
  );
  const state = stateAfterStart(first, members, isLevel);
  if (state === "inconsistent_copying" && isConsistent(first) && !flags.force)
    refuseFor(unit, "sync");

  for (const member of members) {
    if (flags.clean && member.changed[secondary] > 0) {
      member.changed[secondary] = 0;
      member.isDiverged = true;
    }
    if (member.needsFullCopy) svc.fullCopies++;
    Object.assign(member, { state, primary, needsFullCopy: false });
    if (state !== "consistent_synchronized") beginPass(member);
  }
}

function stateAfterStart(first: Relationship, members: Relationship[], isLevel: boolean) {
  if (!isConsistent(first)) return "inconsistent_copying";
  if (isLevel && !first.isCycling) return "consistent_synchronized";
  const isProtected = members.every(
    ({ changeVolumes }) => changeVolumes.master && changeVolumes.aux,
  );
  return isProtected ? "consistent_copying" : "inconsistent_copying";
}

export function stop(unit: Unit, givesAccess: boolean) {
  const first = firstOf(unit);
  const isCutOffSecondary = first.split && isSecondary(first, unit.side);
  if (isCutOffSecondary && !givesAccess) refuseFor(unit, "link");
  // A primary that is cut off cannot open its secondary to hosts.
  const opens = givesAccess && (!first.split || isCutOffSecondary);
  if (opens && !isConsistent(first)) refuseFor(unit, "state");
  halt(unit.members);
  if (opens) for (const member of unit.members) member.state = "idling";
}

export function switchTo(unit: Unit, primary: Side) {
  const first = connected(unit);
  const isCopying = first.state === "consistent_copying";
  if (first.isCycling || isCopying || !isConsistent(first)) refuseFor(unit, "state");
  if (!unit.members.every(isInSync)) refuseFor(unit, "sync");
  if (first.state !== "idling" && first.primary === primary) return;
  requireVolumes(unit, primary);
  for (const member of unit.members) {
    land(member);
    member.primary = primary;
    member.state = "consistent_synchronized";
  }
}
