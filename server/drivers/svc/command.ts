/** SVC command lines. They reach a restricted bash, so nothing unchecked may be put in one. */
import { driverMessages } from "@/server/domain/messages/drivers";
import { ArrayError } from "@/server/drivers/contract";

/** True is a bare flag. False and undefined are left out. */
export type Options = Record<string, string | number | boolean | undefined>;

export const DELIMITER = "!";

/** Every name that a system accepts fits, and nothing that a shell or its parser acts on. */
const SAFE = /^\w(?:[\w .-]{0,61}[\w.-])?$/;
const RULE =
  "a name has up to 63 letters, digits, inner spaces and _ . -, and does not start with . or -";

function wordOf(value: string | number): string {
  const word = String(value);
  if (!SAFE.test(word)) throw new ArrayError("refused", driverMessages.unsendable(word, RULE));
  return word.includes(" ") ? `"${word}"` : word;
}

function wordsOf(options: Options, object: string | undefined): string[] {
  const words = Object.entries(options).flatMap(([name, value]) => {
    if (value === false || value === undefined) return [];
    return value === true ? `-${name}` : [`-${name}`, wordOf(value)];
  });
  return object === undefined ? words : [...words, wordOf(object)];
}

export const queryLine = (verb: string, options: Options = {}) =>
  ["svcinfo", verb, "-delim", DELIMITER, ...wordsOf(options, undefined)].join(" ");

export const changeLine = (verb: string, options: Options, object?: string) =>
  ["svctask", verb, ...wordsOf(options, object)].join(" ");
