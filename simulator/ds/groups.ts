/** How a Global Mirror master forms a consistency group: fix it, drain it, flash it, commit it. */
import { isFailed } from "@/simulator/system";
import { commit, flashRevertibly, revert } from "./flash";
import { clockOf } from "./inventory";
import type { Ds, GmSession, Group, GroupMember, Lss, Master, Volume } from "./model";
import { isAccepted, isUsable, pause } from "./records";
import { raiseForMaster } from "./traps";

/** "Continuous" still rests between groups, so that a large session leaves time for commands. */
const MIN_INTERVAL_MS = 1000;

interface Problem {
  lss: Lss;
  reason: string;
}

/** The sessions with the master's number, on its own array and its subordinates. */
function sessionsOf({ lss, session, subordinates }: Master): GmSession[] {
  const arrays = new Set([lss.array, ...subordinates.map(({ to }) => to.array)]);
  return [...arrays]
    .flatMap((array) => [...array.lsss.values()])
    .flatMap((member) => (member.session?.number === session ? [member.session] : []));
}

export function formGroups(ds: Ds) {
  for (const master of ds.masters) {
    const { lss, forming } = master;
    if (isFailed(lss.system)) {
      if (forming) fail(ds, master, { lss, reason: "Master Lost Power" });
    } else if (forming) {
      // Half the volumes at a time, so that a fault can land in any row of the recovery table.
      advance(ds, master, forming, Math.ceil(forming.members.length / 2));
    } else if (master.state === "Running" && Date.now() >= master.nextGroupAt) {
      beginGroup(ds, master);
    }
  }
}

export function beginGroup(ds: Ds, master: Master) {
  const members = controlProblem(ds, master) ?? gather(ds, master);
  if (!Array.isArray(members)) {
    fail(ds, master, members);
    return;
  }
  settleInterrupted(ds, master);
  const stuck = members.find(({ journal }) => journal.previous);
  if (stuck) {
    fail(ds, master, { lss: stuck.pair.volume.lss, reason: "FlashCopy Is Revertible" });
    return;
  }
  for (const { pair } of members) pair.drain = { image: pair.volume.image, left: pair.outOfSync };
  ds.lastSequence = Math.max(ds.lastSequence + 1, Math.floor(clockOf(master.lss.array) / 1000));
  const sequence = ds.lastSequence;
  master.forming = { members, fixedAt: Date.now(), sequence, steps: 0, mayStall: false };
}

/** The volumes of the next group. One on its first pass is left out, once others have joined. */
function gather(ds: Ds, master: Master): GroupMember[] | Problem {
  const volumes = sessionsOf(master).flatMap(({ members }) => [...members]);
  const hasActive = volumes.some(([, status]) => status === "Active");
  const members: GroupMember[] = [];
  for (const [volume, status] of volumes) {
    const { lss } = volume;
    const pair = globalCopyOf(volume);
    if (!pair) return { lss, reason: "Session or Session Members Not in Correct State" };
    if (status === "Join Pending" && pair.firstPassLeft !== undefined) {
      if (hasActive) continue;
      return { lss, reason: "First Pass Not Complete" };
    }
    const recording = pair.peer.flashes.filter(({ record }) => record);
    const journal = recording.find(({ inhibitTarget }) => inhibitTarget) ?? recording[0];
    if (!journal) return { lss, reason: "FlashCopy Relationship Missing" };
    members.push({ pair, journal });
  }
  if (members.length === 0) return { lss: master.lss, reason: "Session Has No Volumes" };
  return memberProblem(ds, members) ?? members;
}

export function globalCopyOf({ primaries }: Volume) {
  const pairs = primaries.filter(({ options }) => options.type === "gcp");
  return pairs.find(({ isFailedOver }) => !isFailedOver) ?? pairs[0];
}

function controlProblem(ds: Ds, master: Master): Problem | undefined {
  const lost = master.subordinates.find(
    ({ from, to }) =>
      !isUsable(ds, from.paths.get(to)) || to.array.subordinateTo.get(master.session) !== master,
  );
  return lost && { lss: lost.to, reason: "Communication With Subordinate Failed" };
}

