/** What each system sees of a relationship or group. The two differ while they are disconnected. */
import type { Cluster, Group, Relationship, Side } from "./model";

export const sideOf = ({ master }: Relationship, cluster: Cluster): Side =>
  master.cluster === cluster ? "master" : "aux";

export const sideOfGroup = ({ master }: Group, cluster: Cluster): Side =>
  master === cluster ? "master" : "aux";

/** False on a side that deleted it while disconnected. */
export const isKnownAt = (relationship: Relationship, side: Side) =>
  relationship[side].relationship === relationship;

export const isGroupKnownAt = (group: Group, side: Side) =>
  group[side].groups.get(group.ids[side]) === group;

export const groupAt = ({ group }: Relationship, side: Side) =>
  group && isGroupKnownAt(group, side) ? group : undefined;

export const membersAt = (group: Group, side: Side) =>
  group.members.filter((member) => isKnownAt(member, side));

/** The relationships that change state together with this one, itself included. */
export const unitOf = (relationship: Relationship) => relationship.group?.members ?? [relationship];

export const isConsistent = ({ state }: Relationship) => !state.startsWith("inconsistent");

export const isRunning = ({ state }: Relationship) =>
  state !== "idling" && !state.endsWith("stopped");

export const isInSync = ({ changed }: Relationship) => changed.master + changed.aux === 0;

export const isSecondary = ({ state, primary }: Relationship, side: Side) =>
  state !== "idling" && primary !== side;

export function stateAt(relationship: Relationship, side: Side) {
  if (!relationship.split) return relationship.state;
  if (!isSecondary(relationship, side)) return "idling_disconnected";
  return isConsistent(relationship) ? "consistent_disconnected" : "inconsistent_disconnected";
}

export function primaryAt({ state, split, primary }: Relationship, side: Side) {
  // A primary that is cut off does not know that its secondary was given to the hosts.
  const isIdling = split && side === primary ? split.wasIdling : state === "idling";
  return isIdling ? undefined : primary;
}

export function progressOf({ split, state, changed, pass, master }: Relationship) {
  if (split) return split.progress;
  if (state === "consistent_synchronized") return undefined;
  const left = pass?.left ?? Math.min(changed.master + changed.aux, master.bytes);
  return Math.floor(100 * (1 - left / master.bytes));
}

/** The time of the secondaries' image, in the states that show one. */
export function freezeTimeAt(members: Relationship[], side: Side) {
  const state = members[0] && stateAt(members[0], side);
  if (!state?.startsWith("consistent") || state === "consistent_synchronized") return undefined;
  return Math.min(...members.map(({ frozenAt }) => frozenAt));
}

export function syncOf(members: Relationship[]) {
  const [first] = members;
  if (!first || first.split || isRunning(first) || !isConsistent(first)) return undefined;
  return members.every(isInSync) ? "in_sync" : "out_of_sync";
}

export const lacksChangeVolumes = ({ isCycling, changeVolumes }: Relationship) =>
  isCycling && !(changeVolumes.master && changeVolumes.aux);

export function statusOf(members: Relationship[]) {
  if (members.length === 0) return undefined;
  if (members.some(({ split }) => split)) return "io_channel_offline";
  if (members.some((member) => member[member.primary].offlineFor)) return "primary_offline";
  if (members.some(({ master, aux }) => master.offlineFor ?? aux.offlineFor))
    return "secondary_offline";
  return members.some(lacksChangeVolumes) ? "change_volumes_needed" : "online";
}
