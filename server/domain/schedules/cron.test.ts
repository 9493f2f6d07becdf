import { expect, test } from "vitest";
import { checkTiming, decide, nextRunAfter } from "./cron";

const nightly = { cron: "30 2 * * *", timeZone: "Europe/Berlin" };
const at = (time: string) => Date.parse(`${time}Z`);
const text = (time) => (time === null ? null : new Date(time).toISOString().slice(0, 16));

test.each([
  ["in winter", "2027-01-10T12:00", "2027-01-11T01:30"],
  ["in the hour that is skipped", "2027-03-27T12:00", "2027-03-28T01:00"],
  ["after that", "2027-03-28T01:00", "2027-03-29T00:30"],
  ["in the hour that repeats", "2027-10-30T12:00", "2027-10-31T00:30"],
  ["and not again in it", "2027-10-31T00:30", "2027-11-01T01:30"],
  ["even if asked during the repeat", "2027-10-31T01:10", "2027-11-01T01:30"],
])("02:30 in Berlin falls due %s", (_, after, next) => {
  expect(text(nextRunAfter(nightly, at(after)))).toBe(next);
});

test.each([
  ["early, or the clock was set back", "2027-01-09T01:31", false, null, "2027-01-11T01:30"],
  ["on time", "2027-01-11T01:30", true, null, "2027-01-12T01:30"],
  ["an hour late", "2027-01-11T02:30", true, null, "2027-01-12T01:30"],
  ["later than that", "2027-01-11T02:31", false, "2027-01-11T01:30", "2027-01-12T01:30"],
  [
    "days late, just after another",
    "2027-01-14T01:40",
    true,
    "2027-01-11T01:30",
    "2027-01-15T01:30",
  ],
])("a schedule that is looked at %s", (_, now, runs, missedAt, next) => {
  const schedule = { ...nightly, nextRunAt: new Date(at("2027-01-11T01:30")), onceAt: null };
  const decided = decide(schedule, at(now));
  expect([decided.runs, text(decided.missedAt), text(decided.nextRunAt)]).toEqual([
    runs,
    missedAt,
    next,
  ]);
});

test.each([
  ["30 2 * *", "UTC", "IWNL7672E"],
  ["0 30 2 * * *", "UTC", "IWNL7672E"],
  ["61 2 * * *", "UTC", "IWNL7672E"],
  ["2030-01-01T00:00:00", "UTC", "IWNL7672E"],
  ["0 0 30 2 *", "UTC", "IWNL7674E"],
  ["30 2 * * *", "Europe/Atlantis", "IWNL7673E"],
])("%s in %s is refused", (cron, timeZone, id) => {
  expect(() => checkTiming({ cron, timeZone }, at("2027-01-01T00:00"))).toThrow(
    expect.objectContaining({ id }),
  );
});
