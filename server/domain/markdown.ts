/** For the parts of the manual that are generated. */

export const code = (text: string) => `\`${text}\``;

export const block = (lines: string[]) => ["```text", ...lines, "```"].join("\n");

export const table = (headers: string[], rows: (readonly string[])[]) =>
  [headers, headers.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`)
    .join("\n");
