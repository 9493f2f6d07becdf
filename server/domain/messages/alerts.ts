import { message, refusal } from "./message";

export type AlertThing = "alert channel" | "alert rule" | "maintenance window";

export const alertMessages = {
  managerAdded: message(
    "IWNR1701I",
    (name: string, to: string) => `The alert channel ${name} was added. It sends traps to ${to}.`,
  ),
  managerRemoved: message(
    "IWNR1702I",
    (name: string, to: string) =>
      `The alert channel ${name} was removed, and sends no more traps to ${to}.`,
  ),
  channelAdded: message(
    "IWNL8601I",
    (name: string, to: string) => `The alert channel ${name} was added. It sends to ${to}.`,
  ),
  channelChanged: message(
    "IWNL8602I",
    (name: string, to: string) => `The alert channel ${name} was changed. It sends to ${to}.`,
  ),
  channelRemoved: message(
    "IWNL8603I",
    (name: string, to: string) =>
      `The alert channel ${name} was removed, and sends nothing more to ${to}.`,
  ),
  test: message(
    "IWNL8604I",
    (user: string) => `This is a test of Lockstep's alerts, sent by ${user}.`,
  ),
  testAccepted: message("IWNL8605I", (name: string) => `The receiver of ${name} took the test.`),
  testSent: message(
    "IWNL8606I",
    (name: string) =>
      `A test was sent by ${name}. Its protocol has no receipt, so look for it at the receiver.`,
  ),
  ruleSaved: message(
    "IWNL8607I",
    (name: string, channel: string, conditions: string, sessions: string) =>
      `The alert rule ${name} now sends ${channel} these alerts, for ${sessions}: ${conditions}.`,
  ),
  recipientsAdded: message(
    "IWNL8617I",
    (addresses: string, conditions: string, sessions: string) =>
      `These alerts are sent by email to ${addresses}, for ${sessions}: ${conditions}.`,
  ),
  ruleRemoved: message("IWNL8608I", (name: string) => `The alert rule ${name} was removed.`),
  getsEverything: message(
    "IWNL8609I",
    (channel: string) => `No rule is left for ${channel}, so it gets every alert.`,
  ),
  windowAdded: message(
    "IWNL8610I",
    (name: string, what: string, from: string, to: string) =>
      `The maintenance window ${name} silences ${what} from ${from} to ${to}.`,
  ),
  windowRemoved: message(
    "IWNL8611I",
    (name: string) => `The maintenance window ${name} was removed.`,
  ),
  windowEnded: message("IWNL8612I", (name: string) => `The maintenance window ${name} has ended.`),
  /** @remedy Put right what the reason names. Its alerts were silenced until now. */
  stillTroubled: message(
    "IWNL8613W",
    (window: string, session: string, status: string, reason: string) =>
      `Session ${session} is ${status} at the end of the maintenance window ${window}. ${reason}`,
  ),
  /** @remedy Check the system and the network. Its alerts were silenced until now. */
  stillSilent: message(
    "IWNL8614W",
    (window: string, system: string) =>
      `${system} is not answering at the end of the maintenance window ${window}.`,
  ),
  /** @remedy Put right the problem, and send a test. */
  failing: message(
    "IWNL8615W",
    (name: string, problem: string) =>
      `The alert channel ${name} cannot deliver, and will keep trying. ${problem}`,
  ),
  delivering: message("IWNL8616I", (name: string) => `The alert channel ${name} delivers again.`),

  exists: refusal(
    "IWNL8620E",
    "conflict",
    (thing: AlertThing, name: string) =>
      `The ${thing} ${name} already exists. Choose another name.`,
  ),
  /** @remedy Check the name against the list. */
  notFound: refusal(
    "IWNL8621E",
    "not-found",
    (thing: AlertThing, name: string) => `No ${thing} is named ${name}.`,
  ),
  tooMany: refusal(
    "IWNL8622E",
    "conflict",
    (thing: AlertThing, most: number) =>
      `There can be at most ${most} ${thing}s. Remove one first.`,
  ),
  /**
   * @cause A setting of an alert channel is missing or not valid. The message names it.
   * @remedy Correct that setting.
   */
  badSetting: refusal(
    "IWNL8623E",
    "invalid",
    (field: string, problem: string) => `${field}: ${problem}`,
  ),
  /** @remedy Leave it out. */
  foreignSetting: refusal(
    "IWNL8624E",
    "invalid",
    (field: string, kind: string) => `${kind} channels have no setting ${field}.`,
  ),
  /** @cause The channel's address or user was changed, and its secret did not come with that. */
  secretNeeded: refusal(
    "IWNL8625E",
    "invalid",
    (field: string) =>
      `Enter the ${field} again. A saved one is not sent to another address, or for another user.`,
  ),
  noMailServer: refusal(
    "IWNL8628E",
    "conflict",
    () =>
      "Lockstep knows no mail server. Add an email channel first, on the Alerts page or with csmcli.",
  ),
  /** @remedy Put right the problem, and test again. */
  testFailed: refusal(
    "IWNL8626E",
    "failed",
    (name: string, problem: string) => `${name} could not deliver the test. ${problem}`,
  ),
  /** @remedy Give a later end. */
  windowOver: refusal(
    "IWNL8627E",
    "invalid",
    (end: string) => `This window would have ended already, at ${end}.`,
  ),
};

/** Why a delivery failed. */
export const deliveryFaults = {
  unreadable: "Its secrets were sealed under another secret.key. Enter them again.",
  late: (seconds: number) => `The receiver did not finish within ${seconds} s.`,
  stopping: "Nothing was sent, since this server is stopping or standing down.",
  refused: "The connection was refused. Check the address and port.",
  unknownName: "The receiver's name could not be resolved.",
  untrusted: (words: string) =>
    `The receiver's certificate was not accepted (${words}). It must bear the receiver's name, and its CA must be in the trust store.`,
  status: (status: number) =>
    `The receiver answered with HTTP status ${status}.${status >= 300 && status < 400 ? " Redirects are not followed." : ""}`,
};
