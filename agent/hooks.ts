/** The user's programs, which do the host's real work. */
import { spawn } from "node:child_process";
import { accessSync, constants, existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Readable } from "node:stream";
import type { Orphans } from "./orphans";
import { PASSWORD_VARIABLE } from "./password";

const REQUIRED = ["devices", "load", "validate", "quiesce", "swap", "resume"] as const;
const OPTIONAL = ["unload", "check", "freeze", "partition"] as const;
export type HookName = (typeof REQUIRED)[number] | (typeof OPTIONAL)[number];

const MAX_OUTPUT_CHARS = 16 * 2 ** 20;
const MAX_REASON_CHARS = 1_000;
/** A hook may leave a daemon behind that keeps its pipes open. */
const LAST_OUTPUT_MS = 250;

export interface HookCall {
  argument?: string;
  input?: string;
  env?: Record<string, string | undefined>;
}

export interface HookResult {
  /** Null if it succeeded. */
  failure: string | null;
  lines: string[];
}

export class Hooks {
  readonly #folder: string;
  readonly #present: Set<HookName>;

  constructor(
    folder: string,
    private readonly limitMs: number,
    private readonly orphans: Orphans,
  ) {
    this.#folder = resolve(folder);
    const fileOf = (name: HookName) => join(this.#folder, name);
    this.#present = new Set([...REQUIRED, ...OPTIONAL].filter((name) => existsSync(fileOf(name))));
    const missing = REQUIRED.filter((name) => !this.has(name));
    if (missing.length > 0) throw new Error(`${folder} lacks these hooks: ${missing.join(", ")}.`);
    const unusable = [...this.#present].map(fileOf).find((file) => !isProgram(file));
    if (unusable) throw new Error(`The hook ${unusable} is not an executable file.`);
  }

  has(name: HookName): boolean {
    return this.#present.has(name);
  }

  run(name: HookName, { argument, input = "", env }: HookCall = {}): Promise<HookResult> {
    // In a process group of its own, so that a time-out ends its children too.
    const child = spawn(join(this.#folder, name), argument ? [argument] : [], {
      cwd: this.#folder,
      detached: true,
      env: { ...process.env, ...env, [PASSWORD_VARIABLE]: undefined },
    });
    const { pid } = child;
    const forget = pid && name !== "check" ? this.orphans.note(pid, this.limitMs) : undefined;
    // A hook need not read its input.
    child.stdin.on("error", () => undefined).end(input);
    const [stdout, stderr] = [collect(child.stdout), collect(child.stderr)];

    return new Promise((give) => {
      function end(failure: string | null) {
        clearTimeout(timer);
        forget?.();
        const lines = stdout().split(/[\r\n]/);
        give({ failure, lines: lines.map((line) => line.trim()).filter(Boolean) });
      }
      function judge() {
        const { exitCode, signalCode } = child;
        if (exitCode !== 0) {
          const ending = signalCode ?? `status ${String(exitCode)}`;
          end(reasonIn(stderr()) || `The ${name} hook ended with ${ending}.`);
        } else if (stdout().length > MAX_OUTPUT_CHARS) {
          end(`The ${name} hook printed more than ${MAX_OUTPUT_CHARS / 2 ** 20} MiB.`);
        } else end(null);
      }
      let timer = setTimeout(() => {
        killGroup(pid);
        const late = `The ${name} hook was killed after ${this.limitMs / 1000} s.`;
        end(`${late} ${reasonIn(stderr())}`.trim());
      }, this.limitMs);
      child
        .on("error", (error) => end(`The ${name} hook could not be run: ${error.message}.`))
        .on("close", judge)
        .on("exit", () => {
          clearTimeout(timer);
          timer = setTimeout(judge, LAST_OUTPUT_MS);
        });
    });
  }
}

function isProgram(file: string) {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function collect(stream: Readable): () => string {
  let text = "";
  stream.setEncoding("utf8").on("data", (piece: string) => {
    if (text.length <= MAX_OUTPUT_CHARS) text += piece;
  });
  return () => text;
}

/** A program's last words are the ones that say why it gave up. */
const reasonIn = (stderr: string) =>
  stderr
    .trimEnd()
    .slice(-MAX_REASON_CHARS)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();

function killGroup(pid: number | undefined) {
  try {
    if (pid) process.kill(-pid, "SIGKILL");
  } catch {
    // It has just ended, or runs as another user.
  }
}
