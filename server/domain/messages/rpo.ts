import { message, refusal } from "./message";

export const rpoMessages = {
  backUnder: message(
    "IWNL8001I",
    (name: string) => `The data exposure of session ${name} is back under its thresholds.`,
  ),
  alertEnded: message(
    "IWNL8002I",
    (name: string) =>
      `The data exposure alert of session ${name} has ended, since its Global Mirror has.`,
  ),
  exported: message("IWNR1262I", (name: string) => `The history of session ${name} was exported.`),
  exportSaved: message(
    "IWNR1262I",
    (name: string, path: string) => `The history of session ${name} was exported to ${path}`,
  ),
  /** @remedy Export more often, if older history is needed. */
  someDaysGone: message(
    "IWNL8003W",
    (days: number, oldest: string) =>
      `This history is kept for ${days} days, so the file has nothing from before ${oldest}.`,
  ),
  /** @remedy Choose days on which the Global Mirror ran. */
  nothingRecorded: message(
    "IWNL8004W",
    (rolePair: string) =>
      `Nothing was recorded for role pair ${rolePair} on those days, so the file has only its header.`,
  ),

  /** @remedy Name a session that has one. */
  noGlobalMirror: refusal(
    "IWNL8020E",
    "invalid",
    (name: string, type: string) =>
      `Session ${name} has no Global Mirror role pair. Its type is ${type}.`,
  ),
  notThatRolePair: refusal(
    "IWNL8021E",
    "invalid",
    (name: string, rolePair: string, known: string[]) =>
      `${rolePair} is not a Global Mirror role pair of session ${name}. Use ${known.join(" or ")}.`,
  ),
  /** @remedy Give Start, or wait for its first pass. */
  noMaster: refusal(
    "IWNL8022E",
    "conflict",
    (name: string, state: string) =>
      `Session ${name} has no Global Mirror master now. It is ${state}, and a master is started once a Start has made its first pass.`,
  ),
  /** @remedy Give Start, or wait for its first copy. */
  noKeptGroup: refusal(
    "IWNL8028E",
    "conflict",
    (name: string, state: string) =>
      `No array reports a Global Mirror consistency group for session ${name} now. It is ${state}, and the group is whole once a Start has made its first copy.`,
  ),
  /** @remedy Export its RPO history instead. */
  noTracks: refusal(
    "IWNL8029E",
    "invalid",
    (name: string) =>
      `Session ${name} has no history of out-of-sync tracks: only DS systems count them, for each LSS.`,
  ),
  notADay: refusal(
    "IWNL8023E",
    "invalid",
    (text: string) => `"${text}" is not a date. Write it as yyyy-mm-dd.`,
  ),
  /** @remedy Swap the dates. */
  daysOutOfOrder: refusal(
    "IWNL8024E",
    "invalid",
    (start: string, end: string) => `The end date ${end} is before the start date ${start}.`,
  ),
  /** @remedy Choose a shorter range. */
  tooManyDays: refusal(
    "IWNL8025E",
    "invalid",
    (start: string, end: string, days: number) =>
      `${start} and ${end} are more than ${days} days apart, which is all that is kept.`,
  ),
  /** @remedy Choose an earlier date. */
  daysToCome: refusal(
    "IWNL8026E",
    "invalid",
    (start: string, today: string) =>
      `The start date ${start} is in the future. Dates are UTC, where it is ${today}.`,
  ),
  /** @remedy Choose later dates. */
  daysGone: refusal(
    "IWNL8027E",
    "invalid",
    (end: string, days: number, oldest: string) =>
      `The end date ${end} is too long ago. This history is kept for ${days} days, back to ${oldest}.`,
  ),
};
