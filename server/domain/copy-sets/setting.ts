/** What copy sets are judged against. */
import type { ContainerId, Family, SystemId, VolumeId } from "@/server/domain/ids";
import type { CopySet, Role, Site } from "@/server/domain/roles";
import type { SessionType } from "@/server/domain/session-types/definition";
import type { LssPair, SystemTraits, VolumeFormat } from "@/server/domain/storage";
import type { VolumeNeed } from "@/server/domain/swap/volumes";
import { nameKey } from "@/server/domain/volume-references";

export interface VolumeFacts {
  id: VolumeId;
  systemId: SystemId;
  format: VolumeFormat;
  sizeBytes: number;
  spaceEfficient: boolean;
  protected: boolean;
  /** These four are left out for DS volumes, which are judged by the ten thousand. */
  name?: string;
  uid?: string | null;
  groupId?: ContainerId;
  groupName?: string | null;
}

/** Where the volumes of one site are. */
export type Home = Pick<VolumeFacts, "systemId" | "groupId" | "groupName">;

/** What a session's copy sets have settled for any that follow. */
export interface Shape {
  family: Family | undefined;
  /** Empty for DS sessions, which may span systems. */
  homes: Partial<Record<Site, Home>>;
  copySets: number;
}

/** The session that copy sets are to join, and what surrounds it. */
export interface Setting {
  type: Pick<SessionType, "name" | "roles" | "rolePairs" | "deviceTypes">;
  /** What its type or its options ask of every volume, for the sake of its hosts. */
  volumeNeed?: VolumeNeed;
  siteLocations: Partial<Record<Site, string>>;
  copySets: ReadonlyMap<VolumeId, CopySet>;
  shape: Shape;
  roleOf(volume: VolumeId): Role | undefined;
  /** False for a volume that has only taken over the ID of one of the session's. */
  holds(volume: VolumeFacts): boolean;
  /** The options that the session has set, and that the systems of `family` lack. */
  optionsLackedBy(family: Family): string[];
  /** Every known system. */
  systems: ReadonlyMap<SystemId, { location: string | null; traits?: SystemTraits }>;
  /** At least those of the proposed volumes that exist. */
  volumes: ReadonlyMap<VolumeId, VolumeFacts>;
  otherSessionsWithVolume(volume: VolumeFacts): string[];
  otherSessionsWithLssPair(pair: LssPair): string[];
}

/** By `nameKey`. */
export function indexByName(volumes: Iterable<VolumeFacts>) {
  const index = new Map<string, VolumeFacts>();
  for (const volume of volumes) {
    if (volume.name) index.set(nameKey({ system: volume.systemId, name: volume.name }), volume);
  }
  return index;
}
