import { deviceTypeOf, lssOf } from "@/server/domain/ids";
import { CYLINDER_BYTES, type SystemInfo, type VolumeInfo } from "@/server/domain/storage";
import type { VolumeFormat } from "@/server/domain/storage";
import { COMMAND_PATIENCE_MS, type Channel } from "./channel";
import { systemOfImage } from "./names";
import { rowsOf } from "./replies";
import type { ShellLane } from "./shell";

const LISTING_PATIENCE_MS = 300_000;

export async function listSystems(lane: ShellLane): Promise<SystemInfo[]> {
  return rowsOf("lssi", await lane.insist("lssi -l", COMMAND_PATIENCE_MS)).flatMap((row) => {
    const nativeId = row.text("ID");
    const id = systemOfImage(nativeId);
    if (!id) return [];
    const [name, wwnn] = [row.optional("Name") ?? nativeId, row.text("WWNN").toUpperCase()];
    return { id, deviceType: deviceTypeOf(id), name, nativeId, wwnn };
  });
}

const LISTINGS: { format: VolumeFormat; verb: string; size: string; unitBytes: number }[] = [
  { format: "FB", verb: "lsfbvol", size: "cap (blocks)", unitBytes: 512 },
  { format: "CKD", verb: "lsckdvol", size: "cap (cyl)", unitBytes: CYLINDER_BYTES },
];

export async function listVolumes(channel: Channel): Promise<VolumeInfo[]> {
  const volumes: VolumeInfo[] = [];
  for (const { format, verb, size, unitBytes } of LISTINGS) {
    const listing = await channel.list([verb, channel.dev, "-l"], LISTING_PATIENCE_MS);
    await listing.each((row) => {
      // An alias is another address of a CKD volume, and holds no data.
      if (/alias/i.test(row.optional("voltype") ?? "")) return;
      const id = channel.names.volume(row.text("ID"));
      volumes.push({
        id,
        name: row.optional("Name") ?? "",
        uid: null,
        groupId: lssOf(id),
        groupName: null,
        format,
        sizeBytes: Number(row.text(size)) * unitBytes,
        spaceEfficient: /^TSE$/i.test(row.optional("sam") ?? ""),
      });
    });
  }
  return volumes;
}
