/** Joining and leaving consistency groups. A mirrored group's slave side follows its master. */
import { regroup } from "./kept-snapshots";
import { requireConnected, requireFirstCopy, requireNoJob } from "./mirrors";
import { requirePeer, requireSynchronized } from "./mirrors";
import { peerOf, type Group, type GroupMirror, type Mirror, type Volume, type Xiv } from "./model";
import { refuse } from "./refusal";

export function join(xiv: Xiv, group: Group, volume: Volume) {
  if (group.mirror) requireMasterGroup(group.mirror);
  if (volume.origin) refuse("VOLUME_IS_SNAPSHOT", `${volume.name} is a snapshot`);
  if (volume.group) refuse("VOLUME_BELONGS_TO_CG", `${volume.name} is in ${volume.group.name}`);
  requireFit(group, volume, "");
  if (group.mirror) {
    const remote = requireMatchingMirror(xiv, group.mirror, volume);
    if (remote.group) {
      refuse("REMOTE_VOLUME_BELONGS_TO_CONS_GROUP", `The slave is in ${remote.group.name}`);
    }
    requireFit(group.mirror.remote, remote, "REMOTE_");
    move(remote, group.mirror.remote);
  }
  move(volume, group);
}

export function leave(xiv: Xiv, volume: Volume) {
  const { group, mirror, name } = volume;
  if (!group) refuse("VOLUME_NOT_IN_CONS_GROUP", `${name} is in no consistency group`);
  if (group.mirror && mirror) {
    requireMasterGroup(group.mirror);
    requireConnected(xiv, mirror);
    if (peerOf(mirror)) move(mirror.remote, undefined);
  }
  move(volume, undefined);
}

function move(volume: Volume, group: Group | undefined) {
  volume.group?.volumes.delete(volume);
  volume.group = group;
  group?.volumes.add(volume);
  if (volume.mirror) regroup(volume.mirror);
}

function requireMasterGroup({ role, local }: GroupMirror) {
  if (role === "Slave") refuse("CONS_GROUP_IS_SLAVE", `${local.name} is a slave`);
}

function requireFit({ array, pool, volumes, name }: Group, volume: Volume, side: "" | "REMOTE_") {
  if (volume.pool !== pool) {
    refuse(`${side}VOLUME_BAD_POOL`, `${volume.name} is not in ${pool.name}, the pool of ${name}`);
  }
  if (volumes.size >= array.limits.volumesPerGroup) {
    refuse(`MAX_VOLUMES_IN_${side}CONS_GROUP_REACHED`, `${name} has all the volumes it can have`);
  }
}

/** What a volume's mirror must have in common with the group's. */
const TRAITS: Record<string, (mirror: Mirror) => unknown> = {
  type: ({ async }) => async === undefined,
  target: ({ remote }) => remote.array,
  role: ({ role }) => role,
  activation: ({ isActive }) => isActive,
  RPO: ({ async }) => async?.rpoSeconds,
  schedule: ({ async }) => async?.schedule,
};

/** Gives the volume's slave. */
function requireMatchingMirror(xiv: Xiv, ofGroup: GroupMirror, { mirror, name }: Volume) {
  const mismatch = (text: string) => refuse("CONS_GROUP_MIRROR_PARAMS_MISMATCH", text);
  if (!mirror) return mismatch(`${name} is not mirrored, and the group is`);
  requireSameTraits(ofGroup, mirror, mismatch);
  requireConnected(xiv, mirror);
  requireSameTraits(requirePeer(ofGroup), requirePeer(mirror), mismatch);
  for (const one of [ofGroup, mirror]) {
    requireFirstCopy(one);
    if (one.async) requireNoJob(one);
    else requireSynchronized(one);
  }
  return mirror.remote;
}

function requireSameTraits(ofGroup: Mirror, ofVolume: Mirror, mismatch: (text: string) => never) {
  for (const [trait, read] of Object.entries(TRAITS)) {
    if (read(ofGroup) === read(ofVolume)) continue;
    mismatch(`The mirrors of ${ofVolume.local.name} and ${ofGroup.local.name} differ in ${trait}`);
  }
}
