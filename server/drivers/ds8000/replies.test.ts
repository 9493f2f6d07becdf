import { describe, expect, test } from "vitest";
import { errorsIn, recordOf, rowsOf } from "./replies";

const DONE = "CMUC00153I mkpprc: Remote Mirror and Copy volume pair 1000:1000 was created.";
const CAUTION = "CMUC00173W mkpprc: The volume may be online to a host.";
const FAILED = "CMUN03013E mkpprc: 1001:1001: Copy Services operation failure: path not available";
const NONE = "CMUC00234I lspprc: No Remote Mirror and Copy found.";

const text = (...lines) => lines.map((line) => `${line}\n`).join("");
const rows = (...lines) => rowsOf("lspprc", text(...lines));

/** "unknown" makes the engine ask the array again, so it must never be taken for "refused". */
const failure = (kind, words) =>
  expect.objectContaining({ failure: kind, message: expect.stringContaining(words) });

describe("the answer to a change", () => {
  test("gives its errors, and not its notes or warnings", () => {
    expect(errorsIn("mkpprc", text(DONE, CAUTION))).toEqual([]);
    expect(errorsIn("mkpprc", [DONE, FAILED, CAUTION, FAILED].join("\r\n"))).toEqual([
      FAILED,
      FAILED,
    ]);
  });

  test.each(["", " \n", "java.lang.OutOfMemoryError\n", "CMUC0015"])("%j is no success", (answer) =>
    expect(() => errorsIn("mkpprc", answer)).toThrow(failure("unknown", "holds no message")),
  );
});

describe("a listing", () => {
  test("is read by column name, whatever the order, case and punctuation", () => {
    for (const [row] of [
      rows("ID|State|Out Of Sync Tracks", "1000:1000|Copy Pending|42"),
      rows("OutOfSyncTracks|Extra|state|id", "42|x| Copy Pending |1000:1000"),
    ]) {
      expect([row.text("ID"), row.text("State"), row.number("Out Of Sync Tracks")]).toEqual([
        "1000:1000",
        "Copy Pending",
        42,
      ]);
    }
  });

  test("passes over banners, rules, warnings, blank lines and carriage returns", () => {
    const lines = ["Date/Time: May 1, 2020 IBM DSCLI", CAUTION, "ID|State\r", "=====\r", ""];
    const found = rows(...lines, "1000:1000|Full Duplex\r", "1001:1001|Suspended");
    expect(found.map((row) => row.text("State"))).toEqual(["Full Duplex", "Suspended"]);
  });

  test("prefers an exact name to a longer one, and otherwise allows a unit", () => {
    const [row] = rows("State Reason|State|Timeout (secs)", "Freeze|Suspended|60");
    expect([row.text("State"), row.number("Timeout")]).toEqual(["Suspended", 60]);
  });

  test("keeps a delimiter that is part of a name", () => {
    const [row] = rows("ID|Name|State", "1000|a|b||c|Online");
    expect(["ID", "Name", "State"].map((name) => row.text(name))).toEqual([
      "1000",
      "a|b||c",
      "Online",
    ]);
  });

  test("reads the same in pieces, and is refused for an error in any of them", () => {
    const pieces = ["", "ID|State\n", "", "1000:1000|Full Duplex\n1001:1001|Suspended\n", ""];
    expect(rowsOf("lspprc", pieces).map((row) => row.text("State"))).toEqual([
      "Full Duplex",
      "Suspended",
    ]);
    expect(() => rowsOf("lspprc", [...pieces, FAILED])).toThrow(failure("refused", FAILED));
  });

  test("is empty only if it says so", () => {
    expect(rows(NONE)).toEqual([]);
    expect(rows("ID|State")).toEqual([]);
    expect(() => rows("")).toThrow(failure("unknown", "it is empty"));
  });

  test("is not taken in part", () => {
    const start = ["ID|State", "1000:1000|Full Duplex"];
    expect(() => rows(...start, "1001:10")).toThrow(failure("unknown", "shorter than its header"));
    expect(() => rows(...start, FAILED)).toThrow(failure("refused", FAILED));
  });
});

describe("a field", () => {
  test('has no value if it is "-", empty or absent', () => {
    const [row] = rows("ID|Reason|Type", "1000|-|");
    for (const name of ["Reason", "Type", "Missing"]) {
      expect([row.optional(name), row.number(name), row.isOn(name)]).toEqual([
        undefined,
        undefined,
        false,
      ]);
      expect(() => row.text(name)).toThrow(failure("unknown", `gives no ${name}`));
    }
    expect([row.has("Reason"), row.has("Missing")]).toEqual([true, false]);
  });

  test("is a number in the radix asked for, and zero is a number", () => {
    const [row] = rows("Session|Tracks|Time|Mode", "0x1A|0|60 seconds|Unknown");
    expect(row.number("Session", 16)).toBe(26);
    expect(["Tracks", "Time", "Mode"].map((name) => row.number(name))).toEqual([0, 60, undefined]);
  });

  test("is on only for a word that says so", () => {
    const isOn = (word) => rows("Persistent", word)[0].isOn("Persistent");
    expect(["Enabled", "TRUE", "yes", "On"].every(isOn)).toBe(true);
    expect(["Disabled", "False", "Not enabled", "Online"].some(isOn)).toBe(false);
  });
});

test.each(["|", "    "])("a record is read with %j between its names and values", (between) => {
  const lines = [`Copy State${between}Running`, `CG Time${between}05/01/2020 10:00:00 UTC`, "Name"];
  const record = recordOf("showgmir", text(...lines));
  expect(["Copy State", "CG Time", "Name"].map((name) => record.optional(name))).toEqual([
    "Running",
    "05/01/2020 10:00:00 UTC",
    undefined,
  ]);
});
