import { commandsIn } from "./catalog";
import { allRows, type Command } from "./command";
import { SESSION } from "./commands/common";
import { allFlagsOf } from "./help";
import type { Shell } from "./shell";
import { quoted, splitWords } from "./split-words";

/** The words that are whole, and the one under the cursor, which may have an open quotation mark. */
const LINE = /^((?:\s*(?:"[^"]*"|'[^']*'|[^\s"']\S*)\s+)*\s*)(.*)$/s;

async function candidatesFor({ catalog, connection: { api } }: Shell, words: string[], at: string) {
  const commands = new Map<string, Command>(commandsIn(catalog));
  const [name = "", ...rest] = words.map((word) => word.toLowerCase());
  if (words.length === 0 || (name === "help" && !at.startsWith("-"))) return [...commands.keys()];
  const command = commands.get(name);
  if (!command) return [];

  const flags = Object.entries(allFlagsOf(command));
  const takingValue = (word: string | undefined) =>
    flags.find(([flag, { value }]) => value && `-${flag.toLowerCase()}` === word);
  const [flagName, flag] = takingValue(rest.at(-1)) ?? [];
  if (flagName && flag) {
    const isArgument = (word: string, at: number) =>
      !word.startsWith("-") && !takingValue(rest[at - 1]);
    const arg = words.slice(1).find(isArgument) ?? "";
    return flag.choices ?? command.suggest?.[flagName]?.({ api, arg }) ?? [];
  }
  if (at.startsWith("-")) {
    const hidden = ["f", ...(command.asks ? [] : ["quiet"])];
    return flags.flatMap(([flag]) => (hidden.includes(flag) ? [] : `-${flag}`));
  }
  if (command.operand?.name !== SESSION.name) return [];
  const sessions = await allRows((paging) => api.sessions.list.query(paging));
  return sessions.map((session) => session.name);
}

/** What Tab offers at the end of `line`, and the text that it would replace, as readline takes them. */
export async function complete(shell: Shell, line: string): Promise<[string[], string]> {
  const [, whole = "", partial = ""] = LINE.exec(line) ?? [];
  const start = partial.replace(/^["']/, "").toLowerCase();
  try {
    const all = await candidatesFor(shell, splitWords(whole), partial);
    const fitting = all.filter((word) => word.toLowerCase().startsWith(start)).sort();
    // All or none are quoted, so that what they have in common is still a prefix of each.
    const needsQuotes = start.length < partial.length || fitting.some((word) => /\s/.test(word));
    const ending = fitting.length === 1 ? " " : "";
    return [fitting.map((word) => (needsQuotes ? quoted(word) : word) + ending), partial];
  } catch {
    // The command itself will say what is wrong with the line or the server.
    return [[], partial];
  }
}
