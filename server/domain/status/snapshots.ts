/** The snapshot groups of a session's volumes. */
import type { SnapshotGroup, VolumeState } from "@/server/domain/kept-groups";

import type { SessionType } from "@/server/domain/session-types/definition";
import { isLost } from "./lost";

import { image, no, unknown, yes, type Evidence } from "./runtime";
import type { Situation } from "./survey";

export const takesSnapshots = ({ rolePairs }: Pick<SessionType, "rolePairs">) =>
  rolePairs.length === 0;

export interface SnapshotGroupView extends SnapshotGroup {
  /** Why the session's volumes cannot be restored from it; null if they can. */
  notRestorable: string | null;
  /** It holds a snapshot of each of the session's volumes. */
  complete: boolean;
}

export interface SnapshotSurvey {
  heard: boolean;
  fresh: boolean;
  /** Those of the session that the array has. */
  volumes: VolumeState[];
  /** The groups that they are in. There should be one. */
  volumeGroups: string[];
  /** Oldest first. */
  groups: SnapshotGroupView[];
}

export function surveySnapshots({ members, arrays, runtime }: Situation): SnapshotSurvey {
  const [system = ""] = members.systems("H1");
  const { reading, fresh } = arrays(system);
  const volumes = members.sets
    .filter((set) => !isLost(set, "H1", arrays))
    .flatMap((set) => reading?.volumes?.get(set.volumes.H1) ?? []);
  const volumeGroups = [...new Set(volumes.flatMap(({ volumeGroup }) => volumeGroup ?? []))];
  const ours = new Set(volumes.map(({ id }) => id));
  const isMirrored = volumes.some(({ id }) => reading?.mirrorEnds.has(id));

  const describe = (group: SnapshotGroup): SnapshotGroupView => {
    const held = group.snapshots.filter(({ of }) => ours.has(of)).length;
    const complete = held === members.sets.length;
    const obstacles = [
      (!complete || held < group.snapshots.length) &&
        "It was taken of other volumes than the session has now.",
      isMirrored && "A mirrored volume cannot be restored. Terminate its mirror first.",
    ];
    const modified =
      group.modified ||
      runtime.snapshotGroups.some(({ id, tainted }) => id === group.id && tainted);
    return {
      ...group,
      modified,
      complete,
      notRestorable: obstacles.find((one) => one !== false) ?? null,
    };
  };
  const groups = (reading?.snapshotGroups ?? [])
    .filter(({ volumeGroup }) => volumeGroups.includes(volumeGroup))
    .sort((one, other) => (one.takenAt ?? 0) - (other.takenAt ?? 0))
    .map(describe);
  return { heard: reading !== null, fresh, volumes, volumeGroups, groups };
}

export function weighSnapshots(known: Evidence | undefined, survey: SnapshotSurvey) {
  if (!survey.heard) return image(unknown("The array is silent, and may have deleted snapshots."));
  if (!survey.fresh) return known;
  const complete = survey.groups.filter((group) => group.complete);
  const sound = complete.findLast(({ modified }) => !modified);
  if (sound) return image(yes(`${sound.name} holds every volume at one instant.`, sound.takenAt));
  return image(
    complete.length > 0
      ? unknown("Every snapshot group has been unlocked, and hosts may have written to it.")
      : no("No snapshot group holds every volume."),
  );
}
