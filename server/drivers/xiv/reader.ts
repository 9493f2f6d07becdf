/** One poll of a system's copy services. */
import { volumeId, type SystemId } from "@/server/domain/ids";
import type { MirrorUnit, SnapshotGroup, VolumeState } from "@/server/domain/kept-groups";
import { blankReading, type Reading } from "@/server/domain/readings";
import type { SystemInfo } from "@/server/domain/storage";
import type { Directory } from "@/server/drivers/contract";
import { peerWith } from "@/server/drivers/directory";
import type { Fields } from "@/server/drivers/fields";
import { requireSameSystem } from "@/server/drivers/kept-connection";
import { momentOf, zoneNamed, type Zone } from "@/server/drivers/local-time";
import {
  isMirrorSnapshot,
  listVolumes,
  masterOf,
  numberIn,
  settingsFrom,
  sizeOf,
} from "./inventory";
import { scopeOf, standingOf } from "./mirror-rows";
import { intervalOf, secondsIn } from "./schedules";
import type { Xcli } from "./xcli";

const ZONE_STEP_MS = 15 * 60_000;

interface Context {
  system: SystemId;
  zone: Zone | null;
  /** By name. */
  volumes: Map<string, VolumeState>;
}

/** By its name, or else by how far the array's clock is from ours. */
function zoneOf(clock: Fields | undefined): Zone | null {
  if (!clock) return null;
  const named = zoneNamed(clock.optional("timezone") ?? "");
  if (named) return named;
  const wall = momentOf(`${clock.optional("date") ?? ""} ${clock.optional("time") ?? ""}`, () => 0);
  if (wall === null) return null;
  const offset = Math.round((wall - Date.now()) / ZONE_STEP_MS) * ZONE_STEP_MS;
  return () => offset;
}

/** False if a volume was made or renamed since they were listed, so that its mirror is left out. */
async function readMirrors(xcli: Xcli, reading: Reading, context: Context, directory: Directory) {
  const rows = await xcli.list("mirror_list");
  const targets = await xcli.byName("target_list");
  const schedules = await xcli.byName("schedule_list");

  function unitFrom(row: Fields): MirrorUnit {
    const standing = standingOf(row);
    const target = targets.get(row.optional("target_name") ?? "");
    const pace = {
      rpoSeconds: secondsIn(row.optional("specified_rpo")) ?? 0,
      intervalSeconds: intervalOf(schedules.get(row.optional("schedule_name") ?? "")),
    };
    return {
      ...standing,
      peer: peerWith(directory, "xiv", target?.optional("system_id") ?? ""),
      imageAt: momentOf(row.optional("last_replicated_snapshot_time"), context.zone),
      pace: standing.synchronous ? null : pace,
    };
  }

  for (const row of rows.filter((one) => scopeOf(one) === "group")) {
    reading.mirrorGroups.set(row.text("local_peer_name"), unitFrom(row));
  }
  for (const row of rows.filter((one) => scopeOf(one) === "pair")) {
    const unit = unitFrom(row);
    const volume = context.volumes.get(unit.name);
    if (!volume) continue;
    reading.mirrorEnds.set(volume.id, {
      ...unit,
      volume: volume.id,
      peerVolume: null,
      peerName: row.optional("remote_peer_name") ?? "",
      group: reading.mirrorGroups.has(volume.volumeGroup ?? "") ? volume.volumeGroup : null,
      progress: unit.flow === "catching-up" ? (row.number("sync_progress") ?? 0) : null,
    });
  }
  return rows.every(
    (row) => scopeOf(row) === "group" || context.volumes.has(row.text("local_peer_name")),
  );
}

function snapshotGroupsFrom(rows: Fields[], snapshots: Fields[], context: Context) {
  const groups = new Map<string, SnapshotGroup>();
  for (const row of rows) {
    const name = row.text("name");
    if (isMirrorSnapshot(row)) continue;
    groups.set(name, {
      id: row.optional("id") ?? name,
      name,
      volumeGroup: row.optional("cg") ?? "",
      takenAt: momentOf(row.optional("snapshot_time"), context.zone),
      priority: row.number("delete_priority") ?? 1,
      locked: row.isOn("locked"),
      modified: row.isOn("modified"),
      snapshots: [],
    });
  }
  for (const row of snapshots) {
    const of = context.volumes.get(masterOf(row) ?? "")?.id;
    const id = volumeId(context.system, numberIn(row));
    const group = groups.get(row.optional("sg_name") ?? "");
    if (of) group?.snapshots.push({ id, name: row.text("name"), of, sizeBytes: sizeOf(row) });
  }
  return [...groups.values()];
}

async function readOnce(xcli: Xcli, system: SystemInfo, directory: Directory) {
  requireSameSystem(system, settingsFrom(await xcli.list("config_get")).text("system_id"));
  const zone = zoneOf((await xcli.list("time_list"))[0]);
  const reading = blankReading(Date.now());
  const { volumes, snapshots } = await listVolumes(xcli, system.id);
  const context = {
    system: system.id,
    zone,
    volumes: new Map(volumes.map((volume) => [volume.name, volume])),
  };
  reading.volumes = new Map(volumes.map((volume) => [volume.id, volume]));
  const isWhole = await readMirrors(xcli, reading, context, directory);
  reading.volumeGroups = new Set((await xcli.byName("cg_list")).keys());
  reading.snapshotGroups = snapshotGroupsFrom(
    await xcli.list("snap_group_list"),
    snapshots,
    context,
  );
  return { reading, isWhole };
}

/** Listings are joined by name, and a rename between two of them must not look like a loss. */
export async function readArray(xcli: Xcli, system: SystemInfo, directory: Directory) {
  const first = await readOnce(xcli, system, directory);
  return (first.isWhole ? first : await readOnce(xcli, system, directory)).reading;
}
