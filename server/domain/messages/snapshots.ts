import { message, refusal } from "./message";

export const snapshotMessages = {
  actionIssued: message(
    "IWNL1220I",
    (action: string, group: string, session: string, consent: string) =>
      `The action ${action} was issued for snapshot group ${group} of session ${session}, ${consent}.`,
  ),
  /**
   * @cause Create Snapshot asks for consent, and says what it will do.
   * @remedy Answer y to go on. A script gives -quiet.
   */
  confirmCreation: message("IWNR1855W", (consequences: string) => consequences),
  actionCompleted: message(
    "IWNR1322I",
    (action: string, group: string, session: string) =>
      `${action} has completed for snapshot group ${group} of session ${session}.`,
  ),
  prioritySet: message(
    "IWNR1324I",
    (group: string, session: string, priority: number) =>
      `Snapshot group ${group} of session ${session} now has deletion priority ${priority}.`,
  ),
  restored: message(
    "IWNR1325I",
    (group: string, session: string, source: string) =>
      `Snapshot group ${group} of session ${session} now holds the data of ${source}.`,
  ),
  renamed: message(
    "IWNR1326I",
    (group: string, session: string, newName: string) =>
      `Snapshot group ${group} of session ${session} is now named ${newName}.`,
  ),
  /**
   * @remedy Enlarge the pool's snapshot space, or give the groups that matter deletion priority 1.
   */
  vanished: message(
    "IWNL1221W",
    (group: string, session: string) =>
      `Snapshot group ${group} of session ${session} is gone. The array deleted it for lack of space, or someone did outside Lockstep.`,
  ),
  appeared: message(
    "IWNL1222I",
    (group: string, session: string) =>
      `Snapshot group ${group} of session ${session} has appeared on the array.`,
  ),
  changed: message(
    "IWNL1223I",
    (group: string, session: string, how: string) =>
      `Snapshot group ${group} of session ${session} was changed on the array. It ${how}.`,
  ),
  noPairs: message(
    "IWNL1224I",
    (session: string) =>
      `Session ${session} takes snapshots, and has no pairs. lssnapgrp lists its snapshot groups.`,
  ),

  /** @remedy Name a Snapshot session. */
  takesNone: refusal(
    "IWNL1225E",
    "invalid",
    (session: string, type: string) =>
      `Session ${session} has no snapshot groups. Its type is ${type}.`,
  ),
  /** @remedy Restore the connection to the system, and try again. */
  silent: refusal(
    "IWNL1226E",
    "conflict",
    (session: string, system: string) =>
      `The snapshot groups of session ${session} are not known, because there is no answer from ${system}.`,
  ),
  /** @remedy Choose a name that keeps to that rule. */
  badName: refusal(
    "IWNL1227E",
    "invalid",
    (fault: string) => `A snapshot group cannot have that name. ${fault}`,
  ),
  /** @remedy Choose a shorter name. */
  sessionNameTooLong: refusal(
    "IWNL1228E",
    "invalid",
    (length: number, limit: number) =>
      `The name has ${length} characters, and that of an XIV session can have ${limit}.`,
  ),
  groupsRemain: refusal(
    "IWNL1229E",
    "conflict",
    (session: string) =>
      `Session ${session} has snapshot groups. Delete or disband them before you delete it.`,
  ),
  /** @remedy Check the name with lssnapgrp, and the array with lsdevice. */
  noSuchGroup: refusal(
    "IWNL1201E",
    "not-found",
    (name: string) =>
      `The session has no snapshot group named ${name}, or its array is not answering.`,
  ),
  nameTaken: refusal(
    "IWNL1202E",
    "conflict",
    (name: string) => `The array has a snapshot group named ${name}. Choose another name.`,
  ),
  /** @remedy Choose a group whose Restore Master is Yes in lssnapgrp -l. */
  notRestorable: refusal(
    "IWNL1203E",
    "conflict",
    (name: string, why: string) => `The volumes cannot be restored from ${name}. ${why}`,
  ),
  /** @remedy Use an action that lssnapgrpactions lists. */
  actionNotValid: refusal(
    "IWNL1204E",
    "conflict",
    (action: string, name: string, why: string) =>
      `The action ${action} is not valid for snapshot group ${name}. ${why}`,
  ),
  /** @remedy Leave it out. */
  choiceNotUsed: refusal(
    "IWNL1205E",
    "invalid",
    (flag: string, action: string) => `${action} takes no ${flag}.`,
  ),
  /** @remedy Give it, and repeat the action. */
  choiceNeeded: refusal(
    "IWNL1206E",
    "invalid",
    (flag: string, action: string) => `The action ${action} needs ${flag}.`,
  ),
};
