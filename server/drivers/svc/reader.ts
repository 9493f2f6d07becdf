/** One poll of a system's copy services. */
import { volumeId, type SystemId } from "@/server/domain/ids";
import type { FlashMapping, MirrorEnd, MirrorUnit } from "@/server/domain/kept-groups";
import { mirrorFaults } from "@/server/domain/messages/drivers";
import { blankReading, TRACK_BYTES, type Flash, type Reading } from "@/server/domain/readings";
import type { SystemInfo } from "@/server/domain/storage";
import type { Directory } from "@/server/drivers/contract";
import { peerWith } from "@/server/drivers/directory";
import type { Fields } from "@/server/drivers/fields";
import { requireSameSystem } from "@/server/drivers/kept-connection";
import { momentOf, zoneNamed, type Zone } from "@/server/drivers/local-time";
import type { Cli } from "./cli";
import { listVolumes } from "./inventory";

type Side = "master" | "aux";
const OTHER = { master: "aux", aux: "master" } as const;

/** Without a `role`, the primary is the source. */
type Meaning = Pick<MirrorUnit, "flow" | "consistent" | "canOpen"> & { role?: MirrorUnit["role"] };

const STATES: Record<string, Meaning> = {
  inconsistent_stopped: { flow: "stopped", consistent: false, canOpen: false },
  inconsistent_copying: { flow: "catching-up", consistent: false, canOpen: false },
  consistent_synchronized: { flow: "current", consistent: true, canOpen: true },
  consistent_copying: { flow: "current", consistent: true, canOpen: true },
  consistent_stopped: { flow: "stopped", consistent: true, canOpen: true },
  idling: { flow: "stopped", consistent: false, canOpen: true, role: "source" },
  idling_disconnected: { flow: "stopped", consistent: null, canOpen: true, role: "source" },
  consistent_disconnected: { flow: "stopped", consistent: true, canOpen: true, role: "target" },
  inconsistent_disconnected: { flow: "stopped", consistent: false, canOpen: false, role: "target" },
  empty: { flow: "stopped", consistent: null, canOpen: false },
};
/** A state that is not listed proves nothing. */
const UNKNOWN: Meaning = { flow: "stopped", consistent: null, canOpen: true };

const STAGES: Record<string, FlashMapping["stage"]> = {
  preparing: "preparing",
  prepared: "prepared",
  copying: "copying",
  stopping: "stopping",
};

interface Context {
  system: SystemInfo;
  zone: Zone | null;
  peerOf(nativeId: string): SystemId | null;
}

/** Both, for a copy within the system. */
const sidesHere = (row: Fields, { system }: Context) =>
  (["master", "aux"] as const).filter(
    (side) => row.optional(`${side}_cluster_id`) === system.nativeId,
  );

function faultOf(row: Fields, state: string): string | null {
  if (!(state in STATES)) return mirrorFaults.strangeState(state);
  if (state.endsWith("disconnected")) return mirrorFaults.noLink;
  const status = row.optional("status") ?? "online";
  return status === "online" ? null : mirrorFaults.reported(status);
}

function unitFrom(row: Fields, side: Side, scope: MirrorUnit["scope"], context: Context) {
  const state = row.text("state").toLowerCase();
  const { role, ...meaning } = STATES[state] ?? UNKNOWN;
  const primary = row.optional("primary") ?? "master";
  return {
    ...meaning,
    scope,
    name: row.text("name"),
    peer: context.peerOf(row.optional(`${OTHER[side]}_cluster_id`) ?? ""),
    role: role ?? (primary === side ? "source" : "target"),
    madeHere: side === "master",
    takesNewPairs: side === "master",
    synchronous: !/global/i.test(row.optional("copy_type") ?? ""),
    linked: !state.endsWith("disconnected"),
    imageAt: momentOf(row.optional("freeze_time"), context.zone),
    fault: faultOf(row, state),
    pace: null,
  } satisfies MirrorUnit;
}

