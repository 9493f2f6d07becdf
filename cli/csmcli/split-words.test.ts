import fc from "fast-check";
import { expect, test } from "vitest";
import { MAX_COMMAND_LENGTH, quoted, splitWords } from "./split-words";

test.each([
  ["  lssess \t -l  ", ["lssess", "-l"]],
  [`-desc "two words" 'my session' ""`, ["-desc", "two words", "my session", ""]],
  [String.raw`"Hanna\'s \"big\" \* pool"`, [`Hanna's "big" * pool`]],
  [`"it's" 'say "no"' O'Brien`, ["it's", `say "no"`, "O'Brien"]],
  [String.raw`c:\new\a.csv "\\nas\my files\b.csv"`, ["c:\\new\\a.csv", "\\\\nas\\my files\\b.csv"]],
  ["-ip a;b -action start_h1:h2 #x", ["-ip", "a;b", "-action", "start_h1:h2", "#x"]],
])("splits %s", (line, words) => {
  expect(splitWords(line)).toEqual(words);
});

test.each([`-desc "open`, `'a b`, String.raw`"ends escaped\"`])("refuses %s", (line) => {
  expect(() => splitWords(line)).toThrow(/not closed/);
});

test("the longest line may be one quoted word, and a longer one is refused", () => {
  const word = "x".repeat(MAX_COMMAND_LENGTH - 2);
  expect(splitWords(`"${word}"`).map(({ length }) => length)).toEqual([word.length]);
  expect(() => splitWords(`"${word}x"`)).toThrow("longer than 2,000,000 characters");
});

test("any words come back from their quoted form", () => {
  const word = fc.string().filter((text) => !text.endsWith("\\"));
  fc.assert(
    fc.property(fc.array(word), (words) => {
      expect(splitWords(words.map(quoted).join(" "))).toEqual(words);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
