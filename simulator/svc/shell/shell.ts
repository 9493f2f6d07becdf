/** The restricted shell behind the SSH port. */
import { FLASH_QUERIES } from "@/simulator/svc/commands/flash-queries";
import { FLASH_TASKS } from "@/simulator/svc/commands/flash-tasks";
import { REMOTE_QUERIES } from "@/simulator/svc/commands/remote-queries";
import { REMOTE_TASKS } from "@/simulator/svc/commands/remote-tasks";
import { SYSTEM_COMMANDS } from "@/simulator/svc/commands/system";
import { VOLUME_COMMANDS } from "@/simulator/svc/commands/volumes";
import { ROLES } from "@/simulator/svc/estate";
import { hasRemoteCopy } from "@/simulator/svc/inventory";
import { watchLinks } from "@/simulator/svc/links";
import type { Cluster, Svc } from "@/simulator/svc/model";
import { refuse, Refusal } from "@/simulator/svc/refusal";
import type { Reply } from "@/simulator/system";
import { Call, type Command } from "./call";
import { splitWords } from "./words";

const REMOTE_COPY = { ...REMOTE_QUERIES, ...REMOTE_TASKS };

export const COMMANDS = new Map<string, Command>(
  Object.entries({
    ...SYSTEM_COMMANDS,
    ...VOLUME_COMMANDS,
    ...REMOTE_COPY,
    ...FLASH_QUERIES,
    ...FLASH_TASKS,
  }),
);

const isPrefix = (word: string | undefined) => word === "svcinfo" || word === "svctask";

/** Also for a line that the shell will refuse. A driver may quote every word. */
export function commandOf(line: string) {
  const [first = "", second = ""] = line
    .trim()
    .split(/\s+/, 2)
    .map((word) => word.replace(/['"\\]/g, ""));
  return isPrefix(first) ? second : first;
}

export function runLine(svc: Svc, cluster: Cluster, line: string): Reply {
  try {
    const lines = run(svc, cluster, line) ?? [];
    return { text: lines.map((text) => `${text}\n`).join(""), stderr: "", exitCode: 0 };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { text: "", stderr: `${error.message}\n`, exitCode: error.exitCode };
  }
}

function run(svc: Svc, cluster: Cluster, line: string) {
  const words = splitWords(line);
  if (words.length === 0) return undefined;
  const prefix = isPrefix(words[0]) ? words.shift() : undefined;
  const name = words.shift() ?? "";
  const command = COMMANDS.get(name);
  if (!command && !prefix) throw new Refusal(`rbash: ${name}: command not found`, 127);
  const isQuery = command?.role === "Monitor";
  if (!command || prefix === (isQuery ? "svctask" : "svcinfo")) refuse("unsupportedAction", name);
  if (name in REMOTE_COPY && !hasRemoteCopy(cluster)) refuse("unsupportedCommand", name);
  if (words.some((word) => /[^ -~]/.test(word))) refuse("notAscii");
  if (ROLES.indexOf(cluster.role) < ROLES.indexOf(command.role)) refuse("noAuthority");

  const call = new Call(svc, cluster, command, words);
  watchLinks(svc);
  // Hosts do not pause between two tasks, however quickly one follows the other.
  if (!isQuery) svc.world.interleave();
  return command.run(call);
}
