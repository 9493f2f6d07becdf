import type { Role } from "@/server/domain/roles";
import { count, listed } from "@/server/domain/words";
import { message, refusal } from "./message";

const copySets = (amount: number) => count(amount, "copy set");
const were = (amount: number) => `${copySets(amount)} ${amount === 1 ? "was" : "were"}`;
const all = (items: readonly string[]) => listed(items, items.length);

export const copySetMessages = {
  added: message(
    "IWNR1000I",
    (session: string, amount: number) => `${were(amount)} added to session ${session}.`,
  ),
  pairAdded: message(
    "IWNR2001I",
    (session: string, h1: string, source: string, target: string) =>
      `Copy set ${h1} of session ${session} has a new pair, with source ${source} and target ${target}.`,
  ),
  removed: message(
    "IWNR1058I",
    (session: string, amount: number, how: string) =>
      `${were(amount)} removed from session ${session}${how}.`,
  ),
  pairRemoved: message(
    "IWNR2002I",
    (session: string, h1: string, source: string, target: string) =>
      `The pair with source ${source} and target ${target} left session ${session} with copy set ${h1}.`,
  ),
  volumeRemoved: message(
    "IWNR2005I",
    (session: string, volume: string) => `Volume ${volume} left session ${session}.`,
  ),
  copySetRemoved: message(
    "IWNR1095I",
    (session: string, h1s: string[]) =>
      `Session ${session} no longer has copy ${h1s.length === 1 ? "set" : "sets"} ${listed(h1s)}.`,
  ),
  exported: message(
    "IWNR1301I",
    (session: string, amount: number) => `${were(amount)} exported from session ${session}.`,
  ),
  exportSaved: message(
    "IWNC6506I",
    (session: string, path: string) => `The copy sets of session ${session} were saved to ${path}.`,
  ),
  checked: message(
    "IWNL2001I",
    (session: string, amount: number) =>
      `${copySets(amount)} can be added to session ${session}. This was a check: nothing changed.`,
  ),
  alreadyPresent: message(
    "IWNL2002I",
    (session: string, amount: number) =>
      `${were(amount)} skipped, being in session ${session} already or listed twice.`,
  ),
  /** @remedy Read the warning of each before you add it. */
  someWarned: message(
    "IWNL2003W",
    (amount: number) => `${copySets(amount)} ${amount === 1 ? "has" : "have"} a warning.`,
  ),
  /** @remedy Put right what each row's own message names, and add those rows again. */
  someRefused: message(
    "IWNL2004E",
    (session: string, amount: number) =>
      `${copySets(amount)} cannot be added to session ${session}.`,
  ),
  /** @remedy Go on only if the targets hold nothing that is needed. */
  startsAtOnce: message(
    "IWNL2005W",
    (session: string) =>
      `Session ${session} is copying, so a new copy set starts at once and overwrites its target volumes.`,
  ),
  columnsIgnored: message("IWNL2006I", (names: string[]) =>
    names.length === 1
      ? `The ${listed(names)} column was ignored.`
      : `The columns ${listed(names, 8)} were ignored.`,
  ),
  rolesIgnored: message(
    "IWNL2007W",
    (type: string, roles: string[]) =>
      `The file's ${all(roles)} volumes were ignored: a ${type} session has no such role. Check that the file is for this type of session.`,
  ),
  leftOver: message(
    "IWNL2008I",
    (role: Role, amount: number) =>
      `The selection for ${role} has ${count(amount, "volume")} with no H1 volume to match.`,
  ),
  /** @remedy Check those rows before you import the file. */
  exportedLost: message(
    "IWNL2009W",
    (volumes: string[]) =>
      `The arrays no longer have ${listed(volumes)}. The file gives IDs for these, which may by now be those of other volumes.`,
  ),

  noHeader: refusal(
    "IWNL2020E",
    "invalid",
    (roles: readonly Role[], firstRow?: number) =>
      `The file has no header that names the roles. Put the line ${roles.join(",")} above the copy sets${firstRow ? `, which start on line ${firstRow}` : ""}.`,
  ),
  /** @remedy Add the columns, or import into a session of the file's type. */
  missingColumns: refusal(
    "IWNL2021E",
    "invalid",
    (line: number, missing: Role[], type: string, roles: readonly Role[]) =>
      `The header on line ${line} has no column for ${all(missing)}. A ${type} session needs ${all(roles)}.`,
  ),
  repeatedColumn: refusal(
    "IWNL2022E",
    "invalid",
    (line: number, role: Role) => `The header on line ${line} names ${role} twice. Keep one.`,
  ),
  /** @remedy Put a row for each copy set under the header. */
  noCopySets: refusal(
    "IWNL2023E",
    "invalid",
    () => "The file has no copy sets: it holds only a header, comments or empty rows.",
  ),
  /** @remedy Give only those roles. */
  noSuchRole: refusal(
    "IWNL2024E",
    "invalid",
    (type: string, role: Role, roles: readonly Role[]) =>
      `A ${type} session has no ${role} role. Its roles are ${all(roles)}.`,
  ),
  /** @cause A role of the session has no selection. */
  roleNotSelected: refusal(
    "IWNL2025E",
    "invalid",
    (role: Role) => `Choose a storage system and volumes for ${role}.`,
  ),
  /** @remedy Write it in one of those forms. */
  badRange: refusal(
    "IWNL2026E",
    "invalid",
    (role: Role, text: string) =>
      `For ${role}, "${text}" is not a volume (1000), an LSS (10) or a rising range of either (1000-103F, 10-13).`,
  ),
  /** @remedy Change the ranges so that they do not overlap. */
  rangesOverlap: refusal(
    "IWNL2027E",
    "invalid",
    (role: Role, number: string) => `The selection for ${role} includes ${number} twice.`,
  ),
  /** @remedy Check the ranges with lsvol. If the volumes are new, rediscover the system. */
  nothingSelected: refusal(
    "IWNL2028E",
    "invalid",
    (role: Role, system: string, ranges: string) =>
      `For ${role}, Lockstep knows of no volume in ${ranges} on ${system}.`,
  ),
  /** @remedy Check the names with lsvol. */
  nothingNamed: refusal(
    "IWNL2029E",
    "invalid",
    (role: Role, pattern: string, place: string) =>
      `For ${role}, "${pattern}" fits no volume in ${place}. Names are case-sensitive.`,
  ),
  /** @remedy Use at most one. */
  badPattern: refusal(
    "IWNL2030E",
    "invalid",
    (role: Role, pattern: string) => `For ${role}, "${pattern}" has more than one *.`,
  ),
  /** @remedy Choose systems of one family. */
  familiesSelected: refusal(
    "IWNL2031E",
    "invalid",
    (families: string[]) =>
      `The selection mixes ${families.join(" systems with ")} systems, which cannot copy to each other.`,
  ),
};

