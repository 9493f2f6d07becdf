import { withoutFormulas } from "./cells";

/** A comment line that stays one line, and stays text when a spreadsheet splits it into cells. */
export const commentLine = (text: string) => `#${withoutFormulas(text)}`;
