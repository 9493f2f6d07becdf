import { version } from "@/package.json";
import { csmcliMessages } from "@/server/domain/messages/csmcli";
import { commandsIn, type Catalog } from "./catalog";
import { complete } from "./completion";
import { Connection } from "./connection";
import { EXIT_CODES, Failure } from "./failure";
import { readLines } from "./files";
import { toggle } from "./flags";
import { programHelp } from "./help";
import { readHistory, saveHistory } from "./history";
import { readFlags } from "./parse";
import { PROGRAM_FLAGS, readSettings, type Environment } from "./settings";
import { lineOf, Shell } from "./shell";
import { Terminal, type Streams } from "./terminal";

const HELP = toggle("Show this help.");

const isCommand = (line: string) => /^\s*[^#\s]/.test(line);

async function runScript(shell: Shell, path: string) {
  for (const [index, line] of (await readLines(path)).entries()) {
    const exitCode = isCommand(line) ? await shell.run(line) : 0;
    if (exitCode !== 0) {
      shell.terminal.printError(lineOf(csmcliMessages.scriptStopped(path, index + 1)));
      return exitCode;
    }
    if (shell.hasExited) break;
  }
  return 0;
}

/** What is no command may be a password that was typed at the wrong prompt. */
function isFitToSave({ catalog }: Shell, line: string) {
  const [first] = line.trim().toLowerCase().split(/\s/);
  return commandsIn(catalog).some(([name]) => name === first) && !/[-–]pass/i.test(line);
}

/** Like a shell, it carries on after a failure and ends with the last command's exit code. */
async function runInteractive(shell: Shell, { hasBanner }: { hasBanner: boolean }) {
  const { connection, terminal } = shell;
  const { server, port, historyFile } = connection.settings;
  if (terminal.isAttended) {
    terminal.history = await readHistory(historyFile);
    terminal.complete = (line) => complete(shell, line);
  }
  const user = await connection.signIn();
  if (hasBanner) {
    await terminal.print([
      `Lockstep csmcli ${version}, signed in to ${server} port ${port} as ${user.name}.`,
      "Enter help for the commands, or exit to leave.",
    ]);
  }
  let exitCode = 0;
  for await (const line of terminal.lines(terminal.isAttended ? "csmcli> " : "")) {
    if (!isCommand(line)) continue;
    const result = await shell.run(line);
    if (shell.hasExited) break;
    exitCode = result;
  }
  const saved = terminal.history.filter((line) => isFitToSave(shell, line));
  if (saved.length > 0) await saveHistory(historyFile, saved);
  return exitCode;
}

/** The whole of csmcli, given its arguments. Answers the exit code. */
export async function runProgram(
  catalog: Catalog,
  argv: string[],
  host: Streams & Environment,
): Promise<number> {
  const terminal = new Terminal(host);
  let connection: Connection | undefined;
  try {
    const defined = { ...PROGRAM_FLAGS, help: HELP, h: HELP, "?": HELP };
    const { values, rest } = readFlags("csmcli", defined, argv, { leading: true });
    if (values.help ?? values.h ?? values["?"]) {
      await terminal.print(programHelp(catalog));
      return 0;
    }
    const { script, noinfo } = values;
    if (script !== undefined && rest.length > 0) {
      throw new Failure("syntax", csmcliMessages.scriptAndCommand());
    }

    connection = new Connection(await readSettings(values, host), terminal);
    if (script !== undefined) {
      return await runScript(new Shell(catalog, connection, terminal, "script"), script);
    }
    if (rest.length > 0) {
      return await new Shell(catalog, connection, terminal, "single-shot").run(rest);
    }
    const shell = new Shell(catalog, connection, terminal, "interactive");
    return await runInteractive(shell, { hasBanner: !noinfo });
  } catch (error) {
    const failure = connection?.explain(error) ?? error;
    if (!(failure instanceof Failure)) throw failure;
    terminal.printError(lineOf(failure.said));
    return EXIT_CODES[failure.kind];
  } finally {
    terminal.close();
    await connection?.close();
  }
}
