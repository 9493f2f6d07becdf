/** Asynchronous mirrors: each sync job sends a snapshot of the master, which becomes the replica. */
import { tear } from "@/simulator/data/image";
import { discard, keep } from "./kept-snapshots";
import {
  partsOf,
  recordsOf,
  update,
  type AsyncState,
  type Mirror,
  type SnapshotOrder,
} from "./model";
import { snap } from "./snapshots";
import { store } from "./volumes";

export function updateAsync(unit: Mirror, change: Partial<AsyncState>) {
  for (const { async } of recordsOf(unit)) if (async) Object.assign(async, change);
}

/** Schedules fire on the clock's multiples of their interval. A turn that finds a job is lost. */
export function isJobDue({ schedule: { seconds }, scheduledAt, isJobWanted, job }: AsyncState) {
  if (job) return false;
  if (isJobWanted || seconds === undefined) return isJobWanted;
  const turn = (time: number) => Math.floor(time / 1000 / seconds);
  return turn(Date.now()) !== turn(scheduledAt);
}

export function startJob(master: Mirror, slave: Mirror, snapshot?: SnapshotOrder) {
  const time = Date.now();
  keep(master, "most-recent", time);
  for (const record of recordsOf(master)) {
    if (record.async) record.async.job = { time, leftMib: record.behindMib };
    record.totalMib = record.behindMib;
    record.behindMib = 0;
  }
  if (master.async?.job) master.async.job.snapshot = snapshot;
  updateAsync(master, { isJobWanted: false });
  const changed = partsOf(master).filter(({ totalMib }) => totalMib > 0);
  for (const { remote } of changed) store(remote, tear(remote.image), 0);
  if (changed.length === 0) finishJob(master, slave);
}

export function finishJob(master: Mirror, slave: Mirror) {
  const { time = Date.now(), snapshot } = master.async?.job ?? {};
  for (const { kept, remote } of partsOf(master)) {
    if (kept["most-recent"]) store(remote, kept["most-recent"].image, 0);
  }
  keep(master, "last-replicated", time, ({ kept, local }) => kept["most-recent"] ?? local);
  keep(slave, "last-replicated", time);
  discard(master, "most-recent");
  if (snapshot) snap(slave.local, snapshot.name, snapshot.priority);
  for (const side of [master, slave]) {
    update(side, { firstCopy: "done" });
    updateAsync(side, { job: undefined, replicaTime: time, scheduledAt: Date.now() });
  }
}

/** The slave stays partly copied, and may yet go back to its replica, so all is owed again. */
export function cancelJob(master: Mirror) {
  for (const part of partsOf(master)) {
    const job = part.async?.job;
    if (!job) continue;
    const owedMib = part.firstCopy === "done" ? part.totalMib : job.leftMib;
    part.behindMib = Math.min(part.behindMib + owedMib, part.local.mib);
  }
  updateAsync(master, { job: undefined });
  discard(master, "most-recent");
}
