import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { finish } from "@/server/domain/work";
import { MAX_LINE_LENGTH } from "./limits";
import { DELIMITERS, RowReader } from "./rows";

function read(text, delimiter = ",") {
  const reader = new RowReader(text);
  reader.delimiter = delimiter;
  const rows = [];
  while (finish(reader.peek()) !== undefined) {
    const { line, cells } = reader.take();
    rows.push([line, ...cells]);
  }
  return rows;
}

test("counts lines as an editor does, past comments, empty rows and cells of several lines", () => {
  const text = '# it\'s "odd\n\n,,\na,"two\n\n# lines"\n"#Aug 9, 2026",\nb';
  expect(read(text)).toEqual([
    [4, "a", "two\n\n# lines"],
    [8, "b"],
  ]);
});

test("trims cells, and drops the empty ones that end a row", () => {
  expect(read(' a\u00A0, "b, ""c""" ,,\u200Bd\t,,')).toEqual([[1, "a", 'b, "c"', "", "d"]]);
});

test("keeps an empty cell between tabs", () => {
  expect(read('\t"a"\t\t"b"', "\t")).toEqual([[1, "", "a", "", "b"]]);
});

test("lets a stray quote spoil only its own line", () => {
  expect(read('"a,b\nc,d\n"e","f"\n5" disk,g')).toEqual([
    [1, '"a', "b"],
    [2, "c", "d"],
    [3, "e", "f"],
    [4, '5" disk', "g"],
  ]);
});

test.each(["sep=;", '"SEP=;"', "sep=;;;"])("obeys %s", (line) => {
  expect(read(`${line}\na,b;c`)).toEqual([[2, "a,b", "c"]]);
});

test.each([
  ["one line", "x".repeat(MAX_LINE_LENGTH + 1)],
  ["many lines", `"a\nb",${"x".repeat(MAX_LINE_LENGTH)}`],
])("refuses an endless row of %s", (_, row) => {
  expect(() => read(`a\n${row}`)).toThrow("Line 2 is longer than 100,000 characters");
});

test("reads what a CSV library writes", () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab ,;|\t"\n#') }).map((text) => `x${text}x`);
  const rows = fc.array(fc.array(cell, { minLength: 1 }));
  const property = fc.property(
    rows,
    fc.constantFrom(...DELIMITERS),
    fc.boolean(),
    (written, delimiter, quoted) => {
      const found = read(stringify(written, { delimiter, quoted }), delimiter);
      expect(found.map(([, ...cells]) => cells)).toEqual(written);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});
