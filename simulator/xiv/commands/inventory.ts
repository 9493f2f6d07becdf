import { HOSTS } from "@/simulator/xiv/inventory";
import { areLinked, type Pool, type XivArray } from "@/simulator/xiv/model";
import { listed } from "@/simulator/xiv/names";
import { refuse } from "@/simulator/xiv/refusal";
import { usedBySnapshots } from "@/simulator/xiv/snapshots";
import { freeMib } from "@/simulator/xiv/volumes";
import { command, optional, type Context } from "./command";
import { localTime, size } from "./formats";

/** A label that only this side uses, so it is neither the partner's name nor its serial. */
export const targetName = (partner: XivArray) => `target_${partner.systemId}`;

const targetsOf = ({ xiv, array }: Context) => xiv.arrays.filter((other) => other !== array);

export const findTarget = (context: Context, name: string) =>
  targetsOf(context).find((partner) => targetName(partner) === name);

export const targetNamed = (context: Context, name: string) =>
  findTarget(context, name) ?? refuse("TARGET_BAD_NAME", `There is no target ${name}`);

const isA9000 = ({ version }: XivArray) => parseInt(version) >= 12;

export const INVENTORY_COMMANDS = {
  config_get: command("Shows the system's settings", { name: optional }, ({ array }, args) => {
    const settings = {
      system_name: array.name,
      system_id: array.systemId,
      machine_type: isA9000(array) ? "9836" : "2810",
      machine_model: isA9000(array) ? "415" : "214",
      machine_serial_number: array.serial,
      timezone: array.utcOffsetSeconds,
    };
    const rows = Object.entries(settings)
      .map(([name, value]) => ({ name, value }))
      .filter(({ name }) => name === (args.name ?? name));
    if (rows.length === 0) refuse("CONF_PATH_DOES_NOT_EXIST", "There is no such setting");
    return { tag: "parameter", rows };
  }),

  version_get: command("Shows the system's version", {}, ({ array }) => ({
    tag: "version",
    rows: [{ system_version: array.version }],
  })),

  time_list: command("Shows the system's clock", {}, ({ array }) => {
    const [date, time] = localTime(array, Date.now())?.split(" ") ?? [];
    return { tag: "time", rows: [{ time, date, dst: false }] };
  }),

  ipinterface_list: command("Lists the IP interfaces", {}, ({ array }) => ({
    tag: "ipinterface",
    rows: array.system.addresses.map((number) => ({
      name: "management",
      type: "Management",
      address: HOSTS[number - 1],
      netmask: "255.0.0.0",
      gateway: undefined,
      address6: undefined,
      module: `1:Module:${number}`,
    })),
  })),

  pool_list: command("Lists the storage pools", { pool: optional }, ({ array }, { pool }) => ({
    tag: "pool",
    rows: listed(array, "pools", pool).map((one) => poolRow(array, one)),
  })),

  target_list: command("Lists the remote targets", { target: optional }, (context, { target }) => ({
    tag: "target",
    rows: (target === undefined ? targetsOf(context) : [targetNamed(context, target)]).map(
      (partner) => ({
        name: targetName(partner),
        system_id: partner.systemId,
        scsi_type: "FC",
        connected: areLinked(context.xiv, context.array, partner),
        max_initialization_rate: 100,
      }),
    ),
  })),
};

function poolRow(array: XivArray, pool: Pool) {
  const free = freeMib(pool);
  return {
    id: pool.id,
    name: pool.name,
    ...(isA9000(array)
      ? { ...size("size", pool.mib), ...size("empty_space", free) }
      : {
          ...size("soft_size", pool.mib),
          ...size("hard_size", pool.mib),
          ...size("empty_space_soft", free),
          ...size("empty_space_hard", free),
        }),
    ...size("snapshot_size", pool.snapshotMib),
    ...size("used_by_volumes", pool.volumeMib),
    ...size("used_by_snapshots", usedBySnapshots(pool)),
    locked: false,
    lock_behavior: "read_only",
    protected_snapshot_priority: 0,
  };
}
