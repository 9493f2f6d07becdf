import { expect, test } from "vitest";
import { Alarm } from "./alarm";

const LIMITS = { warningSeconds: 10, severeSeconds: 20 };
const steady = (exposure, seconds) => Array(seconds).fill(exposure);
const sawtooth = (period, teeth) => Array.from({ length: period * teeth }, (_, at) => at % period);

/** Shows the alarm an exposure each second, and answers what it announced. */
const news = (exposures, { limits = LIMITS, groupIntervalMs = 0, alarm = new Alarm() } = {}) =>
  exposures.flatMap((exposureSeconds, second) =>
    alarm.see({ ...limits, exposureSeconds }, groupIntervalMs, second * 1000),
  );

test("a rise and a recovery are three events", () => {
  expect(news([...sawtooth(60, 1), ...steady(1, 600)])).toEqual(["warning", "severe", "under"]);
});

test("reaching a threshold is not passing it, and a jump passes both", () => {
  expect(news([10, 10])).toEqual([]);
  expect(news([1, 99])).toEqual(["warning", "severe"]);
});

test("a threshold that is off raises nothing", () => {
  expect(news([99], { limits: { ...LIMITS, warningSeconds: null } })).toEqual(["severe"]);
  expect(news([99], { limits: { warningSeconds: null, severeSeconds: null } })).toEqual([]);
});

test("hovering at either threshold is one episode", () => {
  expect(news(sawtooth(12, 500))).toEqual(["warning"]);
  expect(news(sawtooth(22, 500))).toEqual(["warning", "severe"]);
});

test("so is a long group interval that passes a threshold every time", () => {
  const limits = { warningSeconds: 3000, severeSeconds: null };
  expect(news(sawtooth(3600, 5), { limits, groupIntervalMs: 3_600_000 })).toEqual(["warning"]);
});

test("a spike every minute is announced twice, and ends only after a long calm", () => {
  const spikes = steady([15, ...steady(1, 59)], 100).flat();
  expect(news([...spikes, ...steady(1, 800)])).toEqual(["warning", "under", "warning"]);
  expect(news([...spikes, ...steady(1, 900)])).toEqual(["warning", "under", "warning", "under"]);
});

test("no data is not a recovery", () => {
  expect(news([15, ...steady(1, 20), ...steady(null, 600), ...steady(1, 20)])).toEqual(["warning"]);
});
