import fc from "fast-check";
import { expect, test } from "vitest";
import { finish } from "@/server/domain/work";
import { readForm } from "./url-encoded";

const read = (text) => finish(readForm(Buffer.from(text)));

test("any form reads as URLSearchParams reads it", () => {
  const unit = fc.constantFrom(..."&=+%aF0g", "%C3", "%A9", "%26", "%2b", "%FF");
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 30 }), (text) => {
      expect(read(text)).toEqual([...new URLSearchParams(text)]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("a long value is read with pauses, which split no character", () => {
  const value = "é😀".repeat(20_000);
  const body = `a=${encodeURIComponent(value)}`;
  expect([...readForm(Buffer.from(body))].length).toBeGreaterThan(2);
  expect(read(body)).toEqual([["a", value]]);
});

test("too many fields are refused", () => {
  expect(read("a=1&".repeat(50))).toHaveLength(50);
  expect(() => read("a=1&".repeat(51))).toThrow("more than 50 fields");
});
