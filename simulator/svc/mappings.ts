/** Making, grouping and deleting FlashCopy mappings, and their background copies. */
import { isFailed } from "@/simulator/system";
import { interrupt, isActive } from "./flash-states";
import type { Cluster, FlashGroup, FlashSettings, Mapping, Svc, Volume } from "./model";
import { claimName, freeId } from "./names";
import { refuse } from "./refusal";

export const FLASH_DEFAULTS = {
  copyRate: 50,
  cleanRate: 50,
  incremental: false,
  autodelete: false,
  grainKib: 256,
  keepTarget: false,
};

export const mappingName = (wanted: string | undefined, { mappings }: Cluster) =>
  claimName(wanted, { tables: [mappings], stem: "fcmap" });

export const flashGroupName = (wanted: string | undefined, { flashGroups }: Cluster) =>
  claimName(wanted, { tables: [flashGroups], stem: "fccstgrp" });

interface Request extends FlashSettings {
  source: Volume;
  target: Volume;
  name?: string;
  group?: FlashGroup;
}

/** One bit for each grain, and as many again to track changes. */
const bitmapMibOf = ({ source, grainKib, incremental }: Request) =>
  ((incremental ? 2 : 1) * source.bytes) / (grainKib * 1024) / 8 / 2 ** 20;

export function flashBitmapMib({ mappings }: Cluster, ioGroup: number) {
  let used = 0;
  for (const mapping of mappings.values())
    if (mapping.ioGroup === ioGroup) used += bitmapMibOf(mapping);
  return used;
}

export function addMapping({ group, ...request }: Request): Mapping {
  const { source, target } = request;
  const { cluster } = source;
  const { limits, mappings } = cluster;
  const name = mappingName(request.name, cluster);
  const siblings = source.mappings.filter((other) => other.source === source);
  if (source === target) refuse("sameVolume");
  if (source.changeVolumeOf ?? target.changeVolumeOf) refuse("isChangeVolume");
  if (source.bytes !== target.bytes) refuse("flashSizesDiffer");
  if (siblings.some((other) => other.target === target)) refuse("mappingExists");
  if (mappings.size >= limits.mappings || siblings.length >= limits.mappingsPerSource)
    refuse("tooMany");
  if (flashBitmapMib(cluster, request.ioGroup) + bitmapMibOf(request) > limits.bitmapMib)
    refuse("noFlashMemory");

  const mapping: Mapping = {
    ...request,
    id: freeId(mappings),
    name,
    status: "idle_or_copied",
    left: source.bytes,
    difference: source.bytes,
    isRestoring: false,
    isControlled: false,
  };
  if (group) regroup(mapping, group);
  mappings.set(mapping.id, mapping);
  for (const volume of [source, target]) volume.mappings = [...volume.mappings, mapping];
  return mapping;
}

/** A change volume brings a mapping in each direction. */
export function addControlledMappings(owner: Volume, changeVolume: Volume) {
  const settings = { ...FLASH_DEFAULTS, copyRate: 0, ioGroup: owner.ioGroup };
  const forward = addMapping({ ...settings, source: owner, target: changeVolume });
  try {
    addMapping({ ...settings, source: changeVolume, target: owner }).isControlled = true;
    forward.isControlled = true;
  } catch (error) {
    removeMapping(forward);
    throw error;
  }
}

export function removeMapping(mapping: Mapping) {
  const { source, target } = mapping;
  interrupt(mapping);
  leaveGroup(mapping);
  if (target.offlineFor === mapping) target.offlineFor = undefined;
  for (const volume of [source, target])
    volume.mappings = volume.mappings.filter((other) => other !== mapping);
  source.cluster.mappings.delete(mapping.id);
}

/** Moves a mapping to a group or, given none, out of the one that it is in. */
export function regroup(mapping: Mapping, group: FlashGroup | undefined) {
  const involved = [mapping, ...(mapping.group?.members ?? []), ...(group?.members ?? [])];
  if (involved.some(isActive)) refuse("flashGroupNotIdle");
  if (group === mapping.group) return;
  if (group && group.members.length >= mapping.source.cluster.limits.mappingsPerGroup)
    refuse("tooMany");
  leaveGroup(mapping);
  mapping.group = group;
  group?.members.push(mapping);
}

function leaveGroup(mapping: Mapping) {
  const { group } = mapping;
  if (!group) return;
  mapping.group = undefined;
  group.members = group.members.filter((other) => other !== mapping);
  if (group.autodelete && group.members.length === 0)
    mapping.source.cluster.flashGroups.delete(group.id);
}

/** Against rate 50. It doubles with every ten. */
const speedOf = ({ copyRate }: Mapping) => 2 ** (Math.ceil(copyRate / 10) - 5);

export function copyMappings({ clusters, world }: Svc, seconds: number) {
  for (const { system, mappings } of clusters.values()) {
    if (isFailed(system)) continue;
    for (const mapping of mappings.values()) {
      const { status, source, copyRate } = mapping;
      if (status === "preparing") mapping.status = "prepared";
      else if (status === "stopping") settle(mapping);
      else if (status === "copying" && copyRate > 0) {
        const copied = (source.bytes / world.copySeconds) * speedOf(mapping) * seconds;
        mapping.left = Math.max(mapping.left - Math.ceil(copied), 0);
        if (mapping.left > 0) continue;
        settle(mapping);
        if (mapping.autodelete) removeMapping(mapping);
      }
    }
  }
}

function settle(mapping: Mapping) {
  mapping.status = mapping.left === 0 ? "idle_or_copied" : "stopped";
  mapping.isRestoring = false;
}
