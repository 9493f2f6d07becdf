import type { VolumeId } from "./ids";

/** H host, T FlashCopy target, I intermediate, J journal. The digit is the site. */
export const ROLES = ["H1", "H2", "H3", "T1", "I1", "I2", "I3", "J1", "J2", "J3"] as const;
export type Role = (typeof ROLES)[number];
export type Site = 1 | 2 | 3;

export const siteOf = (role: Role) => Number(role[1]) as Site;

export type RoleVolumes = { H1: VolumeId } & Partial<Record<Role, VolumeId>>;

/** One volume in each role of a session's type. H1 identifies it. */
export interface CopySet {
  volumes: RoleVolumes;
  sizeBytes: number;
  /** What tells each volume from a later one with its ID, on arrays that reuse IDs. */
  uids?: Partial<Record<Role, string>>;
}

export function volumeIn({ volumes }: CopySet, role: Role): VolumeId {
  const volume = volumes[role];
  if (!volume) throw new Error(`Copy set ${volumes.H1} has no ${role} volume.`);
  return volume;
}
