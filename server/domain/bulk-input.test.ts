import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { excessIn, JSON_LIMITS, longList } from "./bulk-input";
import { finish } from "./work";

const excess = (value, most = Infinity) => finish(excessIn(JSON.stringify(value), most));

test("what is inside a text is not counted", () => {
  const text = fc.string({ unit: fc.constantFrom(...'\\",:[]{}a') });
  fc.assert(
    fc.property(fc.array(text, { minLength: 1 }), (texts) => {
      expect(excess(texts, texts.length + 1)).toBeUndefined();
      expect(excess(texts, texts.length)).toMatch(/JSON values?$/);
    }),
    { seed: 1 },
  );
});

test("keys count once each, in whichever objects they are", () => {
  const keyed = (length) => Array.from({ length }, (_, at) => ({ [`k${at}`]: 1, k0: 1 }));
  expect(excess(keyed(JSON_LIMITS.keys))).toBeUndefined();
  expect(excess(keyed(JSON_LIMITS.keys + 1))).toBe("1,000 different JSON keys");
});

test("depth is how many are open at once", () => {
  const nested = (depth) => (depth === 0 ? 1 : [nested(depth - 1), {}].slice(0, depth));
  expect(excess(nested(JSON_LIMITS.depth))).toBeUndefined();
  expect(excess(nested(JSON_LIMITS.depth + 1))).toBe("32 levels of JSON");
});

test("a long list keeps the issues of its first bad item only", () => {
  const list = longList(z.object({ id: z.string().trim() }));
  expect(list.parse([{ id: " a " }])).toEqual([{ id: "a" }]);
  const { issues } = list.safeParse([{ id: "a" }, {}, {}]).error;
  expect(issues.map(({ path }) => path)).toEqual([[1, "id"]]);
});
