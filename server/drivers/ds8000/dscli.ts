/** IBM's dscli as a child process that is signed in once and kept open. */
import { spawn } from "node:child_process";
import { constants } from "node:fs";
import { access, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { driverMessages } from "@/server/domain/messages/drivers";
import { addressText } from "@/server/domain/servers";
import type { Endpoint } from "@/server/domain/storage";
import { ArrayError } from "@/server/drivers/contract";
import { WRONG_PASSWORD } from "@/server/drivers/link";
import { LineMeter, tooLong, type ReplyLimit } from "@/server/drivers/reply-limits";
import { DELIMITER } from "./replies";
import type { OpenShell, Shell } from "./shell";

const PROMPT = "dscli> ";
const EXIT_AUTHENTICATION = 5;

const isExecutable = (file: string) =>
  access(file, constants.X_OK).then(
    () => true,
    () => false,
  );

export async function locate(configured: string | undefined): Promise<string> {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  for (const file of configured ? [configured] : folders.map((folder) => join(folder, "dscli"))) {
    if (await isExecutable(file)) return file;
  }
  const where = configured ? `at ${configured}` : "on PATH";
  throw new ArrayError("unreachable", driverMessages.dscliMissing(where));
}

function quoted(what: string, text: string): string {
  const mark = ['"', "'"].find((candidate) => !text.includes(candidate));
  if (mark && !/\p{Cc}/u.test(text)) return `${mark}${text}${mark}`;
  throw new ArrayError("refused", driverMessages.unquotable(what));
}

class DscliProcess implements Shell {
  readonly #child;
  #pieces: string[] = [];
  /** What follows the last whole line. */
  #rest = "";
  /** Kept apart so that a long listing is not searched again for each chunk. */
  #tail = "";
  #meter = new LineMeter();
  #passed: ReplyLimit | undefined;
  #onChange: (() => void) | undefined;
  exitCode: number | undefined;

  constructor(program: string, args: string[]) {
    // Messages come on both streams, and only one pipe keeps them ahead of the next prompt.
    this.#child = spawn("/bin/sh", ["-c", 'exec "$0" "$@" 2>&1', program, ...args], {
      stdio: ["pipe", "pipe", "ignore"],
      env: { ...process.env, LOCKSTEP_INITIAL_PASSWORD: undefined, LC_ALL: "C" },
    });
    const ended = (code: unknown) => {
      this.exitCode ??= typeof code === "number" ? code : -1;
      this.#onChange?.();
    };
    this.#child
      .on("close", ended)
      .on("error", ended)
      .stdin.on("error", () => undefined);
    this.#child.stdout.setEncoding("utf8").on("data", (chunk: string) => {
      if ((this.#passed ??= this.#meter.add(chunk))) {
        [this.#pieces, this.#rest] = [[], ""];
        this.close();
        return;
      }
      const [first, end] = [chunk.indexOf("\n") + 1, chunk.lastIndexOf("\n") + 1];
      if (end > 0) this.#pieces.push(this.#rest + chunk.slice(0, first), chunk.slice(first, end));
      this.#rest = end > 0 ? chunk.slice(end) : this.#rest + chunk;
      this.#tail = (this.#tail + chunk).slice(-PROMPT.length);
      this.#onChange?.();
    });
  }

  get isOpen() {
    return this.exitCode === undefined;
  }

  /** What it prints up to its next prompt, or until it ends. */
  reply(): Promise<string[]> {
    return new Promise((resolve) => {
      this.#onChange = () => {
        if (this.isOpen && this.#tail !== PROMPT) return;
        resolve([...this.#pieces, this.isOpen ? this.#rest.slice(0, -PROMPT.length) : this.#rest]);
        [this.#pieces, this.#rest, this.#tail, this.#onChange] = [[], "", "", undefined];
        this.#meter = new LineMeter();
      };
      this.#onChange();
    });
  }

  async ask(line: string): Promise<string[] | null> {
    this.#child.stdin.write(`${line}\n`);
    const pieces = await this.reply();
    if (this.#passed) throw tooLong(line.split(" ", 1).join(), this.#passed);
    return this.isOpen ? pieces : null;
  }

  close(): void {
    this.exitCode ??= -1;
    // dscli is a script around Java, which a signal may not reach but the end of its input does.
    this.#child.stdin.destroy();
    this.#child.stdout.destroy();
    this.#child.kill();
    this.#onChange?.();
  }
}

const profileFor = (endpoint: Endpoint, pwfile: string) =>
  Object.entries({
    hmc1: endpoint.host,
    port: endpoint.port,
    username: endpoint.username,
    pwfile,
    locale: "en",
    format: "delim",
    delim: DELIMITER,
    fullid: "on",
    banner: "off",
    header: "on",
    paging: "off",
  })
    .map(([key, value]) => `${key}: ${value}\n`)
    .join("");

/** Runs dscli until its first prompt or its end, whichever comes first. */
async function launch(program: string, args: string[], signal: AbortSignal) {
  signal.throwIfAborted();
  const child = new DscliProcess(program, args);
  const abandon = () => child.close();
  signal.addEventListener("abort", abandon);
  const words = (await child.reply()).join("");
  signal.removeEventListener("abort", abandon);
  return { child, words: words.trim().split("\n").at(-1) ?? "" };
}

/** `path` is from LOCKSTEP_DSCLI; without it, dscli is looked for on PATH. */
export function dscliShells(path: string | undefined): OpenShell {
  const passwordFiles = new WeakMap<Endpoint, Buffer>();

  /** The password goes through a private script, since any user can read a command line. */
  async function writePasswordFile(endpoint: Endpoint, folder: string, signal: AbortSignal) {
    const [script, pwfile] = [join(folder, "script"), join(folder, "pwfile")];
    const made = passwordFiles.get(endpoint);
    if (made) return writeFile(pwfile, made, { mode: 0o600 });
    const line = [
      `managepwfile -action add -mc1 ${quoted("address", endpoint.host)}`,
      `-name ${quoted("user name", endpoint.username)} -pw ${quoted("password", endpoint.password)}`,
      `-pwfile ${quoted("folder", pwfile)}\n`,
    ];
    await writeFile(script, line.join(" "), { mode: 0o600 });
    const { child } = await launch(await locate(path), ["-script", script], signal);
    child.close();
    if (child.exitCode !== 0) {
      // Its own words might quote the script.
      const problem = `it ended with code ${child.exitCode ?? -1}`;
      throw new ArrayError("unreachable", driverMessages.unreadable("managepwfile", problem));
    }
    passwordFiles.set(endpoint, await readFile(pwfile));
  }

  return async (endpoint, signal) => {
    const program = await locate(path);
    const folder = await mkdtemp(join(tmpdir(), "lockstep-dscli-"));
    try {
      await writePasswordFile(endpoint, folder, signal);
      const profile = join(folder, "profile");
      await writeFile(profile, profileFor(endpoint, join(folder, "pwfile")), { mode: 0o600 });
      const { child, words } = await launch(program, ["-cfg", profile], signal);
      if (child.isOpen) return child;
      if (child.exitCode === EXIT_AUTHENTICATION) return WRONG_PASSWORD;
      throw new ArrayError(
        "unreachable",
        driverMessages.notConnected(addressText(endpoint), words),
      );
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  };
}
