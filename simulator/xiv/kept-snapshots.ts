/** The internal snapshots that a mirror keeps. A mirrored group's form a snapshot group. */
import { partsOf, type GroupMirror, type KeptKind, type Mirror } from "./model";
import type { Volume, VolumeMirror } from "./model";
import { freeName } from "./names";
import { addSnapGroup, deleteSnapshot, disband, moveTo, retake, takeSnapshot } from "./snapshots";

const INTERNAL_PRIORITY = 0;

/** Takes or renews the unit's snapshots of one kind, from its volumes unless `sourceOf` says otherwise. */
export function keep(
  unit: Mirror,
  kind: KeptKind,
  time: number,
  sourceOf = (part: VolumeMirror): Volume => part.local,
) {
  const snapGroup = unit.kind === "group" ? keptGroup(unit, kind) : undefined;
  if (snapGroup) snapGroup.time = time;
  for (const part of partsOf(unit)) {
    const { array, name } = part.local;
    const source = sourceOf(part);
    const snapshot = (part.kept[kind] ??= takeSnapshot(
      source,
      freeName(array.volumes, `${kind}-${name}`),
      INTERNAL_PRIORITY,
    ));
    retake(snapshot, source);
    Object.assign(snapshot.origin, { time, isInternal: true });
    moveTo(snapshot, snapGroup);
  }
}

function keptGroup({ kept, local }: GroupMirror, kind: KeptKind) {
  const snapGroup = (kept[kind] ??= addSnapGroup(
    local,
    freeName(local.array.snapGroups, `${kind}-${local.name}`),
    INTERNAL_PRIORITY,
  ));
  snapGroup.isInternal = true;
  return snapGroup;
}

export function discard(unit: Mirror, kind: KeptKind) {
  for (const { kept } of partsOf(unit)) {
    if (kept[kind]) deleteSnapshot(kept[kind]);
    kept[kind] = undefined;
  }
  if (unit.kind === "volume") return;
  if (unit.kept[kind]) disband(unit.kept[kind]);
  unit.kept[kind] = undefined;
}

/** Leaves them behind as ordinary snapshots, which can be restored and deleted. */
export function release(unit: Mirror, kind: KeptKind) {
  for (const { kept } of partsOf(unit)) if (kept[kind]) kept[kind].origin.isInternal = false;
  if (unit.kind === "group" && unit.kept[kind]) unit.kept[kind].isInternal = false;
}

/** Moves a volume's snapshots in or out of its group's, as they are. */
export function regroup({ kept, local }: VolumeMirror) {
  for (const kind of Object.keys(kept) as KeptKind[]) {
    if (kept[kind]) moveTo(kept[kind], local.group?.mirror?.kept[kind]);
  }
}