function memberProblem(ds: Ds, members: GroupMember[]): Problem | undefined {
  const broken = members.find(
    ({ pair, journal }) =>
      pair.state !== "Copy Pending" ||
      !pair.path.pairs.has(pair) ||
      !isUsable(ds, pair.path) ||
      !isAccepted(pair) ||
      journal.target.flashedFrom !== journal,
  );
  const reason = "Session or Session Members Not in Correct State";
  return broken && { lss: broken.pair.volume.lss, reason };
}

/** A pair that was suspended and resumed between two ticks has lost its part of the group. */
function drainProblem({ members }: Group): Problem | undefined {
  const broken = members.find(({ pair }) => !pair.drain);
  return broken && { lss: broken.pair.volume.lss, reason: "Global Copy Was Interrupted" };
}

export const isStalled = (ds: Ds, { mayStall, steps }: Group) =>
  mayStall && steps >= (ds.world.faults.journalSteps ?? Infinity);

export function advance(ds: Ds, master: Master, group: Group, maxSteps: number) {
  const { members } = group;
  const problem = controlProblem(ds, master) ?? memberProblem(ds, members) ?? drainProblem(group);
  if (problem) {
    fail(ds, master, problem);
    return;
  }
  const draining = members.find(({ pair }) => pair.drain?.left !== 0);
  if (draining) {
    if (Date.now() - group.fixedAt > master.tuning.drainSeconds * 1000) {
      fail(ds, master, { lss: draining.pair.volume.lss, reason: "Max Drain Time Exceeded" });
    }
    return;
  }

  if (group.steps === 0) group.mayStall = ds.world.faults.journalSteps !== undefined;
  for (let done = 0; done < maxSteps && group.steps < 2 * members.length; done++) {
    const member = members[group.steps % members.length];
    if (!member || isStalled(ds, group)) return;
    if (group.steps < members.length) flashRevertibly(ds, member.journal, group.sequence);
    else commit(member.journal);
    group.steps++;
  }
  if (group.steps === 2 * members.length && !isStalled(ds, group)) succeed(ds, master, group);
}

function succeed(ds: Ds, master: Master, { members, fixedAt, sequence }: Group) {
  if (master.successes === 0) raiseForMaster(ds, master, 210);
  else if (master.failuresSinceSuccess > 0) raiseForMaster(ds, master, 213);
  master.successes++;
  master.failuresSinceSuccess = 0;
  master.lastGroup = { fixedAt, sequence };
  for (const { pair } of members) {
    const statuses = pair.volume.lss.session?.members;
    if (statuses?.get(pair.volume) === "Join Pending") statuses.set(pair.volume, "Active");
    if (master.pauseWithSecondary) pause(ds, pair);
  }
  endGroup(master, master.tuning.intervalSeconds * 1000);
}

/** Journal steps stop where they are: it is for recovery, or the next group, to settle them. */
function fail(ds: Ds, master: Master, problem: Problem) {
  const { forming } = master;
  const phase = forming ? (forming.steps > 0 ? "FlashCopy" : "Drain") : "Start Increment";
  if (forming && forming.steps > 0) master.interrupted = forming;
  master.previousFailure = master.lastFailure;
  master.lastFailure = { ...problem, phase: `${phase} in Progress` };
  master.firstFailure ??= master.lastFailure;
  master.failures++;
  if (master.failuresSinceSuccess++ === 0) raiseForMaster(ds, master, 212);
  endGroup(master, 0);
}

export function endGroup(master: Master, restMs: number) {
  for (const { pair } of master.forming?.members ?? []) {
    pair.drain = undefined;
    const statuses = pair.volume.lss.session?.members;
    if (statuses?.get(pair.volume) === "Remove Pending") statuses.delete(pair.volume);
  }
  master.forming = undefined;
  master.pauseWithSecondary = false;
  master.nextGroupAt = Date.now() + Math.max(restMs, MIN_INTERVAL_MS);
  if (master.state === "Pause in Progress") master.state = "Paused";
}

function settleInterrupted(ds: Ds, master: Master) {
  const group = master.interrupted;
  if (!group) return;
  master.interrupted = undefined;
  for (const { journal } of group.members) {
    if (journal.sequence !== group.sequence) continue;
    if (group.steps > group.members.length) commit(journal);
    else revert(ds, journal);
  }
}
