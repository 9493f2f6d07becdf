import { systemOf, type VolumeId } from "@/server/domain/ids";
import type { Arrays } from "@/server/domain/readings";
import { ROLES, volumeIn, type CopySet, type Role } from "@/server/domain/roles";
import type { Membership } from "./membership";

/** Whether its array answers and no longer has the volume. Another may have taken its ID. */
export function isLost(set: CopySet, role: Role, arrays: Arrays): boolean {
  const uid = set.uids?.[role];
  if (uid === undefined) return false;
  const volume = volumeIn(set, role);
  const volumes = arrays(systemOf(volume)).reading?.volumes;
  return !!volumes && volumes.get(volume)?.uid !== uid;
}

export interface LostVolume {
  role: Role;
  volume: VolumeId;
}

export function lostVolumes({ sets }: Membership, arrays: Arrays): LostVolume[] {
  const roles = ROLES.filter((role) => sets[0]?.uids?.[role] !== undefined);
  return roles.flatMap((role) =>
    sets
      .filter((set) => isLost(set, role, arrays))
      .map((set) => ({ role, volume: volumeIn(set, role) })),
  );
}
