/** Taking groups apart. What an array cannot remove without its peer is left for later. */
import { strayMirrorLinks } from "@/server/domain/planning/strays";
import { hostFlashes, type Link } from "@/server/domain/session-types/definition";
import type { StepOf } from "@/server/domain/session-types/steps";
import type { Reading } from "@/server/domain/readings";
import { isLost } from "@/server/domain/status/lost";
import { silentSystems } from "@/server/domain/status/survey";
import { listed } from "@/server/domain/words";
import { isRefusal } from "@/server/drivers/refusals";
import { type Work } from "@/server/engine/steps/work";
import { mapped, mappingsOf } from "./flashes";
import { groupName } from "./names";
import { ifAny, mirrorOf, type MirrorSide } from "./sides";

/** Runs `act` on each side that answers, a source first. Gives what a cut-off array refused. */
async function onEachSide(work: Work, link: Link, act: (side: MirrorSide) => Promise<boolean>) {
  const leads = ({ ends, reading }: MirrorSide) =>
    (ends[0] ?? reading?.mirrorGroups.get(groupName(work.session, link)))?.role === "source";
  const { source, target } = mirrorOf(work, link);
  const order =
    leads(target) && !leads(source)
      ? (["target", "source"] as const)
      : (["source", "target"] as const);
  const refusals: string[] = [];
  for (const which of order) {
    const side = mirrorOf(work, link)[which];
    if (!side.reading) continue;
    try {
      if (await act(side)) await work.look();
    } catch (error) {
      const units = [...side.units, ...side.reading.mirrorGroups.values()];
      const isCutOff =
        !work.reading(side.peer) || units.some(({ peer, linked }) => peer === side.peer && !linked);
      if (!isRefusal(error) || !isCutOff || !work.session.isDefined) throw error;
      refusals.push(
        `${side.system} cannot remove its mirrors while it is cut off. ${error.message}`,
      );
    }
  }
  return refusals;
}

/** Deleting a group would disband its snapshot groups, which may be another session's. */
const isSpent = (reading: Reading | null, name: string) =>
  !!reading &&
  (reading.mirrorGroups.has(name) || reading.volumeGroups.has(name)) &&
  ![...reading.mirrorEnds.values()].some(({ group }) => group === name) &&
  !reading.snapshotGroups.some(({ volumeGroup }) => volumeGroup === name);

async function removeMirrors(work: Work, link: Link) {
  const { source, target } = mirrorOf(work, link);
  const names = { atSource: source.group, atTarget: target.group };
  const removed = await onEachSide(work, link, async ({ ends, driver }) => {
    await ifAny(ends, (some) => driver().remove(some));
    return ends.length > 0;
  });
  const dissolved = await onEachSide(work, link, async ({ which, reading, volume, driver }) => {
    const role = which === "atSource" ? link.from : link.to;
    const locked = work.members.sets
      .filter((set) => !isLost(set, role, work.situation.arrays))
      .flatMap((set) => set.volumes[role] ?? [])
      .map(volume)
      .filter(({ id, locked }) => locked && !reading?.mirrorEnds.has(id));
    await ifAny(locked, (volumes) => driver().unlock(volumes));
    const spent = isSpent(reading, names[which]);
    if (spent) await driver().dissolve(names[which]);
    return spent;
  });
  return [...removed, ...dissolved];
}

async function removeMappings(work: Work, link: Link) {
  const { flashes, inGroup, reading, group, driver } = mappingsOf(work, link);
  await ifAny(mapped(flashes), (some) => driver().remove(some));
  const leaving = new Set(flashes);
  if (reading?.flashGroups.has(group) && inGroup.every((one) => leaving.has(one))) {
    await driver().dissolve(group);
  }
}

export async function dismantle(_: StepOf<"dismantle">, work: Work) {
  const { session, runtime, run } = work;
  const route = run.removal?.partial ? session.type.routes[0] : session.route;
  const left: string[] = [];
  for (const link of strayMirrorLinks(session.type, route))
    left.push(...(await removeMirrors(work, link)));
  for (const link of route.phase === "defined" ? hostFlashes(session.type) : [])
    await removeMappings(work, link);

  const silent = silentSystems(work.situation, session.type.roles);
  if (silent.length > 0) left.push(`${listed(silent)} is out of reach, and was left as it is.`);
  if (session.isDefined) runtime.leftovers = left.length > 0;
  work.notes.push(...new Set(left));
}

export async function leaveKeptGroups(_: StepOf<"leave-kept-groups">, work: Work) {
  const { type } = work.session;
  work.need(...type.roles);
  for (const link of strayMirrorLinks(type, type.routes[0])) {
    await onEachSide(work, link, async ({ ends, driver }) => {
      const grouped = ends.filter(({ group }) => group !== null);
      await ifAny(grouped, (some) => driver().leave(some));
      return grouped.length > 0;
    });
  }
  for (const link of hostFlashes(type)) {
    const { flashes, driver } = mappingsOf(work, link);
    await ifAny(
      mapped(flashes).filter(({ group }) => group !== null),
      (some) => driver().leave(some),
    );
  }
}
