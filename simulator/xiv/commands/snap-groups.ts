import type { Group, SnapGroup, Volume } from "@/simulator/xiv/model";
import { fiveDigits, freeName, listed, named, rename, requireNewName } from "@/simulator/xiv/names";
import { refuse } from "@/simulator/xiv/refusal";
import { DEFAULT_PRIORITY, deleteSnapGroup, disband, retake } from "@/simulator/xiv/snapshots";
import { requireSnapshotRoom, requireStable } from "@/simulator/xiv/snapshots";
import { setLocked, takeSnapGroup } from "@/simulator/xiv/snapshots";
import { store } from "@/simulator/xiv/volumes";
import { command, forbid, optional, priority, text, warned, type Context } from "./command";
import { localTime } from "./formats";

const snap_group = text;

function listing(snapGroups: SnapGroup[]) {
  const rows = snapGroups.map(({ id, name, group, time, priority: rank, snapshots }) => ({
    id,
    name,
    cg: group.name,
    snapshot_time: localTime(group.array, time),
    locked: [...snapshots].every(({ isLocked }) => isLocked),
    modified: [...snapshots].some(({ origin }) => origin.isModified),
    delete_priority: rank,
  }));
  return { tag: "snap_group", rows };
}

function changeable({ array }: Context, name: string, prefix = "") {
  const snapGroup = named(array, "snapGroups", name, prefix);
  if (snapGroup.isInternal) refuse("SNAPSHOT_GROUP_IS_INTERNAL", `${name} belongs to a mirror`);
  return snapGroup;
}

function create(group: Group, sources: Volume[], given: string | undefined, rank: number) {
  if (given !== undefined) requireNewName(group.array, "snapGroups", given);
  requireSnapshotRoom(group, sources.length);
  const generated = () => `${group.name}.snap_group_${fiveDigits(++group.snapGroupsMade)}`;
  const name = given ?? freeName(group.array.snapGroups, generated());
  return listing([takeSnapGroup(group, sources, name, rank)]);
}

/** Pairs each snapshot with the one of `others` that stands for the same volume. */
function match({ snapshots, name }: SnapGroup, others: Set<Volume>, code: string) {
  const byVolume = new Map([...others].map((other) => [other.origin?.volume ?? other, other]));
  const mismatch = () => refuse(code, `${name} was taken of other volumes`);
  if (snapshots.size !== others.size) mismatch();
  return [...snapshots].map((snapshot) => ({
    snapshot,
    other: byVolume.get(snapshot.origin.volume) ?? mismatch(),
  }));
}

function overwrite(group: Group, snapGroup: SnapGroup) {
  if (snapGroup.group !== group) {
    refuse(
      "OVERWRITE_SNAPSHOT_GROUP_DOES_NOT_BELONG_TO_GIVEN_GROUP",
      `${snapGroup.name} is not a snapshot group of ${group.name}`,
    );
  }
  for (const { snapshot, other } of match(snapGroup, group.volumes, "CONS_GROUP_MISMATCH")) {
    retake(snapshot, other);
  }
  snapGroup.time = Date.now();
  return listing([snapGroup]);
}

function restore(source: SnapGroup, target: SnapGroup | undefined) {
  const { group } = source;
  if (target === source) refuse("TARGET_SNAPSHOT_GROUP_SAME_AS_SOURCE", "It is its own target");
  if (!target && group.mirror) refuse("CONS_GROUP_HAS_MIRROR", `${group.name} is mirrored`);
  const pairs = target
    ? match(source, target.snapshots, "SNAPSHOT_GROUP_MISMATCH")
    : match(source, group.volumes, "CONS_GROUP_MISMATCH");
  for (const { other } of pairs) {
    if (other.mirror) refuse("VOLUME_HAS_MIRROR", `${other.name} is mirrored`);
    if (other.isLocked) refuse("VOLUME_LOCKED", `${other.name} is locked`);
  }
  // A restore only moves pointers, so it takes no snapshot space.
  for (const { snapshot, other } of pairs) store(other, snapshot.image, 0);
}

const locking = (description: string, isLocked: boolean) =>
  command(description, { snap_group }, (context, args) => {
    for (const one of changeable(context, args.snap_group).snapshots) setLocked(one, isLocked);
  });

export const SNAP_GROUP_COMMANDS = {
  cg_snapshots_create: command(
    "Takes a snapshot of every volume of a consistency group at one instant",
    { cg: text, snap_group: optional, overwrite: optional, delete_priority: priority.optional() },
    (context, { cg, overwrite: existing, ...args }) => {
      const group = named(context.array, "groups", cg);
      if (group.volumes.size === 0) refuse("CONS_GROUP_EMPTY", `${cg} has no volumes`);
      if (group.mirror?.async && group.mirror.role === "Slave") {
        refuse("CONS_GROUP_IS_SLAVE", `${cg} is an asynchronous slave`);
      }
      group.volumes.forEach(requireStable);
      if (existing === undefined) {
        const rank = args.delete_priority ?? DEFAULT_PRIORITY;
        return create(group, [...group.volumes], args.snap_group, rank);
      }
      forbid(args, "overwrite");
      return overwrite(group, changeable(context, existing));
    },
  ),

  snap_group_list: command(
    "Lists snapshot groups",
    { snap_group: optional, cg: optional },
    ({ array }, args) => {
      const only = args.cg === undefined ? undefined : named(array, "groups", args.cg);
      const all = listed(array, "snapGroups", args.snap_group);
      return listing(all.filter(({ group }) => group === (only ?? group)));
    },
  ),

  snap_group_delete: command(
    "Deletes a snapshot group and its snapshots",
    { snap_group },
    (context, args) => deleteSnapGroup(changeable(context, args.snap_group)),
  ),

  snap_group_disband: command(
    "Deletes a snapshot group and keeps its snapshots",
    { snap_group },
    (context, args) => disband(changeable(context, args.snap_group)),
  ),

  snap_group_duplicate: command(
    "Copies a snapshot group",
    { snap_group, new_snap_group: optional },
    ({ array }, args) => {
      const { group, snapshots, priority: rank } = named(array, "snapGroups", args.snap_group);
      return create(group, [...snapshots], args.new_snap_group, rank || DEFAULT_PRIORITY);
    },
  ),

  snap_group_lock: locking("Makes a snapshot group read-only", true),
  snap_group_unlock: locking("Makes a snapshot group writable", false),

  snap_group_rename: command(
    "Renames a snapshot group",
    { snap_group, new_name: text },
    (context, args) => {
      const snapGroup = changeable(context, args.snap_group);
      if (args.new_name === args.snap_group) return;
      requireNewName(context.array, "snapGroups", args.new_name);
      rename(context.array.snapGroups, snapGroup, args.new_name);
    },
  ),

  snap_group_change_priority: command(
    "Changes a snapshot group's deletion priority",
    { snap_group, delete_priority: priority },
    (context, args) => {
      const snapGroup = changeable(context, args.snap_group);
      snapGroup.priority = args.delete_priority;
      for (const { origin } of snapGroup.snapshots) origin.priority = args.delete_priority;
    },
  ),

  snap_group_restore: warned(
    "RESTORE_SNAPSHOT_GROUP",
    command(
      "Overwrites a consistency group's volumes, or another snapshot group",
      { snap_group, target_snap_group: optional },
      (context, { snap_group: source, target_snap_group: target }) =>
        restore(
          changeable(context, source),
          target === undefined ? undefined : changeable(context, target, "TARGET_"),
        ),
    ),
  ),
};
