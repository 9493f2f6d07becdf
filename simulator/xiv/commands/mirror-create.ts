import { BLANK, sameData } from "@/simulator/data/image";
import { addGroupMirror, addVolumeMirror, type AsyncSettings } from "@/simulator/xiv/mirrors";
import { areLinked, type Group, type Volume, type XivArray } from "@/simulator/xiv/model";
import { isReserved, named } from "@/simulator/xiv/names";
import { refuse } from "@/simulator/xiv/refusal";
import { createVolume } from "@/simulator/xiv/volumes";
import { command, forbid, number, optional, required, text, word, yesNo } from "./command";
import { targetNamed } from "./inventory";
import { requireWithinRpo } from "./schedules";

export const rpo = number(30, 86_400).optional();

type Side = "" | "REMOTE_";

export const mirrorCreate = command(
  "Creates an inactive mirror of a volume or of an empty consistency group",
  {
    target: text,
    vol: optional,
    slave_vol: optional,
    create_slave: yesNo.default(false),
    remote_pool: optional,
    init_type: word("online", "offline").optional(),
    cg: optional,
    slave_cg: optional,
    type: word("sync_best_effort", "async_interval").optional(),
    rpo,
    remote_rpo: rpo,
    schedule: optional,
    remote_schedule: optional,
  },
  (context, args) => {
    const { xiv, array } = context;
    const partner = targetNamed(context, args.target);
    if (!areLinked(xiv, array, partner)) {
      refuse("REMOTE_TARGET_NOT_CONNECTED", `${partner.name} is not connected`);
    }
    const isAsync = args.type === "async_interval";
    const { remote_rpo, schedule, remote_schedule, vol, slave_vol, remote_pool, init_type } = args;
    if (!isAsync) forbid({ rpo: args.rpo, remote_rpo, schedule, remote_schedule }, "this type");
    const here = isAsync ? settings(array, args.rpo, schedule, "") : undefined;
    const there = here && settings(partner, remote_rpo ?? args.rpo, remote_schedule, "REMOTE_");

    if (args.cg !== undefined) {
      const create_slave = args.create_slave || undefined;
      forbid({ vol, slave_vol, remote_pool, init_type, create_slave }, "cg");
      const master = mirrorableGroup(array, args.cg, "");
      const slave = mirrorableGroup(partner, required(args.slave_cg, "slave_cg"), "REMOTE_");
      addGroupMirror(master, slave, "Master", here);
      addGroupMirror(slave, master, "Slave", there);
      return;
    }

    forbid({ slave_cg: args.slave_cg }, "vol");
    const master = mirrorableVolume(array, required(vol, "vol or cg"), "");
    const name = required(slave_vol, "slave_vol");
    requireMirrorRoom(array, isAsync, "");
    requireMirrorRoom(partner, isAsync, "REMOTE_");
    if (args.create_slave && init_type === "offline") forbid({ init_type }, "create_slave");
    const slave = args.create_slave
      ? newSlave(partner, name, required(remote_pool, "remote_pool"), master)
      : existingSlave(partner, name, init_type === "offline", master);
    addVolumeMirror(master, slave, "Master", here);
    addVolumeMirror(slave, master, "Slave", there);
  },
);

function settings(
  array: XivArray,
  seconds: number | undefined,
  scheduleName: string | undefined,
  side: Side,
): AsyncSettings {
  const rpoSeconds = required(seconds, "rpo");
  const name = required(scheduleName, `${side.toLowerCase()}schedule`);
  const schedule = named(array, "schedules", name, side);
  requireWithinRpo(schedule, rpoSeconds);
  return { rpoSeconds, schedule };
}

function mirrorableGroup(array: XivArray, name: string, side: Side): Group {
  const group = named(array, "groups", name, side);
  if (group.mirror) refuse(`${side}CONS_GROUP_HAS_MIRROR`, `${name} is already mirrored`);
  if (group.volumes.size > 0) refuse(`${side}CONS_GROUP_NOT_EMPTY`, `${name} has volumes`);
  for (const snapGroup of array.snapGroups.values()) {
    if (snapGroup.group !== group || !isReserved(snapGroup.name)) continue;
    refuse(`${side}CONS_GROUP_HAS_MIRRORING_SNAPSHOTS`, `An earlier mirror left ${snapGroup.name}`);
  }
  return group;
}

function mirrorableVolume(array: XivArray, name: string, side: Side): Volume {
  const volume = named(array, "volumes", name, side);
  const { origin, mirror, snapshots } = volume;
  if (origin) refuse(`${side}VOLUME_IS_SNAPSHOT`, `${name} is a snapshot`);
  if (mirror)
    refuse(`${side}VOLUME_IS_${mirror.role.toUpperCase()}`, `${name} is already mirrored`);
  const left = [...snapshots].find((snapshot) => isReserved(snapshot.name));
  if (left) refuse(`${side}VOLUME_HAS_MIRRORING_SNAPSHOTS`, `An earlier mirror left ${left.name}`);
  return volume;
}

function requireMirrorRoom({ mirrors, limits, name }: XivArray, isAsync: boolean, side: Side) {
  if (mirrors.size < Math.min(limits.mirrors, limits.asyncMirrors)) return;
  const ofVolumes = [...mirrors].filter(({ kind }) => kind === "volume");
  if (ofVolumes.length >= limits.mirrors) {
    refuse(`${side}MAX_MIRRORS_REACHED`, `${name} can have only ${limits.mirrors} mirrors`);
  }
  if (isAsync && ofVolumes.filter(({ async }) => async).length >= limits.asyncMirrors) {
    const text = `${name} can have only ${limits.asyncMirrors} asynchronous mirrors`;
    refuse(`${side}MAX_ASYNC_MIRRORS_REACHED`, text);
  }
}

function newSlave(partner: XivArray, name: string, poolName: string, { mib }: Volume) {
  const pool = named(partner, "pools", poolName, "REMOTE_");
  return createVolume(partner, { name, pool, mib }, "REMOTE_");
}

function existingSlave(partner: XivArray, name: string, isOffline: boolean, master: Volume) {
  const slave = mirrorableVolume(partner, name, "REMOTE_");
  if (slave.mib !== master.mib) refuse("VOLUME_SIZE_MISMATCH", "The volumes differ in size");
  if (isOffline) return slave;
  if (slave.snapshots.size > 0) refuse("REMOTE_VOLUME_HAS_SNAPSHOTS", `${name} has snapshots`);
  if (!sameData(slave.image, BLANK)) refuse("SLAVE_VOLUME_NOT_FORMATTED", `${name} holds data`);
  return slave;
}
