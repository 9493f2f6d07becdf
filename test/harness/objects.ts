import type { Rig } from "@/test/rig/rig";

/** What is on the arrays, without the numbers and names that depend on timing. */
export function objectsOn(rig: Rig) {
  const { pairs, flashes, sessions, masters, orphanedSubordinates, svc, xiv } = rig.sim.status();
  return [
    ...pairs.map(({ at, source, target, type, state }) => {
      // A target is not always told that its source has stopped.
      const stopped = at === "source" && /suspended/i.test(state);
      return `pair ${source} ${target} at ${at} ${type} ${stopped ? "stopped" : ""}`;
    }),
    ...flashes
      .filter(({ persist, backgroundCopy }) => persist || !backgroundCopy)
      .map(({ source, target }) => `flash ${source} ${target}`),
    ...sessions.map(({ lss, volumes }) => `session ${lss} ${volumes.map(({ id }) => id).sort()}`),
    ...masters.map(({ lss, state }) => `master ${lss} ${state}`),
    ...orphanedSubordinates.map(({ system }) => `orphan ${system}`),

    ...svc.relationships.map(
      ({ master, aux, system, group, state, primary }) =>
        `pair ${master} ${aux} at ${system} ${group} ${state} ${primary}`,
    ),
    ...svc.mappings.map(
      ({ source, target, group }) => `pair ${source} ${target} flashed in ${group}`,
    ),
    ...[...svc.groups, ...svc.flashGroups].map(({ system, name }) => `group ${name} at ${system}`),

    ...xiv.mirrors.map(
      ({ volume, peer, group, role, active, schedule }) =>
        `pair ${volume} ${peer} ${group} ${role} ${role === "Master" && active} ${schedule}`,
    ),
    ...xiv.groups.map(
      ({ system, name, volumes }) => `group ${name} at ${system} ${volumes.sort()}`,
    ),
    ...xiv.snapshotGroups
      .filter(({ internal }) => !internal)
      .map(({ name }) => `snapshots ${name}`),
  ].sort();
}

/** The checker's verdict on a role's copy, or null where only a Recover would show it. */
export function checkCopy(rig: Rig, role: string) {
  const { route, survey } = rig.session();
  const isStaged = route.legs.some((leg) => leg.scheduled && leg.to === role);
  if (role.startsWith("J") || isStaged) return null;
  const group = survey.snapshots?.groups.findLast(
    ({ complete, modified }) => complete && !modified,
  );
  return group
    ? rig.sim.verify({ volumes: group.snapshots.map(({ id }) => id) })
    : rig.verify(role);
}
