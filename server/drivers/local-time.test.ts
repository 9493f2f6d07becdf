import { expect, test } from "vitest";
import { momentOf, zoneNamed } from "./local-time";

test.each([
  ["2030/01/15/12/00/00", "Europe/Oslo", "2030-01-15T11:00:00Z"],
  ["2030-07-15 12:00:00", "Europe/Oslo", "2030-07-15T10:00:00Z"],
  ["2030-03-31 01:30:00", "Europe/Oslo", "2030-03-31T00:30:00Z"],
  ["300115120000", "America/St_Johns", "2030-01-15T15:30:00Z"],
  ["300115120000", "GMT", "2030-01-15T12:00:00Z"],
])("%s in %s is %s", (text, zone, utc) =>
  expect(momentOf(text, zoneNamed(zone))).toBe(Date.parse(utc)),
);

test("a time that cannot be placed is none, and never a guess", () => {
  expect(momentOf("2030-01-15 12:00:00", zoneNamed("Nowhere/Much"))).toBeNull();
  for (const text of [undefined, "", "never", "2030-13-45 12:00:00"]) {
    expect(momentOf(text, zoneNamed("UTC"))).toBeNull();
  }
});
