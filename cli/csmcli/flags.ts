import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { Failure } from "./failure";

export interface Flag<Value = unknown> {
  help: string;
  /** How help shows its value. A flag without one is a switch. */
  value?: string;
  required?: boolean;
  /** Every value that it takes, for completion. */
  choices?: readonly string[];
  read: (given: string, name: string) => Value;
}

export type Flags = Record<string, Flag>;

export type FlagValues<Defined extends Flags> = {
  [Name in keyof Defined]:
    | ReturnType<Defined[Name]["read"]>
    | (Defined[Name] extends { required: true } ? never : undefined);
};

export const toggle = (help: string): Flag<true> => ({ help, read: () => true });

export const text = (value: string, help: string): Flag<string> => ({
  value,
  help,
  read: (given) => given,
});

export const commaList = (value: string, help: string): Flag<string[]> => ({
  value: `${value},...`,
  help,
  read: (given) => given.split(",").flatMap((item) => item.trim() || []),
});

export interface Parser<Value> {
  expected: string;
  /** Answers undefined for what it cannot read. */
  parse: (given: string) => Value | undefined;
}

export const parsed = <Value>(
  value: string,
  help: string,
  { expected, parse }: Parser<Value>,
): Flag<Value> => ({
  value,
  help,
  read(given, name) {
    const result = parse(given);
    if (result !== undefined) return result;
    throw new Failure("syntax", csmcliMessages.badValue(name, given, expected));
  },
});

const withoutBlanks = (words: string) => words.replaceAll(" ", "");

/** Case and blanks are ignored, so that TargetAvailable chooses "Target Available". */
export function choice<const Choice extends string>(choices: readonly Choice[], help: string) {
  const keyOf = (words: string) => withoutBlanks(words).toLowerCase();
  const shown = choices.map(withoutBlanks);
  const flag = parsed(shown.join("|"), help, {
    expected: `one of ${shown.join(", ")}`,
    parse: (given) => choices.find((one) => keyOf(one) === keyOf(given)),
  });
  return { ...flag, choices: shown } as Flag<Choice>;
}

export const wholeNumber = (min: number, max: number) => ({
  expected: `a whole number from ${min} to ${max}`,
  parse: (given: string) =>
    /^\d+$/.test(given) && Number(given) >= min && Number(given) <= max ? Number(given) : undefined,
});

export const PORT = wholeNumber(1, 65_535);

export const required = <Value>(flag: Flag<Value>) => ({ ...flag, required: true as const });
