/** Results as the rows of the table in docs/performance.md. */
import { figure, type Amount, type Comparison } from "./benchmark";

type Result = Comparison | Amount;

const row = (cells: string[]) => `| ${cells.join(" | ")} |`;
const COLUMNS = ["Name", "Measure", "Figure", "Baseline", "Ratio", "At most"];

export const HEADING = [COLUMNS, COLUMNS.map(() => "---")].map(row).join("\n");

const judged = (result: Result) =>
  "reference" in result ? result.measured / result.reference : result.measured;

export const isMissed = (result: Result) =>
  result.limit !== undefined && !(judged(result) <= result.limit);

export function rowOf(name: string, result: Result): string {
  const amount = (value: number) => `${figure(value)} ${result.unit}`;
  const [baseline, ratio, limit] =
    "reference" in result
      ? [`${result.baseline}: ${amount(result.reference)}`, judged(result).toFixed(2), result.limit]
      : ["", "", amount(result.limit)];
  const target = `${limit ?? ""}${isMissed(result) ? " **missed**" : ""}`;
  return row([`\`${name}\``, result.what, amount(result.measured), baseline, ratio, target]);
}
