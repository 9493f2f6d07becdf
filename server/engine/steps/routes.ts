/** Moving a session to another route, and clearing away what that route has no use for. */
import { routeNamed } from "@/server/domain/planning/plan";
import { straysOf } from "@/server/domain/planning/strays";
import { ROLES, type Role } from "@/server/domain/roles";
import { copyOf, hostFlashes } from "@/server/domain/session-types/definition";
import type { StepOf } from "@/server/domain/session-types/steps";
import { isArmed, newRuntime } from "@/server/domain/status/runtime";
import { silentSystems } from "@/server/domain/status/survey";
import { listed } from "@/server/domain/words";
import { removeFlashes } from "./flashes";
import { disband } from "./groups";
import { atBothEnds } from "./pairs";
import { everyOne, type Work } from "./work";

export async function enter({ route: id }: StepOf<"enter">, work: Work) {
  const { runtime, session, run } = work;
  const [before, route] = [session.route, routeNamed(session.type, id)];
  const startedBy = run.command.startsWith("Start") ? run.command : `Start ${route.direction}`;
  runtime.startedBy = route.phase === "copying" ? startedBy : null;
  if (route.phase !== "available") {
    const { swap } = runtime;
    swap.disabledBecause = null;
    swap.last &&= { ...swap.last, leftBehind: [], partitioned: [] };
  }
  if (route === before) return;

  const practice = hostFlashes(session.type).map(({ to }) => to);
  const kept: Role[] = [
    ...route.copies,
    ...[route.recovered ?? [], route.legs].flat().map(copyOf),
    ...(route.phase === "defined" ? [] : practice.filter((role) => role !== route.host)),
  ];
  for (const role of ROLES) {
    const [was, is] = [before, route].map(({ legs }) => legs.find(({ to }) => to === role));
    const evidence = runtime.evidence[role];
    // Evidence of a running mirror is about one source and one kind of copy.
    const changed = isArmed(evidence) && (was?.from !== is?.from || was?.kind !== is?.kind);
    if (changed && was?.kind === "MM") work.parts.guard.owe(session, was);
    if (changed || !kept.includes(role)) runtime.evidence[role] = undefined;
  }
  [runtime.route, runtime.enabled] = [id, false];
  runtime.leftovers = route.phase === "defined";
  runtime.unverified = undefined;
  await work.save();
}

export function enable({ on }: StepOf<"enable">, work: Work) {
  work.runtime.enabled = on;
  return work.save();
}

export async function clear({ obstacles }: StepOf<"clear">, work: Work) {
  const { session, runtime, run } = work;
  const partial = run.removal?.partial;
  const route = partial ? session.type.routes[0] : session.route;
  const strays = () => straysOf(work.situation, route, obstacles);

  for (const role of partial ? [] : strays().groups) await disband(role, work);
  const { flashes, mirrors } = strays();
  await removeFlashes(flashes, work);
  for (const { link, records } of mirrors) {
    const holds = records.some(({ atSource, atTarget }) => (atSource ?? atTarget)?.synchronous);
    if (holds && !partial) work.parts.guard.owe(session, link);
  }
  await work.save();
  await everyOne(mirrors, ({ batch, records }) => atBothEnds(work, batch, "remove", records));

  const silent = silentSystems(work.situation, session.type.roles);
  if (session.isDefined) runtime.leftovers = silent.length > 0;
  if (silent.length > 0)
    work.notes.push(`${listed(silent)} is out of reach, and was left as it is.`);
}

export async function forget(_: StepOf<"forget">, { session, run, parts, runtime }: Work) {
  const h1s = run.removal?.h1s ?? [];
  await parts.store.removeCopySets(session.id, h1s);
  session.remove(h1s);
  if (session.copySets.size === 0) Object.assign(runtime, newRuntime(), { swap: runtime.swap });
}
