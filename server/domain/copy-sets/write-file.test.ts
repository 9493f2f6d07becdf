import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { volumeId } from "@/server/domain/ids";
import { SESSION_TYPES, sessionType } from "@/server/domain/session-types/catalog";
import { finish } from "@/server/domain/work";
import { readCopySetFile } from "./read-file";
import { writeCopySetFile } from "./write-file";

const AT = new Date(2026, 4, 4, 13, 5, 9).getTime();
const write = (name, type, sets = []) => {
  const copySets = sets.map((volumes) => ({ volumes, sizeBytes: 1 }));
  return finish(writeCopySetFile({ name, type }, copySets, AT));
};

test("writes TPC-R's layout", () => {
  const volumes = { T1: "ESS:2105.EAST1:VOL:1100", H1: "ESS:2105.EAST1:VOL:1000" };
  expect(write("nightly", sessionType("fc"), [volumes])).toBe(
    "#nightly\n#FlashCopy\n#May 4, 2026 1:05:09 PM\n\nH1,T1\n" +
      "ESS:2105.EAST1:VOL:1000,ESS:2105.EAST1:VOL:1100\n",
  );
});

const name = fc.string({ unit: fc.constantFrom(...'H12é=+-@,;|"# \t\r\n') });

test("a session's name never becomes a formula, nor a row of its own", () => {
  const property = fc.property(name, fc.constantFrom(",", ";", "\t"), (text, delimiter) => {
    const lines = write(text, sessionType("fc")).split(/[\r\n]/);
    expect(lines[1]).toBe("#FlashCopy");
    const [cells] = parse(lines[0], { delimiter, quote: false });
    expect(cells.filter((cell) => /^[\s"]*[=+\-@]/.test(cell))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each(SESSION_TYPES)("what is exported from a $code session reads back the same", (type) => {
  const volume = fc
    .tuple(
      fc.constantFrom("DS8000:BOX:2107.00123", "DS6000:BOX:1750.1E100", "ESS:BOX:2105.ABCDE"),
      fc.stringMatching(/^[0-9A-F]{4}$/),
    )
    .map(([system, number]) => volumeId(system, number));
  const copySet = fc.record(Object.fromEntries(type.roles.map((role) => [role, volume])));
  const property = fc.property(name, fc.array(copySet, { minLength: 1 }), (text, sets) => {
    const { candidates, notes } = finish(
      readCopySetFile(Buffer.from(write(text, type, sets)), type),
    );
    expect(candidates).toEqual(sets.map((volumes, index) => ({ line: index + 6, volumes })));
    expect(notes).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});
