/** Where a spreadsheet would start a cell, and read what follows as a formula. */
const FORMULA_START = /(?<=[,;|])(?=[\s"]*[=+\-@])/g;

/** One line, none of whose parts is a formula if a spreadsheet splits it into cells. */
export const withoutFormulas = (text: string) =>
  text.replace(/[\p{Cc}\u2028\u2029]/gu, " ").replace(FORMULA_START, "'");

/** A quoted cell that a spreadsheet takes for neither a formula, a number nor a date. */
export function textCell(text: string): string {
  const line = withoutFormulas(text);
  const mark = /^[\s"]*[=+\-@＝＋－＠]|^[\s\d.,:/%e-]+$/i.test(line) ? "'" : "";
  return `"${mark}${line.replaceAll('"', '""')}"`;
}
