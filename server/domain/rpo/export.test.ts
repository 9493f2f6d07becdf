import { expect, test } from "vitest";
import { fileNameOf, layoutOf, periodOf } from "./export";

const NOW = Date.parse("2028-03-10T16:18:25Z");

test.each([
  ["rpo", "2027-02-29", "2028-03-01", "IWNL8023E", "start"],
  ["rpo", "2028-03-01", "03/02/2028", "IWNL8023E", "end"],
  ["rpo", "2028-03-02", "2028-03-01", "IWNL8024E", "end"],
  ["rpo", "2028-02-07", "2028-03-10", "IWNL8025E", "end"],
  ["tracks", "2028-03-02", "2028-03-10", "IWNL8025E", "end"],
  ["rpo", "2028-03-11", "2028-03-12", "IWNL8026E", "start"],
  ["rpo", "2028-02-01", "2028-02-07", "IWNL8027E", "end"],
  ["tracks", "2028-03-01", "2028-03-02", "IWNL8027E", "end"],
])("%s from %s to %s is refused with %s", (measure, start, end, id, field) => {
  expect(() => periodOf(measure, start, end, NOW)).toThrow(expect.objectContaining({ id, field }));
});

test("a period has both its days whole, and may be all that is kept", () => {
  expect(periodOf("rpo", "2028-02-08", "2028-03-10", NOW)).toEqual({
    from: Date.parse("2028-02-08T00:00:00Z"),
    to: Date.parse("2028-03-10T23:59:59.999Z"),
    warnings: [],
  });
});

test("a period that is partly gone has a warning", () => {
  expect(periodOf("tracks", "2028-02-29", "2028-03-03", NOW).warnings).toMatchObject([
    { id: "IWNL8003W", text: expect.stringContaining("2028-03-03") },
  ]);
});

test("a file is named as TPC-R's, and for any file system", () => {
  expect(fileNameOf("gm1", "H1-J2", "rpo", NOW)).toBe("gm1H1-J2rpo2028-03-10-16-18-25.csv");
  expect(fileNameOf("a: b", "H2-J3", "tracks", NOW)).toBe("a_bH2-J3lssoos2028-03-10-16-18-25.csv");
  expect(fileNameOf("x".repeat(250), "H1-J2", "tracks", NOW).length).toBeLessThan(250);
});

test("what was not measured is an empty cell, and zero is zero", () => {
  const { header, row } = layoutOf("tracks", ["B", "total", "A"]);
  expect(header + row({ at: NOW, gauges: { A: [3, 10, 7], B: [3, 0, 0] } })).toBe(
    "Time,Interval (s),Total Average,Total Peak,A Average,A Peak,B Average,B Peak\n" +
      "2028-03-10T16:18:25Z,300,,,3.33,7,0,0\n",
  );
});
