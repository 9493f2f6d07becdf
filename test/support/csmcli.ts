import { spawn } from "node:child_process";
import { once } from "node:events";
import { PassThrough } from "node:stream";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { CATALOG } from "@/cli/csmcli/commands";
import { runProgram } from "@/cli/csmcli/program";
import { splitWords } from "@/cli/csmcli/split-words";
import { PASSWORD, type TestServer } from "./server";

export const CSMCLI = fileURLToPath(new URL("../../dist/csmcli.js", import.meta.url));

interface Options {
  input?: string;
  user?: string;
  env?: Record<string, string | undefined>;
  /** In place of the flags that name the server and the user. */
  login?: string[];
}

/** Runs the built csmcli against a server, with the server's data folder as its home. */
export function csmcliFor(server: TestServer) {
  /** Leaves standard input open. */
  function start(line: string, { user = "admin", env, login }: Options = {}) {
    const flags = login ?? ["-server", "127.0.0.1", "-port", `${server.port}`, "-username", user];
    const home = { HOME: server.data, USERPROFILE: server.data };
    const child = spawn(process.execPath, [CSMCLI, ...flags, ...splitWords(line)], {
      env: { ...home, LOCKSTEP_PASSWORD: PASSWORD, LOCKSTEP_CA_FILE: server.caFile, ...env },
      cwd: server.data,
    });
    const seen = { out: "", err: "" };
    child.stdout.setEncoding("utf8").on("data", (text) => (seen.out += text));
    child.stderr.setEncoding("utf8").on("data", (text) => (seen.err += text));
    // It may well exit without reading its input.
    child.stdin.on("error", () => undefined);
    const finished = once(child, "close").then(([code]) => ({ code, ...seen }));
    return { child, seen, finished };
  }

  function run(line: string, options: Options = {}) {
    const { child, finished } = start(line, options);
    child.stdin.end(options.input);
    return finished;
  }

  /** The output of a command that must succeed. */
  async function ok(line: string, options?: Options) {
    const { code, out, err } = await run(line, options);
    expect({ line, code, err }).toEqual({ line, code: 0, err: "" });
    return out;
  }

  /** A listing's lines with | between cells: the header, and then the rows. */
  async function table(line: string, options?: Options) {
    const lines = (await ok(`${line} -fmt delim -delim |`, options)).trimEnd().split("\n");
    return lines.toSpliced(1, 1);
  }

  /** Several commands, back to back in one run. */
  const batch = (lines: string[], options?: Options) =>
    ok("-noinfo", { ...options, input: lines.join("\n") });

  /** In this process, as if a person at a terminal had typed `answers`. */
  async function attendedAs({ user = "admin", token = "" }, line: string, ...answers: string[]) {
    const stdin = Object.assign(new PassThrough(), { isTTY: true });
    let screen = "";
    const stdout = new PassThrough().on("data", (chunk) => (screen += chunk));
    stdin.end(answers.map((answer) => `${answer}\n`).join(""));
    const who = token ? "" : `-username ${user}`;
    const argv = splitWords(`-server 127.0.0.1 -port ${server.port} ${who} ${line}`);
    const env = {
      LOCKSTEP_TOKEN: token,
      LOCKSTEP_PASSWORD: PASSWORD,
      LOCKSTEP_CA_FILE: server.caFile,
    };
    const host = { stdin, stdout, stderr: stdout, env, home: server.data };
    return { code: await runProgram(CATALOG, argv, host), screen };
  }

  const attended = (line: string, ...answers: string[]) => attendedAs({}, line, ...answers);

  return { start, run, ok, table, batch, attended, attendedAs };
}

export const idsIn = (output: string) => output.match(/^IWN\w+/gm) ?? [];