function endFrom(row: Fields, side: Side, context: Context): MirrorEnd {
  const unit = unitFrom(row, side, "pair", context);
  const peerNumber = row.optional(`${OTHER[side]}_vdisk_id`);
  return {
    ...unit,
    volume: volumeId(context.system.id, row.text(`${side}_vdisk_id`)),
    peerVolume: unit.peer && peerNumber ? volumeId(unit.peer, peerNumber) : null,
    peerName: row.optional(`${OTHER[side]}_vdisk_name`) ?? "",
    group: row.optional("consistency_group_name") ?? null,
    progress: unit.flow === "catching-up" ? (row.number("progress") ?? 0) : null,
  };
}

/** A new mapping is idle_or_copied too, so only its progress proves a copy. */
function stageOf(row: Fields): FlashMapping["stage"] {
  const status = row.text("status").toLowerCase();
  if (status === "idle_or_copied") return row.number("progress") === 100 ? "copied" : "unused";
  return STAGES[status] ?? "stopped";
}

function flashFrom(row: Fields, { system, zone }: Context, { volumes }: Reading): Flash {
  const target = volumeId(system.id, row.text("target_vdisk_id"));
  const [stage, rate] = [stageOf(row), row.number("copy_rate") ?? 0];
  const tracks = (volumes?.get(target)?.sizeBytes ?? 0) / TRACK_BYTES;
  const tracksLeft = Math.ceil(tracks * (1 - (row.number("progress") ?? 0) / 100));
  return {
    source: volumeId(system.id, row.text("source_vdisk_id")),
    target,
    sequence: (momentOf(row.optional("start_time"), zone ?? (() => 0)) ?? 0) / 1000,
    revertible: false,
    recording: row.isOn("incremental"),
    backgroundCopy: rate > 0 || stage === "copied",
    outOfSyncTracks: stage === "copying" ? Math.max(tracksLeft, 1) : 0,
    valid: stage !== "stopped" && stage !== "stopping",
    holdMs: null,
    mapping: { name: row.text("name"), group: row.optional("group_name") ?? null, stage, rate },
  };
}

const isAtRest = ({ mapping }: Flash) => mapping?.stage === "unused" || mapping?.stage === "copied";

export async function readArray(cli: Cli, system: SystemInfo, directory: Directory) {
  const about = await cli.show("lssystem");
  requireSameSystem(system, about.text("id"));
  const context: Context = {
    system,
    zone: zoneNamed(about.optional("time_zone")?.replace(/^\d+\s+/, "") ?? ""),
    peerOf: (nativeId) => peerWith(directory, "svc", nativeId),
  };
  const reading = blankReading(Date.now());

  if (system.traits?.mirrors !== false) {
    for (const row of await cli.list("lsrcrelationship")) {
      for (const side of sidesHere(row, context)) {
        const end = endFrom(row, side, context);
        reading.mirrorEnds.set(end.volume, end);
      }
    }
    for (const row of await cli.list("lsrcconsistgrp")) {
      const [side = "master"] = sidesHere(row, context);
      reading.mirrorGroups.set(row.text("name"), unitFrom(row, side, "group", context));
    }
  }

  const volumes = await listVolumes(cli, system.id);
  reading.volumes = new Map(
    volumes.map((volume) => [volume.id, { ...volume, volumeGroup: null, locked: false }]),
  );
  for (const row of await cli.list("lsfcmap")) {
    if (row.isOn("rc_controlled")) continue;
    const flash = flashFrom(row, context, reading);
    // A volume can be the target of several mappings, of which only one is in use at a time.
    if (!reading.flashes.has(flash.target) || !isAtRest(flash))
      reading.flashes.set(flash.target, flash);
  }
  reading.flashGroups = new Set((await cli.byName("lsfcconsistgrp")).keys());
  return reading;
}