/** What is said of one copy set. */
export const rowMessages = {
  present: message("IWNL2040I", () => "This copy set is already in the session."),
  repeated: message("IWNL2041I", (earlier: string) => `This copy set repeats ${earlier}.`),

  /** @remedy Go on only if the sessions are meant to share it, as in a cascade. */
  inOtherSession: message(
    "IWNL2050W",
    (role: Role, volume: string, sessions: string[]) =>
      `The ${role} volume ${volume} is also in session ${listed(sessions)}. A command in one session can overwrite or disturb the other's copy.`,
  ),
  /** @remedy Use other LSSs, unless the sessions should stop together. */
  lssPairShared: message(
    "IWNL2051W",
    (source: string, target: string, sessions: string[]) =>
      `Session ${listed(sessions)} also mirrors between ${source} and ${target}. A freeze suspends every pair between two LSSs, whatever its session.`,
  ),
  /** @remedy Check with lsvol that it is the volume that you mean. */
  otherName: message(
    "IWNL2052W",
    (role: Role, volume: string, given: string) =>
      `The ${role} volume is ${volume}, but was given as ${given}. It has been renamed, or its ID is now another volume's.`,
  ),

  /** @remedy Give a volume for each role that lsrolescpset lists. */
  roleEmpty: message("IWNL2060E", (roles: Role[]) => `No volume is given for ${all(roles)}.`),
  /** @remedy Use an ID that lsvol lists. */
  notAnId: message(
    "IWNL2061E",
    (role: Role, text: string) =>
      `For ${role}, "${text}" is not a volume ID such as DS8000:2107.AAA11:VOL:1000 or SVC:VOL:NORTH:db_data.`,
  ),
  strayVolume: message(
    "IWNL2062E",
    (volume: string) =>
      `Volume ${volume} is in a column that the header does not name. Put one copy set on each line.`,
  ),
  /** @remedy Give each role a volume of its own. */
  twoRoles: message(
    "IWNL2063E",
    (volume: string, first: Role, second: Role) =>
      `Volume ${volume} is given as both ${first} and ${second}.`,
  ),
  /** @remedy Give each copy set volumes of its own. */
  usedEarlier: message(
    "IWNL2064E",
    (role: Role, volume: string, earlier: string) =>
      `The ${role} volume ${volume} is already used by ${earlier}.`,
  ),
  /** @remedy Choose another volume, or remove that copy set first. */
  usedInSession: message(
    "IWNL2065E",
    (role: Role, volume: string, its: Role) =>
      `The ${role} volume ${volume} is already in this session, as ${its} of a different copy set.`,
  ),
  unknownSystem: message(
    "IWNL2066E",
    (role: Role, volume: string, system: string) =>
      `The ${role} volume ${volume} is on an unknown storage system. Add ${system} first.`,
  ),
  unknownVolume: message(
    "IWNL2067E",
    (role: Role, volume: string) =>
      `The ${role} volume ${volume} is unknown: it was not found on its storage system. If it is new, rediscover the system's volumes.`,
  ),
  /** @remedy Use a session type that lscptypes lists for that system. */
  wrongDevice: message(
    "IWNL2068E",
    (role: Role, volume: string, type: string, devices: readonly string[]) =>
      `The ${role} volume ${volume} cannot be used: a ${type} session takes only ${all(devices)} volumes.`,
  ),
  /** @remedy Choose another volume, or run chvol -unprotected. */
  isProtected: message(
    "IWNL2069E",
    (role: Role, volume: string) =>
      `The ${role} volume ${volume} is protected. An administrator can lift the protection.`,
  ),
  /** @remedy Choose volumes that are all CKD or all fixed-block. */
  formatsDiffer: message(
    "IWNL2070E",
    (h1Format: string, role: Role, volume: string, format: string) =>
      `The volume types differ: H1 is ${h1Format}, and the ${role} volume ${volume} is ${format}.`,
  ),
  /** @remedy Choose volumes of one size. */
  sizesDiffer: message(
    "IWNL2071E",
    (h1Size: string, role: Role, volume: string, size: string) =>
      `The sizes differ: H1 has ${h1Size}, and the ${role} volume ${volume} has ${size}.`,
  ),
  /** @remedy Choose a fully provisioned volume for that role. */
  spaceEfficient: message(
    "IWNL2072E",
    (role: Role, volume: string) =>
      `The ${role} volume ${volume} is space-efficient. Such a volume can only be a FlashCopy target, a journal or a practice host volume.`,
  ),
  /** @remedy Choose both volumes on one system. */
  siteSplit: message(
    "IWNL2073E",
    (first: Role, firstSystem: string, role: Role, system: string) =>
      `FlashCopy works within one storage system, but ${first} is on ${firstSystem} and ${role} is on ${system}.`,
  ),
  /**
   * @remedy Choose a volume at that location, or correct the location with chsess or chlocation.
   */
  wrongLocation: message(
    "IWNL2074E",
    (role: Role, volume: string, location: string, site: number, wanted: string) =>
      `The ${role} volume ${volume} is at ${location}, but site ${site} of this session is ${wanted}.`,
  ),
  /** @remedy Check the name with lsvol. If the volume is new, rediscover the system. */
  unknownName: message(
    "IWNL2075E",
    (role: Role, name: string, system: string) =>
      `The ${role} volume is unknown: ${system} has none named "${name}". Names are case-sensitive.`,
  ),
  idReused: message(
    "IWNL2076E",
    (role: Role, volume: string) =>
      `The ${role} volume ${volume} has the ID of a deleted volume that is still in this session. Remove that copy set first.`,
  ),
  /** @remedy Choose volumes of one family. */
  familiesDiffer: message(
    "IWNL2077E",
    (h1Family: string, role: Role, volume: string, family: string) =>
      `A copy set cannot mix families of storage systems: H1 is on ${h1Family}, and the ${role} volume ${volume} is on ${family}.`,
  ),
  /** @remedy Put it in another session. */
  otherFamily: message(
    "IWNL2078E",
    (family: string, its: string) =>
      `A session cannot mix families of storage systems: this copy set is on ${family}, and the others are on ${its}.`,
  ),
  optionsLacked: message(
    "IWNL2079E",
    (family: string, options: string[]) =>
      `${family} systems cannot honour ${all(options)}, which this session has set. Put ${options.length === 1 ? "it" : "them"} back to the default first.`,
  ),
  noMirroring: message(
    "IWNL2080E",
    (role: Role, system: string, codeLevel: string) =>
      `The ${role} volume is on ${system}, which has no Metro Mirror or Global Mirror at code level ${codeLevel}. If it has been upgraded, rediscover it.`,
  ),
  /** @remedy Choose a volume on that system, or use another session. */
  secondSystem: message(
    "IWNL2081E",
    (role: Role, volume: string, site: number, system: string) =>
      `The ${role} volume ${volume} is not on ${system}, as the rest of site ${site} is. A consistency group cannot span clusters or systems.`,
  ),
  /** @remedy Move the volume to that pool, or use another session. */
  secondPool: message(
    "IWNL2082E",
    (role: Role, volume: string, pool: string, site: number, its: string) =>
      `The ${role} volume ${volume} is in pool ${pool}, but the rest of site ${site} is in pool ${its}. A consistency group cannot span pools.`,
  ),
  /** @remedy Choose a target on another XIV. */
  mirrorWithinXiv: message(
    "IWNL2083E",
    (source: Role, target: Role, system: string) =>
      `An XIV mirrors only to another system, but ${source} and ${target} are both on ${system}.`,
  ),
  /** @remedy Choose volumes in one I/O group. */
  ioGroupsDiffer: message(
    "IWNL2084E",
    (source: Role, sourceGroup: string, target: Role, targetGroup: string) =>
      `A mirror within one cluster stays in one I/O group, but ${source} is in ${sourceGroup} and ${target} is in ${targetGroup}.`,
  ),
  /**
   * @cause The session's HyperSwap or hardened freeze cannot work with this copy set's volumes.
   * @remedy Choose volumes of the kind that the message names, or turn that option off.
   */
  unfitForHosts: message("IWNL2090E", (why: string) => `${why}.`),
  groupFull: message(
    "IWNL2085E",
    (system: string, limit: string) =>
      `The session is full: ${system} takes at most ${limit} in a consistency group. Use another session.`,
  ),
};
