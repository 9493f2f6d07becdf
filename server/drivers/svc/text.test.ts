import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { splitWords } from "@/simulator/svc/shell/words";
import { changeLine } from "./command";
import { objectionIn, recordOf, rowsOf } from "./replies";

const SEEDED = { seed: 4, numRuns: 1000 };
const printed = (stdout, stderr = "", exitCode = 0) => ({ stdout, stderr, exitCode });
const textOf = (characters) => fc.string({ unit: fc.constantFrom(...characters) });

describe("a command line", () => {
  const wordsFor = (name) => splitWords(changeLine("chfcmap", { name, force: true }, name));
  const meant = (name) => ["svctask", "chfcmap", "-name", name, "-force", name];

  test("carries any name that a system allows as one word", () =>
    fc.assert(
      fc.property(fc.stringMatching(/^[a-zA-Z_]([\w .-]{0,61}[\w.-])?$/), (name) => {
        expect(wordsFor(name)).toEqual(meant(name));
      }),
      SEEDED,
    ));

  test("carries any other text as one word that is no flag, or is refused", () =>
    fc.assert(
      fc.property(textOf("aab1 -_.\"'`$;&|<>()*\\\n\t!#~é"), (name) => {
        let words;
        try {
          words = wordsFor(name);
        } catch (error) {
          expect(error).toMatchObject({ failure: "refused", id: "IWNL3520E" });
          return;
        }
        expect(words).toEqual(meant(name));
        expect(name).not.toMatch(/^-/);
      }),
      SEEDED,
    ));
});

describe("a reply", () => {
  test("is read by column name, whatever the order, the line ends and the blanks", () => {
    const columns = ["id", "name", "FC_name", "state", "status", "added_later"];
    const cell = textOf("ab1 :,/_").map((text) => text.trim());
    const row = fc.record(Object.fromEntries(columns.map((name) => [name, cell])));
    const order = fc.shuffledSubarray(columns, { minLength: columns.length });
    fc.assert(
      fc.property(fc.array(row), order, fc.constantFrom("\n", "\r\n"), (rows, names, end) => {
        const lines = [names, ...rows.map((one) => names.map((name) => one[name]))];
        const read = rowsOf("ls", printed(lines.map((cells) => cells.join("!") + end).join("")));
        const valuesOf = (one) =>
          Object.fromEntries(columns.map((name) => [name, one.optional(name) ?? ""]));
        expect(read.map(valuesOf)).toEqual(rows);
      }),
      { ...SEEDED, numRuns: 200 },
    );
  });

  test("may be empty, but not cut short or something else", () => {
    expect(rowsOf("lsfcmap", printed(""))).toEqual([]);
    for (const text of ["id!name!status\n0!a", "Welcome\n"]) {
      expect(() => rowsOf("lsfcmap", printed(text))).toThrow(
        expect.objectContaining({ failure: "unknown" }),
      );
    }
  });

  test("in detail keeps an object's own values, and their delimiters", () => {
    const record = recordOf("lssystem", printed("id!7\nemail_contact!Hi! there\n\nid!8\n"));
    expect([record.text("id"), record.text("email_contact")]).toEqual(["7", "Hi! there"]);
  });

  test.each([
    [printed("", "CMMVC5753E No such object.\n", 1), "CMMVC5753E No such object."],
    [printed("CMMVC7017E Login has failed.\n"), "CMMVC7017E Login has failed."],
    [printed("", "rbash: lsfoo: command not found\n", 127), "rbash: lsfoo: command not found"],
    [printed("", "", 2), "The command ended with status 2."],
    [printed("Mapping, id [0], successfully created\n", "CMMVC6372W Near the licence.\n", 1), null],
    [printed("name!id\nCMMVC5753E x!0\n"), null],
  ])("%j objects with %j", (output, objection) => expect(objectionIn(output)).toBe(objection));
});
