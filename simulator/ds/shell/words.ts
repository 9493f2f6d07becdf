/** Splits a command line at spaces. Either kind of quote keeps a word together. Undefined if one is left open. */
export function splitWords(line: string): string[] | undefined {
  const words = [];
  for (const [, double, single, bare] of line.matchAll(/"([^"]*)"|'([^']*)'|(\S+)/g)) {
    if (bare !== undefined && /^["']/.test(bare)) return undefined;
    words.push(double ?? single ?? bare ?? "");
  }
  return words;
}
