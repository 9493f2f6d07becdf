import { containerId, systemId, volumeId, type SystemId } from "@/server/domain/ids";
import type { VolumeState } from "@/server/domain/kept-groups";
import { isMirrorName } from "@/server/domain/snapshots/names";
import type { SystemInfo, SystemTraits } from "@/server/domain/storage";
import { Fields, finder, unreadable } from "@/server/drivers/fields";
import type { Xcli } from "./xcli";

const BLOCK_BYTES = 512;

/** `config_get` gives a row for each setting. */
export const settingsFrom = (rows: Fields[]) =>
  new Fields(
    "config_get",
    finder(rows.map((row) => row.optional("name") ?? "")),
    rows.map((row) => row.optional("value") ?? ""),
  );

/** These err high: the system still refuses what it cannot take, and is never held below it. */
function limitsOf(codeLevel: string): SystemTraits["limits"] {
  const [major = 0, minor = 0] = codeLevel.split(".").map(Number);
  const isOlder = major === 10 || (major === 11 && minor <= 4);
  const isA9000 = major >= 12;
  return {
    mirrors: isA9000 ? 3072 : 1536,
    mirrorGroups: isOlder ? 256 : 512,
    volumesPerGroup: isA9000 ? 512 : 128,
  };
}

export async function describeSystem(xcli: Xcli): Promise<SystemInfo> {
  const settings = settingsFrom(await xcli.list("config_get"));
  const [version] = await xcli.list("version_get");
  const interfaces = await xcli.list("ipinterface_list");
  const nativeId = settings.text("system_id");
  const serial = settings.optional("machine_serial_number") ?? nativeId;
  const codeLevel = version?.optional("system_version") ?? "";
  const hosts = interfaces
    .filter((row) => /^management$/i.test(row.optional("type") ?? ""))
    .flatMap((row) => row.optional("address") ?? row.optional("address6") ?? []);
  return {
    id: systemId("XIV", serial),
    deviceType: "XIV",
    name: settings.optional("system_name") ?? serial,
    nativeId,
    wwnn: "",
    traits: { codeLevel, mirrors: true, hosts: [...new Set(hosts)], limits: limitsOf(codeLevel) },
  };
}

/** The number in an element ID is decimal, and some releases give an `id` in hexadecimal. */
export function numberIn(row: Fields): string {
  const id = row.text("id");
  if (/^\d{1,20}$/.test(id)) return BigInt(id).toString();
  if (!/^[\da-f]{1,16}$/i.test(id)) throw unreadable("a listing", `${id} is not an object's ID`);
  return BigInt(`0x${id}`).toString();
}

export const sizeOf = (row: Fields) => Number(row.text("capacity")) * BLOCK_BYTES;

/** By the names that the array gives them. */
export const isMirrorSnapshot = (row: Fields) => isMirrorName(row.text("name"));

/** The volume that a row of `vol_list` is a snapshot of, if it is one. */
export const masterOf = (row: Fields) => row.optional("master_name") ?? row.optional("snapshot_of");

/** `snapshots` are the rows of the listing that are not volumes. */
export async function listVolumes(xcli: Xcli, system: SystemId) {
  const rows = await xcli.list("vol_list");
  const pools = await xcli.byName("pool_list");
  const volumes = rows.flatMap((row): VolumeState[] => {
    const pool = pools.get(row.optional("pool_name") ?? "");
    if (masterOf(row)) return [];
    if (!pool) throw unreadable("vol_list", "a volume is in a pool that pool_list does not have");
    return [
      {
        id: volumeId(system, numberIn(row)),
        name: row.text("name"),
        uid: row.optional("wwn") ?? null,
        groupId: containerId(system, numberIn(pool)),
        groupName: pool.text("name"),
        format: "FB",
        sizeBytes: sizeOf(row),
        spaceEfficient: false,
        volumeGroup: row.optional("cg_name") ?? null,
        locked: row.isOn("locked"),
      },
    ];
  });
  return { volumes, snapshots: rows.filter(masterOf) };
}
