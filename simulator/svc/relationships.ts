/** Making, grouping and deleting remote copy relationships. */
import { sameData } from "@/simulator/data/image";
import { beginPass, land } from "./data-flow";
import { isActiveTarget } from "./flash-states";
import { hasRemoteCopy } from "./inventory";
import { addControlledMappings, removeMapping } from "./mappings";
import { SIDES, type Cluster, type CopySettings, type Group } from "./model";
import type { Relationship, Side, Svc, Volume } from "./model";
import { claimName, freeId } from "./names";
import { refuse } from "./refusal";
import { isGroupKnownAt, isKnownAt, isRunning, primaryAt } from "./views";

/** One bit for each 256 KiB. */
const BYTES_PER_BITMAP_MIB = 2 ** 41;

const nameLimit = (clusters: Cluster[]) =>
  Math.min(...clusters.map(({ limits }) => limits.remoteCopyNameLength));

export const relationshipName = (wanted: string | undefined, ...clusters: Cluster[]) =>
  claimName(wanted, {
    tables: clusters.map(({ relationships }) => relationships),
    stem: "rcrel",
    taken: "relationshipExists",
    maxLength: nameLimit(clusters),
  });

export const groupName = (wanted: string | undefined, ...clusters: Cluster[]) =>
  claimName(wanted, {
    tables: clusters.map(({ groups }) => groups),
    stem: "rccstgrp",
    taken: "groupExists",
    maxLength: nameLimit(clusters),
  });

export function requirePartner(here: Cluster, there: Cluster) {
  if (here.unreachable.has(there)) refuse("notConnected");
  if (!hasRemoteCopy(there)) refuse("unsupportedCommand", there.name);
}

interface Request extends Record<Side, Volume>, CopySettings {
  name?: string;
  group?: Group;
  isInSync: boolean;
}

export function addRelationship(svc: Svc, { group, isInSync, ...request }: Request) {
  const { master, aux } = request;
  const name = relationshipName(request.name, master.cluster, aux.cluster);
  if (master === aux) refuse("sameVolume");
  if (master.relationship ?? master.changeVolumeOf) refuse("masterInUse");
  if (aux.relationship ?? aux.changeVolumeOf) refuse("auxInUse");
  if (master.bytes !== aux.bytes) refuse("sizesDiffer");
  if (master.cluster === aux.cluster && master.ioGroup !== aux.ioGroup) refuse("ioGroupsDiffer");
  if (isActiveTarget(aux)) refuse("activeTarget", aux.name);
  for (const volume of [master, aux]) requireRoom(volume);

  const relationship: Relationship = {
    ...request,
    name,
    state: isInSync ? "consistent_stopped" : "inconsistent_stopped",
    primary: "master",
    changed: { master: isInSync ? 0 : master.bytes, aux: 0 },
    inFlight: [],
    frozenAt: Date.now(),
    needsFullCopy: !isInSync,
    isDiverged: isInSync && !sameData(master.image, aux.image),
    changeVolumes: {},
  };
  requireSettings([relationship], request);
  if (group) join(relationship, group);
  master.relationship = aux.relationship = relationship;
  master.cluster.relationships.set(master.id, relationship);
  if (aux.cluster !== master.cluster) aux.cluster.relationships.set(aux.id, relationship);
  svc.relationships.add(relationship);
}

export function remoteBitmapMib({ volumes }: Cluster, ioGroup: number) {
  let mirrored = 0;
  for (const volume of volumes.values()) {
    if (volume.relationship && volume.ioGroup === ioGroup) mirrored += volume.bytes;
  }
  return mirrored / BYTES_PER_BITMAP_MIB;
}

function requireRoom({ cluster, ioGroup, bytes }: Volume) {
  const { relationships, limits } = cluster;
  if (relationships.size >= limits.relationships) refuse("tooManyRelationships");
  const needed = remoteBitmapMib(cluster, ioGroup) + bytes / BYTES_PER_BITMAP_MIB;
  if (needed > limits.bitmapMib) refuse("noRemoteMemory");
}

