import { message } from "./message";

export const driverMessages = {
  dscliMissing: message(
    "IWNL3501E",
    (where: string) =>
      `IBM's dscli was not found ${where}. Install it on the Lockstep server, and put it on PATH or name it in LOCKSTEP_DSCLI.`,
  ),
  wrongPassword: message(
    "IWNL3502E",
    (place: string, proof: "password" | "key", user: string) =>
      `The ${place} refused the ${proof} of ${user}. Lockstep will not try it again, so that the account is not locked. Change the connection's credentials.`,
  ),
  /**
   * @remedy Check the system and the network. The command may have been carried out, which a repeat
   * finds out first.
   */
  hung: message(
    "IWNL3503E",
    (place: string, waitedMs: number) =>
      `The ${place} did not answer within ${Math.round(waitedMs / 1000)} s. It may be hung, or its site or network may be down.`,
  ),
  notConnected: message("IWNL3504E", (address: string, words: string) =>
    `dscli could not connect to the HMC at ${address}. Check the address and port. ${words}`.trim(),
  ),
  /** @remedy Check the system and the network, and repeat the command. */
  connectionLost: message(
    "IWNL3505E",
    (place: string) => `The connection to the ${place} was lost.`,
  ),
  /** @remedy Look up the array's own code in its documentation, and put that right. */
  refused: message("IWNL3506E", (words: string) => `The array says: ${words}`),
  /** @remedy Report it, with the array's code level and a log package from mklogpkg. */
  unreadable: message(
    "IWNL3507E",
    (command: string, problem: string) =>
      `The answer to ${command} was not understood: ${problem}.`,
  ),
  /** @remedy Change it on the array to one without them. */
  unquotable: message(
    "IWNL3508E",
    (what: string) =>
      `dscli cannot be given this ${what}: it holds a control character, or both kinds of quotation mark.`,
  ),
  notRegistered: message(
    "IWNL3509E",
    (system: string) => `Lockstep has no connection to ${system}. Add it under Storage systems.`,
  ),
  /** @remedy Check the system and the network. Recover needs only the surviving site. */
  silent: message("IWNL3510E", (system: string, problem: string) =>
    `${system} is not answering. ${problem}`.trim(),
  ),
  /** @remedy Check the system and the network. Lockstep keeps trying. */
  lostContact: message("IWNL3511W", (system: string, problem: string) =>
    `Lockstep lost contact with ${system}. ${problem}`.trim(),
  ),
  /** @remedy Use an ID that lsdevice, lslss or lsvol lists. */
  notAnId: message("IWNL3513E", (text: string, what: string) => `"${text}" is not a ${what} ID.`),
  /** @remedy Check the system and the network. Lockstep keeps trying. */
  overdue: message(
    "IWNL3514E",
    (waitedMs: number) =>
      `It did not answer within ${Math.round(waitedMs / 1000)} s. Its HMC or management port may be hung, or its site or network may be down.`,
  ),
  /**
   * @remedy Compare the fingerprint with the system's own, and accept it with chdevice
   * -fingerprint.
   */
  identityChanged: message(
    "IWNL3515E",
    (address: string, kind: string, fingerprint: string) =>
      `The system at ${address} shows another ${kind} than the one that was accepted: ${fingerprint}. Lockstep sent it no credentials. If the change is expected, an administrator can accept it under Storage systems.`,
  ),
  /** @remedy Use a system that has it, or rediscover this one if it has been upgraded. */
  lacks: message("IWNL3516E", (system: string, what: string) => `${system} has no ${what}.`),
  noConnection: message(
    "IWNL3517E",
    (address: string, protocol: string, words: string) =>
      `Lockstep could not connect to ${address} by ${protocol}: ${words}. Check the address and port.`,
  ),
  anotherSystem: message(
    "IWNL3518E",
    (system: string, expected: string, found: string) =>
      `Another system answers at the address of ${system}: its ID is ${found}, not ${expected}. Correct the connection's address.`,
  ),
  unusableKey: message(
    "IWNL3519E",
    (words: string) =>
      `The private key cannot be used: ${words}. Give one in OpenSSH or PEM format, with its passphrase if it has one.`,
  ),
  /** @remedy Use a name that keeps to that rule. */
  unsendable: message(
    "IWNL3520E",
    (word: string, rule: string) => `${JSON.stringify(word)} cannot be sent to the array: ${rule}.`,
  ),
  /** @remedy End some of its other SSH sessions. Lockstep keeps trying. */
  noSession: message(
    "IWNL3521E",
    (address: string) =>
      `The system at ${address} accepted the sign-in and then ended the session. It may have as many SSH sessions as it allows.`,
  ),
  noMirrorTarget: message(
    "IWNL3522E",
    (system: string, peer: string) =>
      `${system} has no mirroring target for ${peer}. Define and connect one on the array.`,
  ),
  /** @remedy Take the volumes that are not the session's out of that group on the array. */
  groupNotEmpty: message(
    "IWNL3523E",
    (group: string, system: string) => `The group ${group} on ${system} still has volumes.`,
  ),
  madeAtOtherEnd: message(
    "IWNL3524E",
    (group: string, peer: string) =>
      `The group ${group} takes new pairs only while it copies from ${peer}, where its pairs were made. Remove the copy sets that have no pair, and add them after the way back.`,
  ),
  /** @remedy Check the system. If it is sound, report this with a log package from mklogpkg. */
  tooLong: message(
    "IWNL3525E",
    (command: string, limit: string) =>
      `The answer to ${command} was cut off, since it passed the limit of ${limit}.`,
  ),
  backInContact: message("IWNL3512I", (system: string) => `${system} is answering again.`),
};

/** Why a mirror is not copying. */
export const mirrorFaults = {
  noLink: "The link to the other system is down",
  reported: (code: string) => `The array reports: ${code.replaceAll("_", " ").toLowerCase()}`,
  strangeState: (state: string) => `The array gives a state that Lockstep does not know: ${state}`,
  outOfSnapshotSpace: "The pool ran out of snapshot space, so the array only tracks changes",
};
