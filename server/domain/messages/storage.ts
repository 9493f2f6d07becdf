import type { Identity } from "@/server/domain/storage";
import { count, listed } from "@/server/domain/words";
import { message, refusal } from "./message";

export interface InventoryChange {
  total: number;
  added: number;
  changed: number;
  removed: number;
}

const sessionsNamed = (names: string[]) =>
  `${names.length === 1 ? "session" : "sessions"} ${listed(names)}`;

const described = ({ fingerprint, description }: Identity) => `${fingerprint} (${description})`;

const passwordsUnreadable = (name: string) =>
  `The passwords of the connection ${name} were saved under another secret.key. Restore that file, or change the connection and enter them again.`;

export const storageMessages = {
  connectionAdded: message(
    "IWNH1612I",
    (name: string, systems: string[]) =>
      `The connection ${name} was added, with ${listed(systems)}.`,
  ),
  connectionChanged: message("IWNH1613I", (name: string) => `The connection ${name} was changed.`),
  connectionRemoved: message(
    "IWNH1614I",
    (name: string, systems: string[]) =>
      `The connection ${name} was removed, with ${listed(systems)}.`,
  ),
  xivRemoved: message("IWNH1624I", (systems: string[]) => `${listed(systems)} was removed.`),
  refreshed: message("IWNH1611I", (system: string) => `${system} was read again.`),
  refreshBegun: message(
    "IWNH1611I",
    (system: string) => `${system} is being read again. The event log will have the result.`,
  ),
  located: message("IWNH1222I", (system: string, location: string | null) =>
    location ? `${system} is now at ${location}.` : `${system} has no location now.`,
  ),
  protectionSet: message(
    "IWNE9300I",
    (volumes: number, isProtected: boolean) =>
      `Protection was ${isProtected ? "set on" : "taken off"} ${count(volumes, "volume")}.`,
  ),
  protected: message("IWNE9302I", (volume: string) => `${volume} is protected.`),
  unprotected: message("IWNE9303I", (volume: string) => `${volume} is not protected.`),
  discovered: message(
    "IWNL3001I",
    (system: string, { total, added, changed, removed }: InventoryChange) =>
      `${system} has ${count(total, "volume")}: ${added.toLocaleString("en-US")} new, ${changed.toLocaleString("en-US")} changed, ${removed.toLocaleString("en-US")} gone.`,
  ),
  notDiscovered: message(
    "IWNL3002W",
    (system: string, cause: string) =>
      `The volumes of ${system} could not be listed. ${cause} Rediscover the system once that is put right.`,
  ),
  volumesInUseGone: message(
    "IWNL3003W",
    (volumes: string[], sessions: string[]) =>
      `The array no longer has ${listed(volumes)}, used by ${sessionsNamed(sessions)}. Remove those copy sets.`,
  ),
  /** @remedy If that was not meant, give the connection its old addresses again. */
  systemsDropped: message(
    "IWNL3004W",
    (systems: string[]) => `The connection no longer reaches ${listed(systems)}, now removed.`,
  ),
  passwordsUnreadable: message("IWNL3005E", passwordsUnreadable),
  pinned: message(
    "IWNL3006I",
    (name: string, shown: Identity) =>
      `The ${shown.kind} of ${name} is pinned: ${described(shown)}.`,
  ),
  pinnedUnchecked: message(
    "IWNL3007I",
    (name: string, shown: Identity) =>
      `The ${shown.kind} of ${name} was pinned on first use: ${described(shown)}. Compare it with the system's own.`,
  ),
  identityAccepted: message(
    "IWNL3008I",
    (name: string, shown: Identity, old: string) =>
      `A new ${shown.kind} was accepted for ${name}: ${described(shown)}, in place of ${old}.`,
  ),
  /** @remedy Upgrade it and run refreshdevice, if it is to mirror. */
  noMirroring: message(
    "IWNL3009W",
    (system: string, codeLevel: string) =>
      `${system} has no Metro Mirror or Global Mirror at code level ${codeLevel}. Its volumes can be used only in FlashCopy sessions.`,
  ),

  credentialsLost: refusal("IWNL3005E", "conflict", passwordsUnreadable),
  /** @remedy List the systems again: somebody may have removed it. */
  noSuchConnection: refusal("IWNL3020E", "not-found", () => "That connection does not exist."),
  /** @remedy Check the ID with lsdevice, or add it with addmc or adddevice. */
  noSuchSystem: refusal(
    "IWNL3021E",
    "not-found",
    (system: string) => `The storage system ${system} has not been added.`,
  ),
  noSuchVolume: refusal(
    "IWNL3022E",
    "not-found",
    (volumes: string[]) =>
      `No storage system has ${listed(volumes)}. If a volume is new, rediscover its system.`,
  ),
  /** @remedy Use chmc or chdevice to change that connection. */
  alreadyAdded: refusal(
    "IWNL3023E",
    "conflict",
    (system: string, connection: string) =>
      `${system} has already been added, through the connection ${connection}.`,
  ),
  systemInUse: refusal(
    "IWNL3024E",
    "conflict",
    (system: string, sessions: string[]) =>
      `${system} would be removed, but has volumes in ${sessionsNamed(sessions)}. Remove those copy sets first.`,
  ),
  /** @remedy Remove its copy set first, or leave it out. */
  volumeInUse: refusal(
    "IWNL3025E",
    "conflict",
    (volume: string, sessions: string[]) =>
      `${volume} is in ${sessionsNamed(sessions)}, so its protection cannot be changed. No volume was changed.`,
  ),
  /** @remedy Check that the address is that of the right console. */
  noSystems: refusal(
    "IWNL3026E",
    "failed",
    (name: string) => `${name} answered, but manages no storage system that Lockstep supports.`,
  ),
  /** @remedy Correct -devtype or the address. */
  wrongDeviceType: refusal(
    "IWNL3027E",
    "invalid",
    (name: string, found: string[], wanted: string[]) =>
      `${name} leads to ${listed(found)}, not to a system of type ${wanted.join(" or ")}.`,
  ),
  /** @cause The connection's address or user was changed, and no password came with that. */
  passwordNeeded: refusal(
    "IWNL3028E",
    "invalid",
    (username: string, host: string) =>
      `Enter the password of ${username} at ${host}. A saved one is kept only for the same address and user.`,
  ),
  /** @cause The connection was given no credentials. */
  noPassword: refusal(
    "IWNL3029E",
    "invalid",
    (username: string, host: string) => `Enter the password of ${username} at ${host}.`,
  ),
  /** @cause Two addresses were given for a system that has one. */
  oneAddress: refusal(
    "IWNL3030E",
    "invalid",
    (family: string) => `Give one address for an ${family} system.`,
  ),
  noConsole: refusal(
    "IWNL3031E",
    "invalid",
    (family: string) => `An ${family} system has no HMC. Connect to it directly.`,
  ),
  /** @remedy Give a password, and leave out the key. */
  takesNoKey: refusal(
    "IWNL3032E",
    "invalid",
    (family: string) => `${family} systems take a password, not a private key.`,
  ),
  /** @remedy Leave out the fingerprint. */
  notPinned: refusal(
    "IWNL3033E",
    "invalid",
    (family: string) =>
      `A ${family} system has no fingerprint to pin: dscli checks its certificate.`,
  ),
  /** @remedy Compare both with the system's own fingerprint, and check the address. */
  otherFingerprint: refusal(
    "IWNL3034E",
    "conflict",
    (name: string, shown: Identity, wanted: string) =>
      `${name} shows the ${shown.kind} ${described(shown)}, not ${wanted}. It was sent no credentials.`,
  ),
};
