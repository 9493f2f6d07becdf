import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readFlags } from "@/cli/csmcli/parse";
import { sessionCommands } from "@/cli/csmcli/commands/sessions";
import { splitWords } from "@/cli/csmcli/split-words";
import { sessionType } from "@/server/domain/session-types/catalog";
import { changeOptions } from "@/server/domain/session-types/change-options";
import { DEFAULT_OPTIONS } from "@/server/domain/session-types/options";
import { sessionLines } from "./configuration";
import { sessionCommandLine, snapshotCommandLine } from "./lines";
import { Mapping } from "./mapping";

const ds = (serial, number) => `DS8000:2107.${serial}:VOL:${number}`;
const pairs = (...numbers) =>
  numbers.map((number) => ({ volumes: { H1: ds("AAA11", number), H2: ds("BBB22", number) } }));

function linesOf({ options = {}, ...session }, replacements = {}) {
  const mapping = new Mapping({ systems: [], names: [], ...replacements });
  const blank = { name: "one", description: "", locations: {}, copySets: [], names: {} };
  const whole = { ...blank, type: sessionType("mmfofb", "ds"), ...session };
  const work = sessionLines({ ...whole, options: { ...DEFAULT_OPTIONS, ...options } }, mapping);
  for (;;) {
    const { done, value } = work.next();
    if (!done) continue;
    mapping.refuseUnused();
    return value.slice(1);
  }
}

function flagsOf(line) {
  const [name, ...words] = splitWords(line).filter((word) => word !== "-quiet");
  return readFlags(name, sessionCommands[name].flags, words).values;
}

test("any description and location read back as they were", () => {
  const piece = fc.constantFrom(..."\\\"'*#-– aé$", "-desc", "-h");
  const text = fc
    .array(piece, { minLength: 1, maxLength: 8 })
    .map((pieces) => pieces.join("").trim())
    .filter(Boolean);
  fc.assert(
    fc.property(text, text, (description, location) => {
      const [made, located] = linesOf({ description, locations: { 2: location } }).map(flagsOf);
      expect([made.desc.trim(), located.site2loc.trim()]).toEqual([description, location]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("options whose switch has since been turned off are set again", () => {
  const options = { disableHS: "yes", disableOHS: "yes", enableHardenedFreeze: "yes" };
  const type = sessionType("mmfofb", "ds");
  const rebuilt = linesOf({ options })
    .slice(1)
    .reduce((now, line) => changeOptions(type, now, flagsOf(line)), {});
  expect({ ...DEFAULT_OPTIONS, ...rebuilt }).toEqual({ ...DEFAULT_OPTIONS, ...options });
});

test("consecutive DS copy sets take one line, as far as the end of an LSS", () => {
  expect(linesOf({ copySets: pairs("10FD", "10FE", "10FF", "1100", "1102") }).slice(1)).toEqual([
    `mkcpset -quiet -h1 ${ds("AAA11", "10FD")} -h2 ${ds("BBB22", "10FD")} -count 3 one`,
    `mkcpset -quiet -h1 ${ds("AAA11", "1100")} -h2 ${ds("BBB22", "1100")} one`,
    `mkcpset -quiet -h1 ${ds("AAA11", "1102")} -h2 ${ds("BBB22", "1102")} one`,
  ]);
});

test("a dialog's line has its choices", () => {
  const choices = { newName: "before upgrade", priority: 2 };
  expect(sessionCommandLine({ name: "mail 1", action: "create_snapshot", choices })).toBe(
    'cmdsess -action create_snapshot -newname "before upgrade" -priority 2 "mail 1"',
  );
  expect(snapshotCommandLine({ session: "mail", group: "a~1", action: "lock" })).toBe(
    'cmdsnapgrp -action lock -group "a~1" mail',
  );
});

describe("a mapping", () => {
  const [A, B] = ["AAA11", "BBB22"].map((serial) => `DS8000:BOX:2107.${serial}`);
  const onSvc = {
    copySets: [{ volumes: { H1: "SVC:VOL:LAB:1", H2: "SVC:VOL:LAB:2" } }],
    names: { "SVC:VOL:LAB:1": "test_a", "SVC:VOL:LAB:2": "test_b" },
  };

  test("moves a system or one LSS of it, whose site then loses its location", () => {
    const systems = [
      { from: A.toLowerCase(), to: "DS8000:BOX:2107.PRD11" },
      { from: "DS8000:2107.AAA11:LSS:11", to: "DS8000:2107.PRD12:LSS:4A" },
    ];
    const session = { copySets: pairs("1000", "1107"), locations: { 1: "Lab", 2: "South" } };
    expect(linesOf(session, { systems }).slice(1)).toEqual([
      `mkcpset -quiet -h1 ${ds("PRD11", "1000")} -h2 ${ds("BBB22", "1000")} one`,
      `mkcpset -quiet -h1 ${ds("PRD12", "4A07")} -h2 ${ds("BBB22", "1107")} one`,
      "chsess -quiet -site2loc South one",
    ]);
  });

  test("replaces text in names, in one pass", () => {
    const systems = [{ from: "SVC:CLUSTER:LAB", to: "STORWIZE-V7000:CLUSTER:PROD" }];
    const names = ["test_=prod.", "a=b", "b=a"].map((one) => {
      const [from, to] = one.split("=");
      return { from, to };
    });
    expect(linesOf({ ...onSvc, name: "test_erp" }, { systems, names })).toEqual([
      "mksess -cptype mmfofb prod.erp",
      "mkcpset -quiet -h1 STORWIZE-V7000:VOL:PROD:prod.b -h2 STORWIZE-V7000:VOL:PROD:prod.a prod.erp",
    ]);
  });

  test.each([
    ["systems", A, "XIV:BOX:7800001", "it needs another DS"],
    ["systems", A, "DS8000:2107.BBB22:LSS:10", "two systems, or of two LSSs"],
    ["systems", "DS8000:BOX:2107.OTHER", B, "none of the exported sessions has it"],
    ["systems", A, B, "would have that place too"],
    ["names", "one", 'o"ne', "no session can have that name"],
    ["names", "nowhere", "x", "none of the exported sessions has it"],
  ])("of %s from %s to %s is refused: %s", (field, from, to, why) => {
    expect(() => linesOf({ copySets: pairs("1000") }, { [field]: [{ from, to }] })).toThrow(why);
  });

  test("never leaves a volume's number to stand for a volume of another system", () => {
    const session = { ...onSvc, names: { ...onSvc.names, "SVC:VOL:LAB:2": "42" } };
    expect(linesOf(session)[1]).toContain("-h2 SVC:VOL:LAB:2 ");
    const systems = [{ from: "SVC:CLUSTER:LAB", to: "SVC:CLUSTER:PROD" }];
    expect(() => linesOf(session, { systems })).toThrow("cannot give that volume name");
  });
});
