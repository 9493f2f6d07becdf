import { requireNoJob, requireOperational, requireSynchronized } from "@/simulator/xiv/mirrors";
import type { Mirror } from "@/simulator/xiv/model";
import { requireNewName } from "@/simulator/xiv/names";
import { refuse } from "@/simulator/xiv/refusal";
import { DEFAULT_PRIORITY, requireSnapshotRoom, snap } from "@/simulator/xiv/snapshots";
import { startJob } from "@/simulator/xiv/sync-jobs";
import { command, priority, text } from "./command";
import { unitNamed, which } from "./mirror-lookup";

function requireRoom({ local }: Mirror, name: string, prefix: string) {
  const count = local.kind === "group" ? local.volumes.size : 1;
  if (count === 0) refuse("CONS_GROUP_EMPTY", `${local.name} has no volumes`);
  requireNewName(local.array, local.kind === "group" ? "snapGroups" : "volumes", name, prefix);
  requireSnapshotRoom(local, count);
}

export const mirrorCreateSnapshot = command(
  "Takes matching snapshots on both sides of a mirror",
  {
    ...which,
    name: text,
    slave_name: text,
    delete_priority: priority.default(DEFAULT_PRIORITY),
    slave_delete_priority: priority.default(DEFAULT_PRIORITY),
  },
  (context, args) => {
    const master = unitNamed(context, args);
    const slave = requireOperational(context.xiv, master);
    if (master.async) requireNoJob(master);
    else requireSynchronized(master);
    requireRoom(master, args.name, "");
    requireRoom(slave, args.slave_name, "REMOTE_");

    snap(master.local, args.name, args.delete_priority);
    const onSlave = { name: args.slave_name, priority: args.slave_delete_priority };
    if (master.async) startJob(master, slave, onSlave);
    else snap(slave.local, onSlave.name, onSlave.priority);
  },
);
