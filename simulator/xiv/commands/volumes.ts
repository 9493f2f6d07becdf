import { isSnapshot, type Volume } from "@/simulator/xiv/model";
import { listed, named, rename, requireNewName } from "@/simulator/xiv/names";
import { refuse } from "@/simulator/xiv/refusal";
import { deleteSnapGroup, deleteSnapshot, setLocked } from "@/simulator/xiv/snapshots";
import { createVolume, removeVolume } from "@/simulator/xiv/volumes";
import { command, number, optional, text, warned, type Context } from "./command";
import { localTime, size } from "./formats";

/** Space is given out in steps of 16 GiB, which XCLI calls 17 GB. */
const STEP_MIB = 16_384;

const hex = (value: number, digits: number) => value.toString(16).padStart(digits, "0");

const wwnOf = ({ array, serial }: Volume) =>
  `001738${hex(array.systemId, 4)}${hex(serial, 6)}`.toUpperCase();

export function volumeRow(volume: Volume) {
  const { array, origin, mirror } = volume;
  return {
    id: volume.id,
    name: volume.name,
    wwn: wwnOf(volume),
    serial: volume.serial,
    capacity: volume.mib * 2048,
    ...size("size", volume.mib),
    pool_name: volume.pool.name,
    cg_name: (origin?.snapGroup?.group ?? volume.group)?.name,
    master_name: origin?.volume.name,
    snapshot_of: origin?.volume.name,
    sg_name: origin?.snapGroup?.name,
    snapshot_time: localTime(array, origin?.time),
    delete_priority: origin?.priority,
    modified: origin?.isModified,
    locked: volume.isLocked || mirror?.role === "Slave",
    mirrored: mirror !== undefined,
  };
}

/** A volume, or a snapshot that is not a mirror's. */
export function changeable({ array }: Context, name: string) {
  const volume = named(array, "volumes", name);
  if (volume.origin?.isInternal) refuse("SNAPSHOT_IS_INTERNAL", `${name} belongs to a mirror`);
  return volume;
}

const locking = (description: string, isLocked: boolean) =>
  command(description, { vol: text }, (context, { vol }) => {
    const volume = changeable(context, vol);
    if (volume.mirror?.role === "Slave") refuse("VOLUME_IS_SLAVE", `${vol} is a slave`);
    setLocked(volume, isLocked);
  });

export const VOLUME_COMMANDS = {
  vol_list: command(
    "Lists volumes and snapshots",
    { vol: optional, pool: optional, cg: optional, wwn: optional },
    ({ array }, { vol, pool, cg, wwn }) => {
      if (pool !== undefined) named(array, "pools", pool);
      if (cg !== undefined) named(array, "groups", cg);
      const rows = listed(array, "volumes", vol)
        .map(volumeRow)
        .filter(
          (row) =>
            row.pool_name === (pool ?? row.pool_name) &&
            row.cg_name === (cg ?? row.cg_name) &&
            row.wwn === (wwn?.toUpperCase() ?? row.wwn),
        );
      return { tag: "volume", rows };
    },
  ),

  vol_create: command(
    "Creates a volume, of a size in GB or in blocks",
    {
      vol: text,
      pool: text,
      size: number(1, 1e6).optional(),
      size_blocks: number(1, 2e12).optional(),
    },
    ({ array }, { vol, pool, size: gb, size_blocks: blocks }) => {
      if ((gb === undefined) === (blocks === undefined)) {
        refuse("BAD_PARAMS", "Give either size or size_blocks");
      }
      const steps = Math.ceil(((gb ?? 0) * 1e9) / 2 ** 20 / STEP_MIB);
      const mib = blocks === undefined ? steps * STEP_MIB : blocks / 2048;
      createVolume(array, { name: vol, pool: named(array, "pools", pool), mib });
    },
  ),

  vol_rename: command("Renames a volume", { vol: text, new_name: text }, (context, args) => {
    const volume = changeable(context, args.vol);
    if (args.new_name === args.vol) return;
    requireNewName(context.array, "volumes", args.new_name);
    rename(context.array.volumes, volume, args.new_name);
  }),

  vol_delete: warned(
    "DELETE_VOLUME",
    command("Deletes a volume and its snapshots", { vol: text }, ({ array }, { vol }) => {
      const volume = named(array, "volumes", vol);
      if (volume.mirror) refuse("VOLUME_HAS_MIRROR", `${vol} is mirrored`);
      if (isSnapshot(volume)) refuse("VOLUME_IS_SNAPSHOT", `${vol} is a snapshot`);
      for (const snapshot of volume.snapshots) {
        const { snapGroup } = snapshot.origin;
        deleteSnapshot(snapshot);
        if (snapGroup?.snapshots.size === 0) deleteSnapGroup(snapGroup);
      }
      volume.group?.volumes.delete(volume);
      removeVolume(volume);
    }),
  ),

  // No hosts are defined here, but IBM's client asks before it deletes a snapshot.
  vol_mapping_list: command("Lists a volume's hosts", { vol: text }, ({ array }, { vol }) => {
    named(array, "volumes", vol);
    return { tag: "mapping", rows: [] };
  }),

  vol_lock: locking("Makes a volume read-only", true),
  vol_unlock: locking("Makes a volume or a snapshot writable", false),
};
