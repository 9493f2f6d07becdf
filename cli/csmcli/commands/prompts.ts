/** Answers come from the terminal, or are the next line of piped input. */
import { existsSync } from "node:fs";
import type { Call } from "@/cli/csmcli/command";
import { Failure } from "@/cli/csmcli/failure";
import { totpMessages } from "@/server/domain/messages/credentials";
import { csmcliMessages } from "@/server/domain/messages/csmcli";

type Asking = Pick<Call, "shell">;

export async function askSecret(
  { shell }: Asking,
  what: string,
  unanswered = totpMessages.notEntered(what),
) {
  const typed = await shell.terminal.ask(`Enter ${what}:`, { secret: true });
  if (!typed) throw new Failure("application", unanswered);
  return typed;
}

/** Of an account on an array or a host. */
export const askPassword = (call: Asking, username: string, host: string) =>
  askSecret(call, `the password of ${username} at ${host}`, csmcliMessages.noPassword(username));

export const REPLACING = "Write to this file. It asks before it replaces one.";

export async function confirmReplacing(confirm: Call["confirm"], path: string) {
  if (existsSync(path)) await confirm(`${path} exists. Replace it?`);
}
