/** How the command palette matches what is typed. The store does the same for volumes. */

/** Each word is tested against every volume, so there are few. */
const MOST_WORDS = 5;

export const wordsOf = (text: string) =>
  text.toLowerCase().split(/\s+/).filter(Boolean).slice(0, MOST_WORDS);

/**
 * The rows that have every word in one of their texts. The first text is the name: an equal one
 * comes first, then those that begin alike, and otherwise the order is kept.
 */
export function bestMatches<Row>(
  rows: readonly Row[],
  text: string,
  textsOf: (row: Row) => [name: string, ...others: string[]],
): Row[] {
  const words = wordsOf(text);
  const wanted = text.trim().toLowerCase();
  const distance = (row: Row) => {
    const name = textsOf(row)[0].toLowerCase();
    return [name === wanted, name.startsWith(wanted), name.includes(wanted), true].indexOf(true);
  };
  return rows
    .filter((row) => {
      const whole = textsOf(row).join(" ").toLowerCase();
      return words.every((word) => whole.includes(word));
    })
    .sort((one, other) => distance(one) - distance(other));
}
