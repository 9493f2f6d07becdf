import fc from "fast-check";
import { expect, test } from "vitest";
import { finish } from "@/server/domain/work";
import * as lists from "./python-list";

const { ListError, MAX_TEXT_LENGTH } = lists;
const parseList = (...given) => finish(lists.parseList(...given));
const parseTable = (...given) => finish(lists.parseTable(...given));

const holds = (property) => fc.assert(property, { seed: 9559, numRuns: 300 });

const hex = (character, width) => character.codePointAt(0).toString(16).padStart(width, "0");

/** As Python's repr, or with `ascii` as its ascii. */
function quoted(text, quote, ascii) {
  const spelt = [...text].map((character) => {
    const code = character.codePointAt(0);
    if (character === quote || character === "\\") return `\\${character}`;
    if (code >= 32 && (code < 127 || !ascii)) return character;
    if (code < 256) return `\\x${hex(character, 2)}`;
    return code < 65_536 ? `\\u${hex(character, 4)}` : `\\U${hex(character, 8)}`;
  });
  return quote + spelt.join("") + quote;
}

const style = fc.record({
  quote: fc.constantFrom("'", '"'),
  prefix: fc.constantFrom("", "u"),
  ascii: fc.boolean(),
  space: fc.constantFrom("", " ", "\n    ", "\r\n\t"),
  brackets: fc.constantFrom("[]", "()"),
  lastComma: fc.boolean(),
});

function written(value, how) {
  const { quote, prefix, ascii, space, brackets, lastComma } = how;
  if (!Array.isArray(value)) return prefix + quoted(value, quote, ascii);
  const items = value.map((item) => written(item, how)).join(`${space},${space}`);
  const end = lastComma && value.length > 0 ? "," : "";
  return [brackets[0], items + end, brackets[1]].join(space);
}

const marks = fc.constantFrom(..."[](),'\"\\ \nuxU0aN");
const text = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: marks }));
const list = fc.array(text, { maxLength: 5 });
const table = fc.array(list, { maxLength: 5 });

test("whatever Python writes is read back, in any quotes and spacing", () => {
  holds(
    fc.property(
      list,
      style,
      (one, how) => void expect(parseList(written(one, how), 5)).toEqual(one),
    ),
  );
  holds(
    fc.property(table, style, (one, how) => {
      expect(parseTable(written(one, how), 5, 5)).toEqual(one);
      expect(parseTable(JSON.stringify(one), 5, 5)).toEqual(one);
    }),
  );
});

test("a list that is cut short, or has more after it, is refused", () => {
  holds(
    fc.property(table, style, fc.nat(), fc.constantFrom(..."],x'"), (one, how, cut, more) => {
      const source = written(one, how);
      expect(() => parseTable(source.slice(0, cut % source.length), 5, 5)).toThrow(ListError);
      expect(() => parseTable(source + more, 5, 5)).toThrow(ListError);
    }),
  );
});

test("a damaged list gives texts within the limits, or a ListError", () => {
  holds(
    fc.property(table, style, fc.nat(), fc.string({ unit: marks }), (one, how, at, damage) => {
      const source = written(one, how);
      const place = at % source.length;
      let rows;
      try {
        rows = parseTable(source.slice(0, place) + damage + source.slice(place + 1), 4, 3);
      } catch (error) {
        return error instanceof ListError;
      }
      const isRow = (row) => row.length <= 3 && row.every((item) => typeof item === "string");
      return rows.length <= 4 && rows.every(isRow);
    }),
  );
});

test.each([
  ["['a' + 'b']", "Expected a comma or ] at character 6."],
  ["['a' 'b']", "Expected a comma or ] at character 6."],
  ["['a'] * 9", "Expected nothing more at character 7."],
  ["[str(1)]", "Expected a text in quotes"],
  ["[f'{1}']", "Expected a text in quotes"],
  ["[x for x in 'ab']", "Expected a text in quotes"],
  ["['a',, 'b']", "at character 6"],
  ["['a')", "Expected a comma or ]"],
  ["['\\N{DASH}']", "no unknown escape"],
  ["['\\U00110000']", "no unknown escape"],
  ["a, b", "Expected [ at character 1."],
])("%s is not evaluated", (source, problem) => {
  expect(() => parseList(source, 5)).toThrow(problem);
});

test("a long table is read with pauses", () => {
  expect([...lists.parseTable(`[${"['a'],".repeat(1_000)}]`, 1_000, 1)]).toHaveLength(10);
});

test("a list without brackets has the same limit", () => {
  expect(finish(lists.parseLooseList("a, b", 2))).toEqual(["a", "b"]);
  expect(() => finish(lists.parseLooseList("a,b,", 2))).toThrow("at most 2 items");
});

test("depth and size are refused where they pass the limit, however much follows", () => {
  expect(() => parseTable("[".repeat(1_000_000), 5, 5)).toThrow("at character 3.");
  expect(() => parseList(`[${"'a',".repeat(1_000_000)}`, 5)).toThrow("at most 5 items");
  expect(() => parseTable("[['a', 'b', 'c']]", 5, 2)).toThrow("at most 2 items");
  const ofLength = (length) => `['${"a".repeat(length)}']`;
  expect(parseList(ofLength(MAX_TEXT_LENGTH), 1)[0]).toHaveLength(MAX_TEXT_LENGTH);
  expect(() => parseList(ofLength(MAX_TEXT_LENGTH + 1), 1)).toThrow("at most 1,000 characters");
});
