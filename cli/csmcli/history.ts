/** The commands that were typed at the prompt, kept from one run to the next. */
import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { readLines } from "./files";

export const HISTORY_LINES = 500;

/** Newest first. A missing file is an empty history. */
export const readHistory = async (path: string) =>
  (await readLines(path).catch(() => [])).filter(Boolean).reverse();

/** History is a convenience, so a home that cannot be written is no error. */
export async function saveHistory(path: string, lines: readonly string[]) {
  const text = `${lines.toReversed().join("\n")}\n`;
  await mkdir(dirname(path), { recursive: true, mode: 0o700 })
    .then(() => writeFile(path, text, { mode: 0o600 }))
    .catch(() => undefined);
}
