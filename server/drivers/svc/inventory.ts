import { containerId, systemId, volumeId } from "@/server/domain/ids";
import type { DeviceType, SystemId } from "@/server/domain/ids";
import type { SystemInfo, SystemTraits, VolumeInfo } from "@/server/domain/storage";
import { isRefusal } from "@/server/drivers/refusals";
import type { Cli } from "./cli";

const PRODUCTS: [RegExp, DeviceType][] = [
  [/unified/i, "STORWIZE-V7000-UNIFIED"],
  [/V7000/i, "STORWIZE-V7000"],
  [/V3700/i, "STORWIZE-V3700"],
  [/V3500/i, "STORWIZE-V3500"],
];

/** These err high: the system still refuses what it cannot take, and is never held below it. */
function limitsOf(type: DeviceType): SystemTraits["limits"] {
  const isSmall = type === "STORWIZE-V3500" || type === "STORWIZE-V3700";
  return {
    mirrors: isSmall ? 4096 : 10_000,
    mirrorGroups: 256,
    flashGroups: isSmall ? 255 : 500,
    flashesPerGroup: 512,
  };
}

/** Code without Metro Mirror and Global Mirror refuses their commands. */
const hasMirrors = (cli: Cli) =>
  cli.list("lsrcconsistgrp").then(
    () => true,
    (error: unknown) => {
      if (isRefusal(error) && !isPassing(error.message)) return false;
      throw error;
    },
  );

/** Too many sessions, or a system that is not stable yet. */
const isPassing = (words: string) => /CMMVC(7017|5786)E/.test(words);

export async function describeSystem(cli: Cli): Promise<SystemInfo> {
  const system = await cli.show("lssystem");
  const product = system.optional("product_name") ?? "";
  const deviceType = PRODUCTS.find(([pattern]) => pattern.test(product))?.[1] ?? "SVC";
  const name = system.text("name");
  const host = system.optional("console_IP")?.replace(/:\d+$/, "").replace(/[[\]]/g, "");
  return {
    id: systemId(deviceType, name),
    deviceType,
    name,
    nativeId: system.text("id"),
    wwnn: "",
    traits: {
      codeLevel: system.optional("code_level")?.split(" ")[0] ?? "",
      mirrors: await hasMirrors(cli),
      hosts: host ? [host] : [],
      limits: limitsOf(deviceType),
    },
  };
}

export async function listVolumes(cli: Cli, system: SystemId): Promise<VolumeInfo[]> {
  return (await cli.list("lsvdisk", { bytes: true }))
    .filter((row) => !row.isOn("RC_change") && !row.isOn("is_snapshot"))
    .map((row) => ({
      id: volumeId(system, row.text("id")),
      name: row.text("name"),
      uid: row.optional("vdisk_UID") ?? null,
      groupId: containerId(system, String(row.number("IO_group_id") ?? 0)),
      groupName: row.optional("IO_group_name") ?? null,
      format: "FB",
      sizeBytes: Number(row.text("capacity")),
      spaceEfficient: false,
    }));
}
