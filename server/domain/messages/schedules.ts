import { listed } from "@/server/domain/words";
import { message, refusal } from "./message";

const time = (at: number) => `${new Date(at).toISOString().slice(0, 16).replace("T", " ")} UTC`;
const next = (at: number | null) => (at === null ? "" : ` Its next run is at ${time(at)}.`);

/** Why Lockstep itself disabled a schedule. */
export const scheduleFaults = {
  stepsChanged: "It was disabled, since the steps of its runbook were changed.",
  restored: "It was disabled, since the server was restored from a backup.",
};

export const scheduleMessages = {
  created: message(
    "IWNL7650I",
    (name: string, at: number | null) => `The schedule ${name} was created.${next(at)}`,
  ),
  changed: message(
    "IWNL7651I",
    (name: string, at: number | null) => `The schedule ${name} was changed.${next(at)}`,
  ),
  deleted: message("IWNL7652I", (name: string) => `The schedule ${name} was deleted.`),
  enabled: message(
    "IWNL7653I",
    (name: string, at: number | null) => `The schedule ${name} is enabled.${next(at)}`,
  ),
  disabled: message("IWNL7654I", (name: string) => `The schedule ${name} is disabled.`),
  runsAt: message(
    "IWNR2207I",
    (name: string, at: number) => `The schedule ${name} will run once at ${time(at)}.`,
  ),
  /** @remedy Review the steps, and enable those schedules again. */
  disabledByChange: message(
    "IWNL7655W",
    (names: string[]) =>
      `Its steps are no longer those that were confirmed, so ${listed(names, 10)} will not run until enabled again.`,
  ),
  /** @remedy Run it now, if it is still needed. */
  missed: message(
    "IWNL7656W",
    (name: string, at: number, minutes: number) =>
      `The schedule ${name} missed its run at ${time(at)} by more than ${minutes} minutes. Missed runs are not made up.`,
  ),
  /** @remedy Put right the cause, and run it now if it is still needed. */
  notStarted: message(
    "IWNL7657E",
    (name: string, why: string) => `The schedule ${name} fell due, and did not run. ${why}`,
  ),

  /** @remedy Check it against the list of schedules. */
  notFound: refusal("IWNL7670E", "not-found", (which: string) => `There is no schedule ${which}.`),
  /** @remedy Choose another name. */
  exists: refusal(
    "IWNL7671E",
    "conflict",
    (name: string) => `A schedule is already named ${name}.`,
  ),
  badCron: refusal(
    "IWNL7672E",
    "invalid",
    (cron: string, why: string) =>
      `"${cron}" is not a cron rule. Give the minute, hour, day, month and weekday, such as "30 2 * * *". ${why}`,
  ),
  badTimeZone: refusal(
    "IWNL7673E",
    "invalid",
    (zone: string) => `"${zone}" is not a time zone. Give one such as Europe/Berlin or UTC.`,
  ),
  /** @remedy Give a day and month that exist. */
  neverDue: refusal("IWNL7674E", "invalid", (cron: string) => `"${cron}" never falls due.`),
  production: refusal(
    "IWNL7675E",
    "invalid",
    (step: string) =>
      `${step} could overwrite or move production, which a schedule never confirms. Run this runbook by hand.`,
  ),
  /** @remedy Give a time in the future. */
  past: refusal("IWNL7676E", "invalid", (at: number) => `${time(at)} has passed.`),
  /** @remedy None is needed. */
  notRunning: refusal(
    "IWNL7677E",
    "conflict",
    (name: string) => `The schedule ${name} is not running.`,
  ),
  unapproved: refusal(
    "IWNL7678E",
    "conflict",
    () =>
      "Dual control is on, and no second person has approved it. Enable it again to ask for that.",
  ),
};
