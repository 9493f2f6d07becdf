/** Where a spreadsheet would start a cell, and read what follows as a formula. */
const FORMULA_START = /(?<=[,;|])(?=[\s"]*[=+\-@])/g;

/** A comment line that stays one line, and stays text when a spreadsheet splits it into cells. */
export const commentLine = (text: string) =>
  `#${text.replace(/[\p{Cc}\u2028\u2029]/gu, " ").replace(FORMULA_START, "'")}`;
