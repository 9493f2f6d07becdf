import type { Families, FamilyName } from "./families";
import { isLocked } from "./management";
import { isFailed } from "./system";
import type { World } from "./world";

export type WorldStatus = ReturnType<typeof statusOf>;

/** The fields of every family, in one object. */
type Described = {
  [Name in FamilyName]: (fields: ReturnType<Families[Name]["describe"]>) => void;
}[FamilyName] extends (fields: infer All) => void
  ? All
  : never;

export function statusOf(world: World, withObjects: boolean) {
  const { state, applications, sessions, hosts, allFamilies } = world;
  const described = allFamilies.flatMap((family) => Object.entries(family.describe(withObjects)));
  return {
    systems: state.systems.map((system) => ({
      id: system.id,
      family: system.family,
      type: system.type,
      site: system.site,
      ...world.familyOf(system).describeSystem?.(system),
      fingerprint: system.identity?.fingerprint,
      username: system.username,
      password: system.password,
      failed: isFailed(system),
      muted: [...system.muted],
      locked: isLocked(system),
      failedLogins: system.failedLogins,
      connections: [...sessions].filter((session) => session.system === system).length,
    })),
    hosts: hosts.describe(),
    lastWrite: state.applications.lastWrite,
    lastWriteBeforeFault: state.lastWriteBeforeFault,
    applications: applications.describe(),
    faults: structuredClone(state.faults),
    hung: [
      ...[...sessions].map(({ system, hungOn }) => ({ system: system.id, command: hungOn })),
      ...[...hosts.sessions].map(({ host, hungOn }) => ({ system: host.name, command: hungOn })),
    ].flatMap(({ system, command }) => (command === undefined ? [] : [{ system, command }])),
    commandCounts: { ...state.commandCounts },
    fullCopies: allFamilies.reduce((sum, family) => sum + family.fullCopies, 0),
    trapPort: state.trapPort,
    ...(Object.fromEntries(described) as unknown as Described),
  };
}
