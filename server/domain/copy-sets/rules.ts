/** What the volumes of a copy set must satisfy, and what deserves a warning. */
import { ACCESS } from "@/server/domain/connections";
import { deviceTypeOf, lssOf, type Family } from "@/server/domain/ids";
import { rowMessages } from "@/server/domain/messages/copy-sets";
import type { Message } from "@/server/domain/messages/message";
import { siteOf, type Role } from "@/server/domain/roles";
import { CYLINDER_BYTES } from "@/server/domain/storage";
import { unmetNeed } from "@/server/domain/swap/volumes";
import { withName } from "@/server/domain/volume-references";
import { count } from "@/server/domain/words";
import type { Home, Setting, VolumeFacts } from "./setting";

export interface Member {
  role: Role;
  volume: VolumeFacts;
  family: Family;
  /** The name that was given in brackets after its ID. */
  givenName?: string;
}

/** The volumes of a copy set, H1 first. */
export type Members = readonly [Member, ...Member[]];

/** Asked of each member in turn. It answers a message, or nothing if all is well. */
type Rule = (member: Member, members: Members, setting: Setting) => Message | false | undefined;

/** The first that is broken refuses the copy set, so a cause comes before what follows from it. */
export const RULES: Record<string, Rule> = {
  "all are of one family": ({ role, volume, family }, [h1]) =>
    family !== h1.family &&
    rowMessages.familiesDiffer(ACCESS[h1.family].name, role, shown(volume), ACCESS[family].name),

  "the session has copy sets of no other family": ({ family }, _, { shape }) =>
    shape.family !== undefined &&
    family !== shape.family &&
    rowMessages.otherFamily(ACCESS[family].name, ACCESS[shape.family].name),

  "the session's type supports the system": ({ role, volume }, _, { type }) =>
    !type.deviceTypes.includes(deviceTypeOf(volume.systemId)) &&
    rowMessages.wrongDevice(role, shown(volume), type.name, type.deviceTypes),

  "the family can honour the session's options": ({ family }, _, setting) => {
    const lacked = setting.shape.family ? [] : setting.optionsLackedBy(family);
    return lacked.length > 0 && rowMessages.optionsLacked(ACCESS[family].name, lacked);
  },

  "a system that is to mirror can": ({ role, volume }, _, { type, systems }) => {
    const traits = systems.get(volume.systemId)?.traits;
    if (traits?.mirrors !== false || !type.rolePairs.some(isMirror)) return undefined;
    return rowMessages.noMirroring(role, volume.systemId, traits.codeLevel);
  },

  "no volume is protected": ({ role, volume }) =>
    volume.protected && rowMessages.isProtected(role, shown(volume)),

  "the system is at its site's location, or has none": ({ role, volume }, _, setting) => {
    const wanted = setting.siteLocations[siteOf(role)];
    const location = setting.systems.get(volume.systemId)?.location;
    if (!wanted || !location || location === wanted) return undefined;
    return rowMessages.wrongLocation(role, shown(volume), location, siteOf(role), wanted);
  },

  // Every role that shares a site is a FlashCopy partner of another there.
  "the roles of one site are on one system": ({ role, volume }, members) => {
    const first = members.find((other) => siteOf(other.role) === siteOf(role));
    if (!first || first.volume.systemId === volume.systemId) return undefined;
    return rowMessages.siteSplit(first.role, first.volume.systemId, role, volume.systemId);
  },

  // A group that an array keeps consistent lies in one cluster, or in one pool.
  "a site of an SVC or XIV session has one system": ({ role, volume }, _, { shape }) => {
    const home = shape.homes[siteOf(role)];
    if (!home || home.systemId === volume.systemId) return undefined;
    return rowMessages.secondSystem(role, shown(volume), siteOf(role), home.systemId);
  },

  "a site of an XIV session has one pool": ({ role, volume, family }, _, { shape }) => {
    const home = shape.homes[siteOf(role)];
    if (family !== "xiv" || !home?.groupId || home.groupId === volume.groupId) return undefined;
    return rowMessages.secondPool(
      role,
      shown(volume),
      groupOf(volume),
      siteOf(role),
      groupOf(home),
    );
  },

  "a mirror leaves its XIV, or stays in its I/O group": (member, members, { type }) => {
    const { role, volume, family } = member;
    if (family === "ds") return undefined;
    const source = sourcesOf(role, members, type).find(
      (other) => other.volume.systemId === volume.systemId,
    );
    if (!source) return undefined;
    if (family === "xiv") return rowMessages.mirrorWithinXiv(source.role, role, volume.systemId);
    return (
      source.volume.groupId !== volume.groupId &&
      rowMessages.ioGroupsDiffer(source.role, groupOf(source.volume), role, groupOf(volume))
    );
  },

  "all are CKD, or all are FB": ({ role, volume }, [{ volume: h1 }]) =>
    volume.format !== h1.format &&
    rowMessages.formatsDiffer(h1.format, role, shown(volume), volume.format),

  "the session's hosts can use the volumes": ({ role, volume }, _, { volumeNeed }) => {
    const why = volumeNeed && (role === "H1" || role === "H2") && unmetNeed(volumeNeed, volume);
    return why ? rowMessages.unfitForHosts(why) : undefined;
  },

  "all have one size": ({ role, volume }, [{ volume: h1 }]) =>
    volume.sizeBytes !== h1.sizeBytes &&
    rowMessages.sizesDiffer(sizeBeside(h1, volume), role, shown(volume), sizeBeside(volume, h1)),

  "on DS, only a point-in-time copy is space-efficient": ({ role, volume, family }, _, { type }) =>
    volume.spaceEfficient &&
    family === "ds" &&
    !holdsPointInTimeCopy(role, type.roles) &&
    rowMessages.spaceEfficient(role, shown(volume)),

  "the array's group has room": ({ role, volume }, _, { type, systems, shape }) => {
    const limits = systems.get(volume.systemId)?.traits?.limits;
    if (!limits) return undefined;
    const { volumesPerGroup = Infinity, flashesPerGroup = Infinity } = limits;
    if (shape.copySets >= volumesPerGroup) {
      return rowMessages.groupFull(volume.systemId, count(volumesPerGroup, "volume"));
    }
    return (
      shape.copySets >= flashesPerGroup &&
      type.rolePairs.some(({ kind, to }) => kind === "FC" && to === role) &&
      rowMessages.groupFull(volume.systemId, count(flashesPerGroup, "FlashCopy mapping"))
    );
  },
};

/** Each that applies is reported, and the copy set is added all the same. */
export const WARNINGS: Record<string, Rule> = {
  "a volume is in another session": ({ role, volume }, _, setting) => {
    const sessions = setting.otherSessionsWithVolume(volume);
    return sessions.length > 0 && rowMessages.inOtherSession(role, shown(volume), sessions);
  },

  "an ID was given with a name that its volume does not have": ({ role, volume, givenName }) =>
    givenName !== undefined &&
    givenName !== volume.name &&
    rowMessages.otherName(role, shown(volume), givenName),

  "another session mirrors between the same LSSs": ({ role, volume, family }, members, setting) => {
    if (family !== "ds") return undefined;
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

const shown = ({ id, name }: VolumeFacts) => withName(id, name);

const groupOf = ({ groupName, groupId }: Home) => groupName ?? groupId ?? "";

const isMirror = ({ kind }: Setting["type"]["rolePairs"][number]) => kind !== "FC";

/** The members that `role` mirrors. */
const sourcesOf = (role: Role, members: Members, { rolePairs }: Setting["type"]) =>
  members.filter((member) =>
    rolePairs.some((pair) => isMirror(pair) && pair.to === role && pair.from === member.role),
  );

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
