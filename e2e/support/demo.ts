import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { ESTATE } from "./estate";

export const PASSWORD = "only for these tests";

const LOCKSTEP = join(import.meta.dirname, "../../dist/lockstep.js");

/** The built product with its simulator, as `lockstep demo` starts them, in a folder of its own. */
export async function startDemo(flags: string[] = [], systems: object = ESTATE) {
  const folder = await mkdtemp(join(tmpdir(), "lockstep-e2e-"));
  const [data, estate] = [join(folder, "data"), join(folder, "estate.json")];
  await writeFile(estate, JSON.stringify(systems));
  const server = spawn(
    process.execPath,
    [
      LOCKSTEP,
      "demo",
      "--data",
      data,
      "--port",
      "0",
      "--no-sessions",
      "--estate",
      estate,
      ...flags,
    ],
    { env: { ...process.env, LOCKSTEP_INITIAL_PASSWORD: PASSWORD } },
  );
  const exited = once(server, "exit");
  const url = await new Promise<string>((resolve, reject) => {
    let output = "";
    for (const stream of [server.stdout, server.stderr]) {
      stream.on("data", (chunk) => {
        output += chunk;
        const ready = /Lockstep is ready at (https:\S+)\s/.exec(output);
        if (ready) resolve(ready[1]);
      });
    }
    void exited.then(() => reject(new Error(`The demo did not start:\n${output}`)));
  });
  return {
    url,
    /** Runs a `lockstep sim` verb, and answers what it printed. */
    async sim(verb: string, ...rest: string[]) {
      const command = [LOCKSTEP, "sim", verb, "--data", data, ...rest];
      return (await promisify(execFile)(process.execPath, command)).stdout;
    },
    /** The server stops answering and closes nothing, as when a network fails. */
    hang: () => server.kill("SIGSTOP"),
    resume: () => server.kill("SIGCONT"),
    async stop() {
      server.kill("SIGCONT");
      server.kill("SIGTERM");
      await exited;
      await rm(folder, { recursive: true, force: true });
    },
  };
}

export type Demo = Awaited<ReturnType<typeof startDemo>>;
