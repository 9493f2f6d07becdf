/** Properties of the command-line parser, over the real command table. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { commandsIn } from "./catalog";
import { CATALOG } from "./commands";
import { Failure } from "./failure";
import { allFlagsOf } from "./help";
import { checkArguments, checkFlags, readFlags } from "./parse";
import { quoted, splitWords } from "./split-words";

const SEEDED = { seed: 7, numRuns: 500 };
const SAMPLES = [
  ...["1", "22", "two words", String.raw`it's "x" \ *`, "2026-03-01", ";", "a,b", "é"],
  "DS8000:2107.AAA11:LSS:10.0x0230",
];

function takes(flag, value) {
  try {
    flag.read(value, "flag");
    return true;
  } catch {
    return false;
  }
}

/** Each command, with the values that each of its flags takes. A switch has only null. */
const COMMANDS = commandsIn(CATALOG).map(([name, command]) => {
  const flags = allFlagsOf(command);
  const usable = Object.entries(flags)
    .map(([flagName, flag]) => ({
      flagName,
      values: flag.value ? (flag.choices ?? SAMPLES.filter((one) => takes(flag, one))) : [null],
    }))
    .filter(({ values }) => values.length > 0);
  return { name, command, flags, usable };
});

const inAnyCase = (word) => fc.mixedCase(fc.constant(word));
const argument = fc
  .stringMatching(/^\w[\w .:'"*#-]{0,12}$/)
  // One mark after -fmt delim is its delimiter.
  .filter((word) => word.length > 1);

/** A well-formed line: flags in any order, case and dash, with arguments anywhere between them. */
const lines = fc.constantFrom(...COMMANDS).chain((entry) =>
  fc
    .tuple(fc.shuffledSubarray(entry.usable), fc.array(argument, { maxLength: 4 }))
    .chain(([chosen, args]) => {
      const parts = chosen.map(({ flagName, values }) =>
        fc.record({
          flagName: fc.constant(flagName),
          dash: fc.constantFrom("-", "--", "–"),
          typed: inAnyCase(flagName),
          value: fc.constantFrom(...values),
        }),
      );
      const all = [...parts, ...args.map((arg) => fc.constant({ arg }))];
      return fc.tuple(...all).chain((one) => fc.shuffledSubarray(one, { minLength: one.length }));
    })
    .map((parts) => ({ ...entry, parts, words: parts.flatMap(wordsOf) })),
);

const wordsOf = ({ arg, dash, typed, value }) =>
  arg === undefined ? [dash + typed, ...(value === null ? [] : [value])] : [arg];

test("every flag gets its own value, and the arguments keep their order and case", () => {
  fc.assert(
    fc.property(lines, ({ name, flags, parts, words }) => {
      const given = parts.filter(({ flagName }) => flagName);
      expect(readFlags(name, flags, words)).toEqual({
        values: Object.fromEntries(
          given.map(({ flagName, value }) => [flagName, flags[flagName].read(value ?? "", "")]),
        ),
        rest: parts.flatMap(({ arg }) => arg ?? []),
      });
    }),
    SEEDED,
  );
});

test("a line of a script means what the same words do from a shell", () => {
  const blanks = fc.stringMatching(/^[ \t]{1,3}$/);
  fc.assert(
    fc.property(lines, blanks, ({ words }, blank) => {
      const typed = words.map((word) => (/\s|^["']/.test(word) ? quoted(word) : word));
      expect(splitWords(blank + typed.join(blank) + blank)).toEqual(words);
    }),
    SEEDED,
  );
});

test("a flag that is repeated, unknown or left without its value is a syntax error", () => {
  fc.assert(
    fc.property(lines, ({ name, flags, parts, words }) => {
      const parse = (more) => () => readFlags(name, flags, [...words, ...more]);
      expect(parse(["-nosuchflag=secret"])).toThrow(/has no flag -nosuchflag=\.\.\./);
      const used = parts.find(({ flagName }) => flagName);
      if (used) expect(parse(wordsOf(used))).toThrow(/more than once/);
      const unused = Object.keys(flags).find(
        (flag) => flags[flag].value && !parts.some(({ flagName }) => flagName === flag),
      );
      if (unused) expect(parse([`-${unused}`])).toThrow(/needs a value/);
    }),
    SEEDED,
  );
});

test("any text is parsed, or refused as a syntax error", () => {
  const noise = fc.oneof(
    fc.string({ unit: "binary", maxLength: 6 }),
    fc.constantFrom("-", "--", '"', "'", "\\", "-__proto__", "-constructor", "-fmt delim", "-l"),
  );
  fc.assert(
    fc.property(lines, fc.array(noise), fc.nat(), ({ name, command, flags, words }, junk, at) => {
      const line = words.toSpliced(at % (words.length + 1), 0, ...junk).join(" ");
      try {
        const { values, rest } = readFlags(name, flags, splitWords(line));
        checkFlags(name, command, values);
        checkArguments(name, command, rest);
        expect(Object.keys(flags)).toEqual(expect.arrayContaining(Object.keys(values)));
      } catch (error) {
        expect(error instanceof Failure ? error.kind : error).toBe("syntax");
      }
    }),
    SEEDED,
  );
});

test.each([true, false])("any number of arguments keep their order (leading: %s)", (leading) => {
  const words = Array.from({ length: 200_000 }, (_, at) => `${at}`);
  expect(readFlags("csmcli", {}, words, { leading }).rest.join()).toBe(words.join());
});
