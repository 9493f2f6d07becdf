import { describeHolds, describeObjects, noObjects } from "./ds/describe";
import { isLocked } from "./management";
import { isFailed } from "./system";
import type { World } from "./world";

export type WorldStatus = ReturnType<typeof statusOf>;

export function statusOf({ state, ds, applications, sessions }: World, withObjects: boolean) {
  return {
    systems: state.systems.map((system) => ({
      id: system.id,
      type: system.type,
      site: system.site,
      image: ds.arrayOf(system).image,
      username: system.username,
      password: system.password,
      failed: isFailed(system),
      muted: [...system.muted],
      locked: isLocked(system),
      failedLogins: system.failedLogins,
      connections: [...sessions].filter((session) => session.system === system).length,
    })),
    hosts: [],
    skipped: state.estate.skipped,
    lastWrite: state.applications.lastWrite,
    lastWriteBeforeFault: state.lastWriteBeforeFault,
    applications: applications.describe(),
    ...describeHolds(ds.model),
    faults: structuredClone(state.faults),
    hung: [...sessions].flatMap(({ system, hungOn }) =>
      hungOn === undefined ? [] : [{ system: system.id, command: hungOn }],
    ),
    commandCounts: { ...state.commandCounts },
    fullCopies: ds.model.fullCopies,
    trapPort: state.trapPort,
    ...(withObjects ? describeObjects(ds.model) : noObjects()),
  };
}
