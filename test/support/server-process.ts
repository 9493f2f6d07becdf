import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

export const LOCKSTEP = fileURLToPath(new URL("../../dist/lockstep.js", import.meta.url));

/** Runs the built `lockstep`, which `npm run build:server` makes. */
export function spawnLockstep(args: string[], env: NodeJS.ProcessEnv | object = {}) {
  const child = spawn(process.execPath, [LOCKSTEP, ...args], {
    env: {
      ...process.env,
      LOCKSTEP_INITIAL_PASSWORD: undefined,
      LOCKSTEP_DATABASE_URL: undefined,
      ...env,
    },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const killOnExit = () => child.kill("SIGKILL");
  process.once("exit", killOnExit);
  let output = "";
  const streams = [child.stdout, child.stderr];
  for (const stream of streams) stream.setEncoding("utf8").on("data", (text) => (output += text));
  const exited = once(child, "exit").then(([code]) => code as number | null);
  void exited.then(() => process.off("exit", killOnExit));
  const finished = once(child, "close").then(([code]) => ({ code: code as number | null, output }));

  return {
    /** Standard output and error so far. */
    output: () => output,
    pid: child.pid,
    finished,
    /** Resolves with the exit code. */
    signal(name: NodeJS.Signals) {
      child.kill(name);
      return exited;
    },
    /** Resolves once it has printed `line`, and rejects if it ends first. */
    ready: (line = /Lockstep is ready at .*\n/) =>
      new Promise<void>((resolve, reject) => {
        const check = () => line.test(output) && resolve();
        check();
        child.stdout.on("data", check);
        void finished.then(() => reject(new Error(`Lockstep did not start:\n${output}`)));
      }),
  };
}

/** Where a server said that it listens. */
export function addressesIn(output: string) {
  const port = (line: RegExp) => Number(line.exec(output)?.[1] ?? 0);
  return {
    port: port(/ready at https:\S+:(\d+)/),
    httpPort: port(/is at http:\S+:(\d+)/),
    trapPort: port(/received on UDP port (\d+)/),
  };
}
