/** Batch TSO reads no further, since the columns after it may hold sequence numbers. */
const LAST_COLUMN = 72;

const INDENT = "    ";

export const quoted = (text: string) => `'${text.replaceAll("'", "''")}'`;

/**
 * A command as lines of a job's input. Each is indented, so that none can read as JCL. A "-" goes
 * on with the next operand; a "+" splits one that is too long, and drops the next line's indent.
 */
export function tsoLines([verb = "", ...operands]: string[]): string[] {
  const lines: string[] = [];
  let line = `  ${verb}`;
  for (const operand of operands) {
    if (`${line} ${operand} -`.length <= LAST_COLUMN) {
      line += ` ${operand}`;
      continue;
    }
    lines.push(`${line} -`);
    line = INDENT + operand;
    while (`${line} -`.length > LAST_COLUMN) {
      let end = Math.min(LAST_COLUMN, line.length) - 1;
      // A blank or a comma would go with the indent.
      while (end > INDENT.length + 1 && /[ ,]/.test(line.charAt(end))) end--;
      lines.push(`${line.slice(0, end)}+`);
      line = INDENT + line.slice(end);
    }
  }
  return [...lines, line];
}
