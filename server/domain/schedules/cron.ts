/** When a schedule falls due. Croner only does the arithmetic: it is given no job and no clock. */
import { Cron } from "croner";
import { scheduleMessages as says } from "@/server/domain/messages/schedules";

export interface Timing {
  /** Null for a schedule that runs only when asked. */
  cron: string | null;
  timeZone: string;
}

/** A run that is later than this is left out. */
export const GRACE_MINUTES = 60;

const parse = (cron: string, timezone: string) => new Cron(cron, { timezone, mode: "5-part" });

export const nextRunAfter = ({ cron, timeZone }: Timing, after: number): number | null =>
  cron === null ? null : (parse(cron, timeZone).nextRun(new Date(after))?.getTime() ?? null);

/** What a schedule does now. However many of its times have passed, it runs once at most. */
export function decide(
  schedule: Timing & { nextRunAt: Date | null; onceAt: Date | null },
  now: number,
) {
  const [regular, once] = [
    schedule.nextRunAt?.getTime() ?? null,
    schedule.onceAt?.getTime() ?? null,
  ];
  const isDue = (at: number | null): at is number => at !== null && at <= now;
  const graceFrom = now - GRACE_MINUTES * 60_000;
  const isMissed = (at: number | null) => at !== null && at < graceFrom;
  // One of its later times may still be within the grace.
  const recent = isMissed(regular) ? nextRunAfter(schedule, graceFrom) : regular;
  return {
    runs: isDue(recent) || (isDue(once) && !isMissed(once)),
    missedAt: [regular, once].find(isMissed) ?? null,
    nextRunAt: isDue(regular) ? nextRunAfter(schedule, now) : regular,
    onceAt: isDue(once) ? null : once,
  };
}

export const describeTiming = ({ cron, timeZone }: Timing) =>
  cron === null
    ? "Only when asked"
    : `${parse(cron, timeZone).describe()?.replace(/\.$/, "") ?? cron} (${timeZone})`;

export function checkTiming(timing: Timing, now: number): void {
  const { cron, timeZone } = timing;
  try {
    new Intl.DateTimeFormat("en", { timeZone });
  } catch {
    throw says.badTimeZone(timeZone).at("timeZone");
  }
  if (cron === null) return;
  // Croner would take a text with a colon for a date.
  const verdict = cron.includes(":")
    ? { valid: false, message: "It has a colon." }
    : Cron.validate(cron, { mode: "5-part" });
  if (!verdict.valid)
    throw says.badCron(cron, verdict.message.replace(/^Cron\w*: /, "")).at("cron");
  if (nextRunAfter(timing, now) === null) throw says.neverDue(cron).at("cron");
}
