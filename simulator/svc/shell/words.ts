import { Refusal } from "@/simulator/svc/refusal";

/** Blanks, a single-quoted part, a double-quoted part, an escaped character, or plain characters. */
const PART =
  /([ \t]+)|'([^']*)'|"((?:[^"\\$`]|\\[^])*)"|\\([^\n])|([^ \t\n'"\\;&|<>()$`*?[\]{}#~]+)/y;

/** Splits a line as bash would. Whatever bash would expand, redirect or run is refused. */
export function splitWords(line: string): string[] {
  const words = [];
  let word: string | undefined;
  for (let at = 0; at < line.length; at = PART.lastIndex) {
    PART.lastIndex = at;
    const match = PART.exec(line);
    if (!match)
      throw new Refusal(
        `rbash: restricted: not allowed at ${JSON.stringify(line.slice(at, at + 20))}`,
      );
    const [, blanks, single, double, escaped, plain] = match;
    if (blanks === undefined) {
      word =
        (word ?? "") + (single ?? double?.replace(/\\([\\"$`])/g, "$1") ?? escaped ?? plain ?? "");
    } else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return word === undefined ? words : [...words, word];
}
