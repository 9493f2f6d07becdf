/** SVC and XIV name their groups themselves. A pair that is in none stands alone. */
import { familyOf, type SystemId, type VolumeId } from "@/server/domain/ids";
import type { MirrorEnd } from "@/server/domain/kept-groups";
import type { Reading } from "@/server/domain/readings";
import { remembered } from "@/server/domain/remembered";
import type { Work } from "@/server/domain/work";
import { partlyOthers, unheard, worse, type Estate, type Flow, type Found } from "./found";

const FLOW_OF: Record<MirrorEnd["flow"], Flow> = {
  current: "Running",
  "catching-up": "Catching up",
  stopped: "Stopped",
};

const idsByName = (reading: Reading | undefined) =>
  new Map([...(reading?.volumes?.values() ?? [])].map(({ name, id }) => [name, id]));

function* findOn(system: SystemId, reading: Reading, estate: Estate): Work<Found[]> {
  const { readings, isHeld } = estate;
  const directories = new Map<SystemId, Map<string, VolumeId>>();
  const groups = new Map<string, Found>();
  const held = new Map<Found["group"], number>();
  for (const end of reading.mirrorEnds.values()) {
    yield;
    if (end.role !== "source") continue;
    const { volume, peer, peerName, group } = end;
    const far = readings.get(peer ?? "");
    const target =
      end.peerVolume ?? remembered(directories, peer ?? "", () => idsByName(far)).get(peerName);
    const atTarget = far?.mirrorEnds.get(target ?? "");
    // After a failover both ends are sources, and one of them will do.
    if (atTarget?.role === "source" && atTarget.madeHere && !end.madeHere) continue;
    if (isHeld(volume) && (!target || isHeld(target))) {
      if (group) held.set(group, (held.get(group) ?? 0) + 1);
      continue;
    }
    const name = group
      ? `group ${group}`
      : `volume ${reading.volumes?.get(volume)?.name ?? volume}`;
    const found = remembered(groups, name, (): Found => {
      const family = familyOf(system) === "xiv" ? "xiv" : "svc";
      return {
        kind: `${family}${end.synchronous ? "Metro" : "Global"}`,
        name,
        systems: peer ? [system, peer] : [system],
        copySets: [],
        flow: "Running",
        obstacle: far ? null : unheard(peer ?? "The other system"),
        group: group ?? undefined,
        pace: (reading.mirrorGroups.get(group ?? "") ?? end).pace,
      };
    });
    found.copySets.push({ H1: volume, H2: target });
    found.flow = worse(
      found.flow,
      far && atTarget?.role !== "target" ? "Stopped" : FLOW_OF[end.flow],
    );
  }
  return [...groups.values()].map((found) => {
    const others = held.get(found.group);
    return others ? { ...found, obstacle: partlyOthers(others) } : found;
  });
}

export function* findKept(estate: Estate): Work<Found[]> {
  const found: Found[][] = [];
  for (const [system, reading] of estate.readings)
    found.push(yield* findOn(system, reading, estate));
  return found.flat();
}
