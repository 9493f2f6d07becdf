import { count } from "@/server/domain/words";
import { message, refusal } from "./message";

export const sessionMessages = {
  created: message("IWNR1021I", (name: string) => `Session ${name} was created.`),
  deleted: message("IWNR1022I", (name: string) => `Session ${name} was deleted.`),
  described: message(
    "IWNR1124I",
    (name: string, description: string) => `Session ${name} is now described as: ${description}`,
  ),
  located: message(
    "IWNR1096I",
    (name: string, site: string, location: string | null) =>
      `Site ${site} of session ${name} ${location ? `is now at ${location}` : "has no location now"}.`,
  ),
  optionsChanged: message(
    "IWNL1001I",
    (name: string, changes: string) => `The options of session ${name} were set: ${changes}.`,
  ),
  /**
   * @cause A session command asks for consent, and says what it will change and overwrite.
   * @remedy Answer y to go on. A script gives -quiet.
   */
  confirmCommand: message("IWNR1813W", (consequences: string) => consequences),
  commandIssued: message(
    "IWNL1002I",
    (command: string, name: string, consent: string) =>
      `${command} was issued in session ${name}, ${consent}.`,
  ),
  commandCompleted: message(
    "IWNR1026I",
    (command: string, name: string) => `${command} has completed in session ${name}.`,
  ),
  commandResumed: message(
    "IWNL1003I",
    (command: string, name: string) => `${command} carries on in session ${name} after a restart.`,
  ),
  /**
   * @cause A step of a command went on, despite what the message notes.
   * @remedy Check that the result is what you intended.
   */
  stepWarning: message(
    "IWNL1004W",
    (command: string, name: string, note: string) => `${command} in session ${name}: ${note}`,
  ),
  stateChanged: message(
    "IWNL1005I",
    (name: string, from: string, to: string) => `Session ${name} went from ${from} to ${to}.`,
  ),
  statusImproved: message(
    "IWNL1006I",
    (name: string, status: string, reason: string) => `Session ${name} is ${status}. ${reason}`,
  ),
  /** @remedy Put right what the reason names. The session's page has the details. */
  statusWorsened: message(
    "IWNL1007W",
    (name: string, status: string, reason: string) => `Session ${name} is ${status}. ${reason}`,
  ),
  /** @remedy Repair the fault and give Start again or, if the source site is lost, give Recover. */
  frozen: message(
    "IWNL1008W",
    (name: string, lssPairs: number, milliseconds: number, cause: string) =>
      `Lockstep froze ${count(lssPairs, "LSS pair")} of session ${name} in ${milliseconds} ms, because ${cause}.`,
  ),
  released: message(
    "IWNL1010I",
    (name: string, lssPairs: number) =>
      `Lockstep released host writes on ${count(lssPairs, "LSS pair")} of session ${name}.`,
  ),
  /** @remedy Put right the cause, and give Start again. */
  notStarted: message(
    "IWNL1011W",
    (name: string, cause: string) =>
      `The change to session ${name} was saved, but is not yet in effect on the arrays. ${cause}`,
  ),
  /** @remedy Check the links and the write load, or raise the threshold with chsess. */
  exposureHigh: message(
    "IWNL1009W",
    (name: string, seconds: number) =>
      `The data exposure of session ${name} has passed its warning threshold of ${seconds} s.`,
  ),
  /** @remedy Check the links and the write load. showgmdetails says why groups do not form. */
  exposureSevere: message(
    "IWNR2750E",
    (name: string, seconds: number) =>
      `The data exposure of session ${name} has passed its severe threshold of ${seconds} s.`,
  ),

  exists: refusal(
    "IWNR1019E",
    "conflict",
    (name: string) => `A session named ${name} already exists. Choose another name.`,
  ),
  /** @remedy Check the name with lssess. Its case matters. */
  notFound: refusal("IWNR1024E", "not-found", (name: string) => `No session is named ${name}.`),
  /** @remedy Use one of the valid actions, or wait for the state that allows this one. */
  commandNotValid: refusal(
    "IWNC1302E",
    "conflict",
    (action: string, name: string, why: string, valid: string[]) =>
      `The action ${action} is not valid for session ${name}. ${why} Valid actions: ${valid.join(", ") || "none"}`,
  ),
  /** @remedy Put right the cause, and repeat the command. It does only what is still missing. */
  commandFailed: refusal(
    "IWNL1020E",
    "failed",
    (command: string, name: string, step: string, cause: string) =>
      `${command} failed in session ${name} at the step "${step}". ${cause}`,
  ),
  confirmationVoid: refusal(
    "IWNL1021E",
    "conflict",
    (command: string, name: string) =>
      `Session ${name} changed after ${command} was previewed, so nothing was done. Review it again.`,
  ),
  notDefined: refusal(
    "IWNL1022E",
    "conflict",
    (name: string, state: string) =>
      `Session ${name} is ${state}. Terminate it before you delete it.`,
  ),
  /** @remedy Use one of those types. */
  typeNotOffered: refusal(
    "IWNL1023E",
    "invalid",
    (code: string, offered: string[]) =>
      `Lockstep has no session type ${code}. It offers ${offered.join(", ")}.`,
  ),
  /** @remedy Leave out that site's location. */
  noSuchSite: refusal(
    "IWNL1024E",
    "invalid",
    (type: string, site: string) => `A ${type} session has no site ${site}.`,
  ),
  /** @remedy Use a role pair that lsrolepairs lists. */
  noSuchRolePair: refusal(
    "IWNL1025E",
    "invalid",
    (name: string, rolePair: string, known: string[]) =>
      `Session ${name} has no role pair ${rolePair}. It has ${known.join(", ") || "none"}.`,
  ),
  /** @remedy Set only options that lssessdetails lists, and first any that the reason names. */
  optionNotOffered: refusal(
    "IWNL1026E",
    "invalid",
    (option: string, reason: string) => `The option ${option} cannot be set: ${reason}.`,
  ),
  /** @remedy Give one of those values. */
  optionNotAChoice: refusal(
    "IWNL1027E",
    "invalid",
    (option: string, value: string, choices: readonly string[]) =>
      `The option ${option} takes ${choices.join(" or ")}, not "${value}".`,
  ),
  /** @remedy Give a number in that range. */
  optionOutOfRange: refusal(
    "IWNL1028E",
    "invalid",
    (option: string, value: string, range: { min: number; max: number; unit: string }) =>
      `The option ${option} takes a whole number from ${range.min} to ${range.max} (${range.unit}), not "${value}".`,
  ),
  /** @remedy Give a description, a location or an option. */
  nothingToChange: refusal(
    "IWNL1029E",
    "invalid",
    (name: string) => `No change was given for session ${name}.`,
  ),
  /** @remedy Use an H1 volume that lscpset lists. */
  noSuchCopySet: refusal(
    "IWNL1030E",
    "not-found",
    (name: string, h1: string) => `Session ${name} has no copy set whose H1 volume is ${h1}.`,
  ),
  cannotRemove: refusal(
    "IWNL1032E",
    "conflict",
    (name: string, systems: string) =>
      `The copy sets stay in session ${name}, because there is no answer from ${systems}. Remove them by force to leave their pairs behind.`,
  ),
  closedWhileReversed: refusal(
    "IWNL1033E",
    "conflict",
    (name: string) =>
      `Session ${name} copies against the direction in which its pairs were made, and its arrays add no pairs to such a group. Add the copy sets after the way back.`,
  ),
  volumeTaken: refusal(
    "IWNL1031E",
    "conflict",
    (name: string, volume: string) =>
      `Volume ${volume} joined session ${name} in the meantime, so nothing was added. Try again.`,
  ),
};

/** The last result of one pair. */
export const pairMessages = {
  defined: message("IWNL1100I", () => "Not established on the arrays."),
  running: message("IWNL1101I", () => "Copying."),
  available: message("IWNL1102I", () => "The target is available to hosts."),
  stopped: message("IWNL1103I", () => "Suspended by a command or a freeze."),
  /** @remedy Repair the fault, and give Start again. */
  faulted: message("IWNL1104W", (reason: string) => `Suspended by the array: ${reason}.`),
  /** @remedy Give Start to make it again, which copies the whole volume. */
  missing: message("IWNL1105E", () => "The pair is not on the arrays."),
  /** @remedy Find out whether hosts use the target before you give Start, which overwrites it. */
  failedOver: message("IWNL1106E", () => "The target was failed over, and is no longer a mirror."),
  /**
   * @cause The array refused a command for this pair. The text is the array's own.
   * @remedy Put right what it names, and repeat the command.
   */
  refused: message("IWNL1107E", (words: string) => words),
  /** @remedy Remove its copy set. */
  lost: message("IWNL1109E", (volume: string) => `${volume} was deleted from its array.`),
  unheard: message("IWNL1108I", () => "Neither array is answering."),
};
