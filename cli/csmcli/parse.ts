import { csmcliMessages } from "@/server/domain/messages/csmcli";
import type { Message } from "@/server/domain/messages/message";
import { Failure, missing } from "./failure";
import type { Flags, FlagValues } from "./flags";

/** What follows a command's flags. */
export interface Operand {
  name: string;
  help: string;
  optional?: boolean;
  many?: boolean;
}

export interface Syntax<Defined extends Flags = Flags> {
  flags?: Defined;
  /** Groups of flags, of each of which at most one may be given. */
  exclusive?: NoInfer<keyof Defined & string>[][];
  operand?: Operand;
}

const syntaxError = (message: Message) => new Failure("syntax", message);

/** The name in a word that is a flag. A command pasted from a PDF often has en dashes. */
const flagIn = (word: string) => /^[-–]{1,2}(.+)/.exec(word)?.[1]?.toLowerCase();

export const asksForHelp = (word: string) => /^(help|h|\?)$/.test(flagIn(word) ?? "");

/**
 * Reads flags, in any order and case, and returns the other words as `rest`. With `leading`, the
 * flags end at the first other word.
 */
export function readFlags<Defined extends Flags>(
  command: string,
  defined: Defined,
  words: readonly string[],
  { leading = false } = {},
): { values: FlagValues<Defined>; rest: string[] } {
  const find = (word: string) =>
    Object.entries(defined).find(([name]) => name.toLowerCase() === flagIn(word));
  const values: Record<string, unknown> = {};
  const rest: string[] = [];
  // The next word is last, since taking the first of a long array moves all the others.
  const queue = words.toReversed();

  for (let word = queue.pop(); word !== undefined; word = queue.pop()) {
    if (flagIn(word) === undefined) {
      if (leading)
        return { values: values as FlagValues<Defined>, rest: [word, ...queue.reverse()] };
      rest.push(word);
      continue;
    }
    const [name, flag] = find(word) ?? [];

    if (!name || !flag) {
      // What follows an equals sign is left out, since it may be a password.
      throw syntaxError(csmcliMessages.unknownFlag(command, word.replace(/=.*/s, "=...")));
    }
    if (name in values) throw syntaxError(csmcliMessages.repeatedFlag(name));
    const given = flag.value ? queue.pop() : "";
    if (given === undefined || find(given)) {
      throw syntaxError(csmcliMessages.missingValue(name, flag.value ?? ""));
    }
    values[name] = flag.read(given, name);
    // TPC-R also takes "-fmt delim ;" for "-fmt delim -delim ;".
    if (values[name] === "delim" && name === "fmt" && /^[^\w-]$/.test(queue.at(-1) ?? "")) {
      queue.push("-delim");
    }
  }
  return { values: values as FlagValues<Defined>, rest };
}

export function checkFlags(command: string, syntax: Syntax, values: FlagValues<Flags>) {
  for (const [name, flag] of Object.entries(syntax.flags ?? {})) {
    if (flag.required && !(name in values)) {
      throw missing(command, `-${name}`);
    }
  }
  for (const group of syntax.exclusive ?? []) {
    const given = group.filter((name) => name in values);
    if (given.length > 1) throw syntaxError(csmcliMessages.exclusiveFlags(given));
  }
}

export function checkArguments(command: string, { operand }: Syntax, args: readonly string[]) {
  if (operand && !operand.optional && args.length === 0) {
    throw missing(command, `a ${operand.name}`);
  }
  if (!operand?.many && args.length > (operand ? 1 : 0)) {
    const takes = operand ? `one ${operand.name}` : "no arguments";
    throw syntaxError(csmcliMessages.tooManyArguments(command, takes, args.length));
  }
}
