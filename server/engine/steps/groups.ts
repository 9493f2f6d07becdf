/** Starting and stopping a Global Mirror master. */
import { isDeepStrictEqual } from "node:util";
import { systemOf } from "@/server/domain/ids";
import { ROLES, type Role } from "@/server/domain/roles";
import type { JournalLeg } from "@/server/domain/session-types/definition";
import { tuningOf } from "@/server/domain/session-types/options";
import type { StepOf } from "@/server/domain/session-types/steps";
import type { Group } from "@/server/domain/status/runtime";
import { masterOf, silentSystems } from "@/server/domain/status/survey";
import { isRefusal } from "@/server/drivers/refusals";
import { joinGroup, leaveGroup, subordinatesOf } from "./group-members";
import { journalsOf, settleLeftovers } from "./journals";
import { ensurePath } from "./paths";
import { type Work } from "./work";

/** A pause waits for the group that is forming, and that for its drain time at most. */
const PAUSE_MARGIN_MS = 10_000;

const masterDriver = (work: Work, { master }: Group) => work.driver(systemOf(master)).groups;

/** A subordinate that has lost its master keeps the session until it is told itself. */
async function endOrphans({ subordinates, number }: Group, work: Work) {
  for (const lss of subordinates.filter((one) => work.reading(systemOf(one)))) {
    const { groups } = work.driver(systemOf(lss));
    const alone = { master: lss, number, subordinates: [] };
    if ((await groups.master(alone))?.state === "failed") await groups.end(alone, true);
  }
}

async function endMaster(role: Role, work: Work) {
  const group = work.runtime.groups[role];
  if (!group) return;
  if (masterOf(work.situation, role)) {
    const groups = masterDriver(work, group);
    await groups.end(group, false).catch((error: unknown) => {
      if (!isRefusal(error)) throw error;
      return groups.end(group, true);
    });
    await work.look();
  }
  await endOrphans(group, work);
}

async function pauseMaster(role: Role, work: Work) {
  const group = work.runtime.groups[role];
  const master = () => masterOf(work.situation, role);
  const { state, tuning } = master() ?? {};
  if (!group || !tuning || state === "paused" || state === "failed") return;
  if (state === "running") await masterDriver(work, group).pause(group);
  const isStill = () => master()?.state !== "running" && master()?.state !== "pausing";
  if (await work.waitUpTo(tuning.drainSeconds * 1000 + PAUSE_MARGIN_MS, isStill)) return;
  await endMaster(role, work);
}

async function recordStopped({ from, journal }: JournalLeg, work: Work) {
  const known = work.runtime.evidence[journal];
  if (masterOf(work.situation, from) === undefined) {
    work.notes.push(`The Global Mirror master at ${from} is out of reach, and was left as it is.`);
  } else if (known?.kind === "journal" && known.forming) {
    await work.setEvidence(journal, { ...known, forming: false });
  }
}

export async function pauseGroups({ leg }: StepOf<"pause-groups">, work: Work) {
  await pauseMaster(leg.from, work);
  await recordStopped(leg, work);
}

export async function endGroups({ leg }: StepOf<"end-groups">, work: Work) {
  await endMaster(leg.from, work);
  await recordStopped(leg, work);
}

export async function startGroups({ leg }: StepOf<"start-groups">, work: Work) {
  work.need(leg.from, leg.to);
  const group = await joinGroup(leg, work);
  const master = () => masterOf(work.situation, leg.from);
  const tuning = tuningOf(work.session.options, leg);
  const subordinates = subordinatesOf(work, leg.from, group.master);

  // Tuning changes only through a pause, and the set of arrays only through a new start.
  const sameArrays = isDeepStrictEqual(
    subordinates.map(systemOf),
    group.subordinates.map(systemOf),
  );
  if (!sameArrays || !master() || master()?.state === "failed") {
    await endMaster(leg.from, work);
    await settleLeftovers(leg, work);
  } else if (master()?.state === "pausing" || !isDeepStrictEqual(tuning, group.tuning)) {
    await pauseMaster(leg.from, work);
  }
  work.need(leg.from, leg.to);
  if (master()?.state === "running") return;

  if (!master()) group.subordinates = subordinates;
  group.tuning = tuning;
  for (const target of group.subordinates) await ensurePath(work, { source: group.master, target });
  const known = work.runtime.evidence[leg.journal];
  if (known?.kind === "journal") {
    const sequence = journalsOf(leg, work).committed ?? known.sequence;
    await work.setEvidence(leg.journal, { ...known, sequence, awaited: 1, forming: true });
  }
  await masterDriver(work, group)[master() ? "resume" : "start"](group, tuning);
}

/** Removes all of a Global Mirror session that is in reach. The rest is remembered for later. */
export async function disband(role: Role, work: Work) {
  const group = work.runtime.groups[role];
  if (!group) return;
  await endMaster(role, work);
  await leaveGroup(role, group, work, []);
  if (silentSystems(work.situation, [role]).length > 0) return;
  Reflect.deleteProperty(work.runtime.groups, role);
}

export async function leaveGroups(_: StepOf<"leave-groups">, work: Work) {
  for (const role of ROLES) {
    const group = work.runtime.groups[role];
    if (!group) continue;
    if (!work.run.removal?.partial) await disband(role, work);
    else await leaveGroup(role, group, work, [group.master, ...group.subordinates]);
  }
}
