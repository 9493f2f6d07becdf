import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { escaped } from "@/server/domain/scripts/lines";
import { count } from "@/server/domain/words";
import { Failure } from "./failure";

/** Room for the ID of every volume of a DS8000. */
export const MAX_COMMAND_LENGTH = 2_000_000;

/** A quoted word, or else a bare one. A quotation mark inside a bare word is plain text. */
const WORD = /(["'])((?:\\["'*]|\\(?!["'*])|(?!\1)[^\\])*)\1|\S+/g;

/** Only these three are escaped, so that the backslashes of a Windows path stay. */
export const unescape = (text: string) => text.replace(/\\(["'*])/g, "$1");

export const quoted = (word: string) => `"${escaped(word)}"`;

/** Splits a line of a script, or of the interactive prompt, by TPC-R's quoting rules. */
export function splitWords(line: string): string[] {
  if (line.length > MAX_COMMAND_LENGTH) {
    throw new Failure("syntax", csmcliMessages.lineTooLong(count(MAX_COMMAND_LENGTH, "character")));
  }
  return Array.from(line.matchAll(WORD), ([word, , inside]) => {
    if (inside !== undefined) return unescape(inside);
    if (/^["']/.test(word)) throw new Failure("syntax", csmcliMessages.openQuote(word.charAt(0)));
    return word;
  });
}