/** Checks that relationships between the same two systems may have these settings. */
export function requireSettings(members: Relationship[], { copyType, isCycling }: CopySettings) {
  const [first] = members;
  if (!first || !isCycling) return;
  if (copyType !== "global") refuse("needsGlobal");
  for (const { cluster } of [first.master, first.aux]) {
    const cycling = [...cluster.relationships.values()].filter((other) => other.isCycling);
    const count = new Set([...cycling, ...members]).size;
    if (count > cluster.limits.cyclingRelationships) refuse("tooManyRelationships");
  }
}

/** While the systems are disconnected, only the side `at` forgets it. */
export function removeRelationship(svc: Svc, relationship: Relationship, at: Side) {
  land(relationship);
  for (const side of relationship.split ? [at] : SIDES) {
    if (!isKnownAt(relationship, side)) continue;
    const volume = relationship[side];
    releaseChangeVolume(relationship, side);
    volume.relationship = undefined;
    volume.cluster.relationships.delete(volume.id);
  }
  if (SIDES.some((side) => isKnownAt(relationship, side))) return;
  leave(relationship);
  svc.relationships.delete(relationship);
}

export function addGroup(master: Cluster, aux: Cluster, wanted: string | undefined) {
  const name = groupName(wanted, master, aux);
  if ([master, aux].some(({ groups, limits }) => groups.size >= limits.groups))
    refuse("tooManyGroups");
  const ids = { master: freeId(master.groups), aux: freeId(aux.groups) };
  const group: Group = { name, master, aux, ids, members: [] };
  for (const side of SIDES) group[side].groups.set(ids[side], group);
  return group;
}

/** Its members become stand-alone. While the systems are disconnected, only `at` forgets it. */
export function removeGroup(group: Group, at: Side) {
  const isSplit = SIDES.some((side) => group[at].unreachable.has(group[side]));
  for (const side of isSplit ? [at] : SIDES) {
    if (isGroupKnownAt(group, side)) group[side].groups.delete(group.ids[side]);
  }
  if (SIDES.some((side) => isGroupKnownAt(group, side))) return;
  for (const member of group.members.splice(0)) member.group = undefined;
}

export function join(relationship: Relationship, group: Group) {
  if (SIDES.some((side) => relationship[side].cluster !== group[side])) refuse("systemsDiffer");
  const [first = relationship] = group.members;
  const settings = ["copyType", "isCycling", "cycleSeconds"] as const;
  if (settings.some((key) => first[key] !== relationship[key])) refuse("copyTypeDiffers");
  const isSameWay = primaryAt(first, "master") === primaryAt(relationship, "master");
  if (first.state !== relationship.state || !isSameWay) refuse("stateDiffers");
  leave(relationship);
  relationship.group = group;
  group.members.push(relationship);
  // From here on, the members' secondaries must show one moment.
  for (const member of group.members) {
    land(member);
    if (member.isCycling && isRunning(member)) beginPass(member);
  }
}

export function leave(relationship: Relationship) {
  const { group } = relationship;
  group?.members.splice(group.members.indexOf(relationship), 1);
  relationship.group = undefined;
}

export function setChangeVolume(relationship: Relationship, side: Side, volume: Volume) {
  const owner = relationship[side];
  const isBusy = volume.relationship ?? volume.changeVolumeOf ?? volume.mappings[0];
  const fits = volume.bytes === owner.bytes && volume.ioGroup === owner.ioGroup;
  if (isBusy || !fits || relationship.changeVolumes[side]) refuse("badChangeVolume", volume.name);
  addControlledMappings(owner, volume);
  volume.changeVolumeOf = relationship;
  relationship.changeVolumes[side] = volume;
}

export function releaseChangeVolume(relationship: Relationship, side: Side) {
  const volume = relationship.changeVolumes[side];
  if (!volume) return;
  for (const mapping of volume.mappings) removeMapping(mapping);
  volume.changeVolumeOf = relationship.changeVolumes[side] = undefined;
}
