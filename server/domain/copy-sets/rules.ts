/** What the volumes of a copy set must satisfy, and what deserves a warning. */
import { deviceTypeOf, lssOf, type SystemId, type VolumeId } from "@/server/domain/ids";
import { rowMessages } from "@/server/domain/messages/copy-sets";
import type { Message } from "@/server/domain/messages/message";
import { siteOf, type CopySet, type Role, type Site } from "@/server/domain/roles";
import type { SessionType } from "@/server/domain/session-types/definition";
import { CYLINDER_BYTES, type LssPair, type VolumeFormat } from "@/server/domain/storage";
import { count } from "@/server/domain/words";

export interface VolumeFacts {
  id: VolumeId;
  systemId: SystemId;
  format: VolumeFormat;
  sizeBytes: number;
  spaceEfficient: boolean;
  protected: boolean;
}

/** The session that copy sets are to join, and what surrounds it. */
export interface Setting {
  type: Pick<SessionType, "name" | "roles" | "rolePairs" | "deviceTypes">;
  siteLocations: Partial<Record<Site, string>>;
  copySets: ReadonlyMap<VolumeId, CopySet>;
  roleOf(volume: VolumeId): Role | undefined;
  /** Every known system, with its location. */
  systems: ReadonlyMap<SystemId, string | null>;
  /** At least those of the proposed volumes that exist. */
  volumes: ReadonlyMap<VolumeId, VolumeFacts>;
  otherSessionsWithVolume(volume: VolumeId): string[];
  otherSessionsWithLssPair(pair: LssPair): string[];
}

export interface Member {
  role: Role;
  volume: VolumeFacts;
}

/** The volumes of a copy set, H1 first. */
export type Members = readonly [Member, ...Member[]];

/** Asked of each member in turn. It answers a message, or nothing if all is well. */
type Rule = (member: Member, members: Members, setting: Setting) => Message | false | undefined;

/** The first that is broken refuses the copy set, so a cause comes before what follows from it. */
export const RULES: Record<string, Rule> = {
  "the session's type supports the system": ({ role, volume }, _, { type }) =>
    !type.deviceTypes.includes(deviceTypeOf(volume.systemId)) &&
    rowMessages.wrongDevice(role, volume.id, type.name, type.deviceTypes),

  "no volume is protected": ({ role, volume }) =>
    volume.protected && rowMessages.isProtected(role, volume.id),

  "the system is at its site's location, or has none": ({ role, volume }, _, setting) => {
    const wanted = setting.siteLocations[siteOf(role)];
    const location = setting.systems.get(volume.systemId);
    if (!wanted || !location || location === wanted) return undefined;
    return rowMessages.wrongLocation(role, volume.id, location, siteOf(role), wanted);
  },

  // Every role that shares a site is a FlashCopy partner of another there.
  "the roles of one site are on one system": ({ role, volume }, members) => {
    const first = members.find((other) => siteOf(other.role) === siteOf(role));
    if (!first || first.volume.systemId === volume.systemId) return undefined;
    return rowMessages.siteSplit(first.role, first.volume.systemId, role, volume.systemId);
  },

  "all are CKD, or all are FB": ({ role, volume }, [{ volume: h1 }]) =>
    volume.format !== h1.format &&
    rowMessages.formatsDiffer(h1.format, role, volume.id, volume.format),

  "all have one size": ({ role, volume }, [{ volume: h1 }]) =>
    volume.sizeBytes !== h1.sizeBytes &&
    rowMessages.sizesDiffer(sizeBeside(h1, volume), role, volume.id, sizeBeside(volume, h1)),

  "only a point-in-time copy is space-efficient": ({ role, volume }, _, { type }) =>
    volume.spaceEfficient &&
    !holdsPointInTimeCopy(role, type.roles) &&
    rowMessages.spaceEfficient(role, volume.id),
};

/** Each that applies is reported, and the copy set is added all the same. */
export const WARNINGS: Record<string, Rule> = {
  "a volume is in another session": ({ role, volume }, _, setting) => {
    const sessions = setting.otherSessionsWithVolume(volume.id);
    return sessions.length > 0 && rowMessages.inOtherSession(role, volume.id, sessions);
  },

  "another session mirrors between the same LSSs": ({ role, volume }, members, setting) => {
    for (const { from, to, kind } of setting.type.rolePairs) {
      if (to !== role || (kind !== "MM" && kind !== "GC")) continue;
      const source = members.find((member) => member.role === from);
      if (!source) continue;
      const pair = { source: lssOf(source.volume.id), target: lssOf(volume.id) };
      const sessions = setting.otherSessionsWithLssPair(pair);
      if (sessions.length > 0) return rowMessages.lssPairShared(pair.source, pair.target, sessions);
    }
    return undefined;
  },
};

/** A FlashCopy target, a journal, or a remote host volume that an intermediate is flashed to. */
const holdsPointInTimeCopy = (role: Role, roles: readonly Role[]) =>
  /^[TJ]/.test(role) || (/^H[23]/.test(role) && roles.includes(`I${siteOf(role)}`));

const GIB = 2 ** 30;

/** A volume's size, in a unit that tells it from the other's. */
function sizeBeside({ format, sizeBytes }: VolumeFacts, other: VolumeFacts) {
  if (format === "CKD") return count(Math.round(sizeBytes / CYLINDER_BYTES), "cylinder");
  const wholeGib = sizeBytes % GIB === 0 && other.sizeBytes % GIB === 0;
  return wholeGib ? count(sizeBytes / GIB, "GiB", "GiB") : count(sizeBytes, "byte");
}
