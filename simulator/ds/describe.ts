/** The arrays' objects as the simulator's status shows them, by element ID. */
import { hex } from "@/simulator/hex";
import { isStalled } from "./groups";
import { hasConsistencyGroup } from "./holds";
import type { Ds, Volume } from "./model";
import { isUsable } from "./records";

export const describeHolds = (ds: Ds) => ({
  held: [...new Set([...ds.holds].map(({ lss }) => lss.id))],
  holds: ds.holdHistory.map((record) => ({ ...record })),
});

export const noObjects = (): ReturnType<typeof describeObjects> => ({
  pairs: [],
  flashes: [],
  sessions: [],
  masters: [],
  orphanedSubordinates: [],
  paths: [],
});

export function describeObjects(ds: Ds) {
  const volumes = [...ds.volumes.values()];
  const lsss = ds.arrays.flatMap((array) => [...array.lsss.values()]);
  return {
    pairs: volumes.flatMap(describePairs),
    flashes: volumes
      .flatMap(({ flashes }) => flashes)
      .map((flash) => ({
        source: flash.source.id,
        target: flash.target.id,
        sequence: flash.sequence,
        revertible: flash.previous !== undefined,
        record: flash.record,
        persist: flash.persist,
        backgroundCopy: flash.backgroundCopy,
        inhibitTarget: flash.inhibitTarget,
        uncopied: Math.ceil(flash.uncopied),
      })),
    sessions: lsss.flatMap(({ id, session }) => {
      if (!session) return [];
      const members = [...session.members].map(([volume, status]) => ({ id: volume.id, status }));
      return [{ lss: id, session: hex(session.number, 2), volumes: members }];
    }),
    masters: [...ds.masters].map((master) => ({
      lss: master.lss.id,
      session: hex(master.session, 2),
      state: master.state,
      ...master.tuning,
      subordinates: master.subordinates.map(({ to }) => to.id),
      groups: master.successes,
      failedGroups: master.failures,
      lastGroupAt: master.lastGroup?.fixedAt,
      stalled: master.forming !== undefined && isStalled(ds, master.forming),
    })),
    orphanedSubordinates: ds.arrays.flatMap(({ system, subordinateTo }) =>
      [...subordinateTo.values()]
        .filter((master) => !ds.masters.has(master))
        .map(({ session }) => ({ system: system.id, session: hex(session, 2) })),
    ),
    paths: [...ds.paths]
      .filter(({ state }) => state !== "absent")
      .map((path) => ({
        source: path.source.id,
        target: path.target.id,
        state: isUsable(ds, path) ? "Success" : "Failed",
        ports: path.ports.map((ports) => ports.join(":")),
        consistencyGroup: hasConsistencyGroup(path),
      })),
  };
}

/** One entry for each array's record, so a healthy pair appears twice. */
function describePairs({ id, primaries, secondary }: Volume) {
  return [...primaries, ...(secondary ? [secondary] : [])].map((record) => {
    const isPrimary = "outOfSync" in record;
    return {
      at: isPrimary ? "source" : "target",
      source: isPrimary ? id : record.peer.id,
      target: isPrimary ? record.peer.id : id,
      type: record.options.type,
      state: record.state,
      reason: record.suspension?.reason,
      outOfSync: Math.ceil(primaries.find((pair) => pair === record)?.outOfSync ?? 0),
    };
  });
}
