/** What must hold before anything is made on an array. */
import type { SystemId } from "@/server/domain/ids";
import type { Role } from "@/server/domain/roles";
import { lostVolumes } from "@/server/domain/status/lost";
import type { Limited } from "@/server/domain/storage";
import { listed } from "@/server/domain/words";
import { refuseIf, type Work } from "@/server/engine/steps/work";

/** Fails unless these roles' systems answer, and still have the volumes that the session was given. */
export function needVolumes(work: Work, ...roles: Role[]): void {
  work.need(...roles);
  const lost = lostVolumes(work.members, work.situation.arrays)
    .filter(({ role }) => roles.includes(role))
    .map(({ volume }) => volume);
  refuseIf(lost.length > 0 && `Lost from the arrays: ${listed(lost)}. Remove those copy sets.`);
}

const LIMITED: Record<Limited, string> = {
  mirrors: "mirrored volumes",
  mirrorGroups: "mirrored consistency groups",
  flashGroups: "FlashCopy consistency groups",
  flashesPerGroup: "FlashCopy mappings in a group",
  volumesPerGroup: "volumes in a consistency group",
};

/** `wanted` is how many of each there would be afterwards. */
export function needRoom(work: Work, system: SystemId, wanted: Partial<Record<Limited, number>>) {
  const limits = work.parts.arrays.watch(system)?.system.traits?.limits ?? {};
  for (const [kind, number] of Object.entries(wanted) as [Limited, number][]) {
    const limit = limits[kind] ?? Infinity;
    refuseIf(
      number > limit && `${system} takes ${limit} ${LIMITED[kind]}, and this needs ${number}.`,
    );
  }
}
