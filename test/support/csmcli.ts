import { spawn } from "node:child_process";
import { once } from "node:events";
import { PassThrough, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { CATALOG } from "@/cli/csmcli/commands";
import { runProgram } from "@/cli/csmcli/program";
import { splitWords } from "@/cli/csmcli/split-words";
import type { Streams } from "@/cli/csmcli/terminal";
import { PASSWORD, type TestServer } from "./server";

const CSMCLI = fileURLToPath(new URL("../../dist/csmcli.js", import.meta.url));

interface Options {
  input?: string;
  /** Standard input is a terminal, whose prompts then go to standard error. */
  isTerminal?: boolean;
  user?: string;
  /** An API token, in place of a user. */
  token?: string;
  env?: Record<string, string | undefined>;
  /** In place of the flags that name the server and the user. */
  login?: string[];
}

const sink = (take: (text: string) => void) =>
  new Writable({
    write(chunk, _encoding, done) {
      take(String(chunk));
      done();
    },
  });

const ROOT = process.cwd();
let runsUnderWay = 0;

/** Relative paths are the process's, so it stays in `folder` for as long as any run needs it. */
async function inFolder<Result>(folder: string, work: () => Promise<Result>) {
  process.chdir(folder);
  runsUnderWay++;
  try {
    return await work();
  } finally {
    if (--runsUnderWay === 0) process.chdir(ROOT);
  }
}

/** Runs csmcli in this process against a server, at home in the server's data folder. */
export function csmcliFor(server: TestServer) {
  function invocation(line: string, { user = "admin", token, env, login }: Options) {
    const who = token ? [] : ["-username", user];
    const flags = login ?? ["-server", "127.0.0.1", "-port", `${server.port}`, ...who];
    return {
      argv: [...flags, ...splitWords(line)],
      env: {
        HOME: server.data,
        LOCKSTEP_TOKEN: token,
        LOCKSTEP_PASSWORD: PASSWORD,
        LOCKSTEP_CA_FILE: server.caFile,
        ...env,
      },
    };
  }

  function runOver(streams: Streams, line: string, options: Options) {
    const { argv, env } = invocation(line, options);
    return inFolder(server.data, () =>
      runProgram(CATALOG, argv, { ...streams, env, home: env.HOME }),
    );
  }

  /** Leaves standard input open. */
  function start(line: string, options: Options = {}) {
    const seen = { out: "", err: "" };
    const stdin = Object.assign(new PassThrough(), { isTTY: options.isTerminal });
    const stdout = sink((text) => (seen.out += text));
    const stderr = sink((text) => (seen.err += text));
    const exited = runOver({ stdin, stdout, stderr }, line, options);
    return { stdin, seen, finished: exited.then((code) => ({ code, ...seen })) };
  }

  /** The built csmcli, for what only a process shows. */
  function spawnBuilt(line: string, options: Options = {}) {
    const { argv, env } = invocation(line, options);
    const child = spawn(process.execPath, [CSMCLI, ...argv], { env, cwd: server.data });
    const seen = { out: "", err: "" };
    child.stdout.setEncoding("utf8").on("data", (text) => (seen.out += text));
    child.stderr.setEncoding("utf8").on("data", (text) => (seen.err += text));
    return { child, finished: once(child, "close").then(([code]) => ({ code, ...seen })) };
  }

  function run(line: string, options: Options = {}) {
    const { stdin, finished } = start(line, options);
    stdin.end(options.input);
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

  /** As if a person at a terminal had typed `answers`. */
  async function attendedAs(who: Options, line: string, ...answers: string[]) {
    const stdin = Object.assign(new PassThrough(), { isTTY: true });
    let screen = "";
    const stdout = sink((text) => (screen += text));
    stdin.end(answers.map((answer) => `${answer}\n`).join(""));
    return { code: await runOver({ stdin, stdout, stderr: stdout }, line, who), screen };
  }

  const attended = (line: string, ...answers: string[]) => attendedAs({}, line, ...answers);

  return { start, spawnBuilt, run, ok, table, batch, attended, attendedAs };
}

export const idsIn = (output: string) => output.match(/^IWN\w+/gm) ?? [];
