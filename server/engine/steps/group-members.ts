/** Which volumes belong to a Global Mirror session on the arrays, and which LSS is its master. */
import { lssOf, systemOf, type LssId, type VolumeId } from "@/server/domain/ids";
import type { GroupMembers } from "@/server/domain/readings";
import { remembered } from "@/server/domain/remembered";
import type { Role } from "@/server/domain/roles";
import type { JournalLeg } from "@/server/domain/session-types/definition";
import type { Group } from "@/server/domain/status/runtime";
import { everyOne, StepFailure, type Work } from "./work";

const HIGHEST_NUMBER = 0xff;
const LEAVE_PATIENCE_MS = 120_000;

function listsOf(work: Work, role: Role): GroupMembers[] {
  const master = work.runtime.groups[role]?.master;
  const systems = new Set([...work.members.systems(role), ...(master ? [systemOf(master)] : [])]);
  return [...systems].flatMap((system) => work.reading(system)?.members ?? []);
}

/** Each other array joins through one of its LSSs. */
export function subordinatesOf(work: Work, role: Role, master: LssId): LssId[] {
  const lsss = work.members.volumes(role).map(lssOf);
  const others = work.members.systems(role).filter((system) => system !== systemOf(master));
  return others.flatMap((system) => lsss.find((lss) => systemOf(lss) === system) ?? []);
}

/** Takes over a Global Mirror session that already holds these volumes, and only these. */
export async function adoptGroup({ from }: JournalLeg, work: Work) {
  if (work.runtime.groups[from]) return;
  const isOurs = (volume: VolumeId) => work.session.roleOf(volume) === from;
  const lists = listsOf(work, from);
  const number = lists.find(({ volumes }) => [...volumes.keys()].some(isOurs))?.number;
  const [first, ...rest] = lists.filter((list) => list.number === number);
  if (!first) return;
  const stranger = [first, ...rest]
    .flatMap(({ volumes }) => [...volumes.keys()])
    .find((id) => !isOurs(id));
  if (stranger) {
    throw new StepFailure(
      `These volumes are in a Global Mirror session on the array with ${stranger}, which is not in this session.`,
    );
  }
  let group: Group = { master: first.lss, number: first.number, subordinates: [], tuning: null };
  for (const { lss } of [first, ...rest]) {
    const found = await work.driver(systemOf(lss)).groups.master({ ...group, master: lss });
    if (!found) continue;
    group = { ...group, master: lss, tuning: found.tuning };
    break;
  }
  work.runtime.groups[from] = { ...group, subordinates: subordinatesOf(work, from, group.master) };
  await work.save();
  await work.look();
}

function newGroup(work: Work, role: Role): Group {
  const recorded = work.parts.sessions
    .all()
    .flatMap(({ runtime }) => Object.values(runtime.groups));
  const systems = work.members.systems(role);
  const taken = new Set(
    [
      ...listsOf(work, role),
      ...recorded.filter(({ master, subordinates }) =>
        [master, ...subordinates].some((lss) => systems.includes(systemOf(lss))),
      ),
    ].map(({ number }) => number),
  );
  const number = Array.from({ length: HIGHEST_NUMBER }, (_, index) => index + 1).find(
    (one) => !taken.has(one),
  );
  const [master] = work.members.volumes(role).map(lssOf);
  if (!number || !master) throw new StepFailure("The array has no free Global Mirror session.");
  return { master, number, subordinates: subordinatesOf(work, role, master), tuning: null };
}

export async function joinGroup({ from }: JournalLeg, work: Work): Promise<Group> {
  const group = (work.runtime.groups[from] ??= newGroup(work, from));
  await work.save();
  const wanted = new Map<LssId, VolumeId[]>([[group.master, []]]);
  for (const volume of work.members.volumes(from)) {
    remembered(wanted, lssOf(volume), () => []).push(volume);
  }
  const lists = listsOf(work, from).filter(({ number }) => number === group.number);
  await everyOne(wanted, async ([lss, volumes]) => {
    const list = lists.find((one) => one.lss === lss);
    const absent = volumes.filter((volume) => !list?.volumes.has(volume));
    const { groups } = work.driver(systemOf(lss));
    if (!list) await groups.open(lss, group.number);
    if (absent.length > 0) await groups.change("add", lss, group.number, absent);
  });
  return group;
}

/** Takes the work's volumes out, and closes each LSS that is left empty, but for those in `keep`. */
export async function leaveGroup(role: Role, group: Group, work: Work, keep: LssId[]) {
  const leaving = new Set(work.members.volumes(role));
  const lists = () => listsOf(work, role).filter(({ number }) => number === group.number);
  const oursIn = ({ volumes }: GroupMembers) => [...volumes].filter(([id]) => leaving.has(id));

  await everyOne(lists(), async (list) => {
    const volumes = oursIn(list).flatMap(([id, standing]) => (standing === "leaving" ? [] : id));
    if (volumes.length === 0) return;
    await work.driver(systemOf(list.lss)).groups.change("remove", list.lss, group.number, volumes);
  });
  // A volume stays until the group that is forming has ended.
  const gone = () => lists().every((list) => oursIn(list).length === 0);
  if (!(await work.waitUpTo(LEAVE_PATIENCE_MS, gone))) {
    throw new StepFailure("The array has not let the volumes leave Global Mirror.");
  }
  await everyOne(
    lists().filter(({ lss, volumes }) => volumes.size === 0 && !keep.includes(lss)),
    ({ lss }) => work.driver(systemOf(lss)).groups.close(lss, group.number),
  );
}
