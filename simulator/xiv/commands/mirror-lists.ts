import { syncStateOf } from "@/simulator/xiv/mirrors";
import { isConnected, partsOf, peerOf, type Mirror, type Xiv } from "@/simulator/xiv/model";
import { leftMibOf } from "@/simulator/xiv/replication";
import { command, word, type Context } from "./command";
import { duration, localTime } from "./formats";
import { targetName } from "./inventory";
import { isToTarget, localOf, which, type Which } from "./mirror-lookup";

const OBJECTS = { volume: "Volume", group: "CG" };

function selected(context: Context, args: Which): Mirror[] {
  const isAll = args.vol === undefined && args.cg === undefined;
  const mirrors = isAll ? [...context.array.mirrors] : [localOf(context, args).mirror ?? []].flat();
  return mirrors.filter((mirror) => isToTarget(context, mirror, args));
}

function progressOf(mirror: Mirror) {
  let [left, total] = [0, 0];
  for (const part of partsOf(mirror)) {
    left += leftMibOf(part);
    total += part.firstCopy === "done" && part.flow === "copying" ? part.totalMib : part.local.mib;
  }
  const percent = left === 0 ? 100 : Math.max(0, Math.floor(100 * (1 - left / (total || left))));
  return { sync_progress: percent, size_to_synchronize: Math.ceil(left) };
}

function mirrorRow(xiv: Xiv, mirror: Mirror) {
  const { local, remote, async, role } = mirror;
  const connected = isConnected(xiv, mirror);
  const peer = peerOf(mirror);
  // Only the master knows what is left to send.
  const master = role === "Master" ? mirror : connected && peer?.role === "Master" && peer;
  return {
    id: mirror.id,
    local_peer_name: local.name,
    remote_peer_name: remote.name,
    target_name: targetName(remote.array),
    mirror_object: OBJECTS[mirror.kind],
    sync_type: async ? "async_interval" : "sync_best_effort",
    current_role: role,
    designation: mirror.designation,
    active: mirror.isActive,
    connected,
    operational: mirror.isActive && connected,
    sync_state: syncStateOf(mirror),
    mirror_error: mirror.error,
    ...(master ? progressOf(master) : { sync_progress: undefined, size_to_synchronize: undefined }),
    schedule_name: async?.schedule.name,
    specified_rpo: async && duration(async.rpoSeconds),
    remote_rpo: peer?.async && duration(peer.async.rpoSeconds),
    last_replicated_snapshot_time: localTime(local.array, async?.replicaTime),
  };
}

export const MIRROR_LIST_COMMANDS = {
  mirror_list: command(
    "Lists mirrors",
    { ...which, scope: word("Volume", "CG").optional() },
    (context, { scope, ...args }) => ({
      tag: "mirror",
      rows: selected(context, args)
        .filter(({ kind }) => scope === undefined || scope === OBJECTS[kind])
        .map((mirror) => mirrorRow(context.xiv, mirror)),
    }),
  ),

  sync_job_list: command("Lists the running sync jobs", which, (context, args) => ({
    tag: "sync_job",
    rows: selected(context, args)
      .filter(({ async }) => async?.job)
      .map((mirror) => ({
        job_object: OBJECTS[mirror.kind],
        mirror_local_peer_name: mirror.local.name,
        job_state: "active",
        job_type: mirror.firstCopy === "done" ? "scheduled" : "initialization",
        created_at: localTime(context.array, mirror.async?.job?.time),
      })),
  })),
};
