import { expect, test } from "vitest";
import { formatAge, formatBytes, formatDuration, formatTime } from "./format";

test.each([
  [0, "0 B"],
  [1023, "1,023 B"],
  [16 * 1024 ** 3, "16 GiB"],
  [1.25 * 1024 ** 4, "1.3 TiB"],
])("%d bytes read %s", (bytes, text) => expect(formatBytes(bytes)).toBe(text));

test.each([
  [-3, "0 s"],
  [119.9, "119 s"],
  [120, "2 min"],
  [7199, "119 min"],
  [47 * 3600, "47 h"],
  [3 * 86_400, "3 d"],
])("%d seconds read %s", (seconds, text) => expect(formatDuration(seconds)).toBe(text));

test("a time a little ahead of the clock is not in the future", () => {
  expect(formatAge(-2000)).toBe("just now");
  expect(formatAge(42_000)).toBe("42 s ago");
});

test("times put the year first and use the 24-hour clock", () => {
  expect(formatTime(new Date(2026, 7, 9, 15, 30, 22).getTime())).toBe("2026-08-09 15:30:22");
});
