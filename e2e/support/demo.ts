import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { ESTATE } from "./estate";

export const PASSWORD = "only for these tests";

const LOCKSTEP = join(import.meta.dirname, "../../dist/lockstep.js");

const newFolder = () => mkdtemp(join(tmpdir(), "lockstep-e2e-"));

/** The built server, whose folder goes when it is stopped. */
async function startServer(folder: string, command: string[], env = {}) {
  const data = join(folder, "data");
  const server = spawn(process.execPath, [LOCKSTEP, ...command, "--data", data, "--port", "0"], {
    env: { ...process.env, LOCKSTEP_INITIAL_PASSWORD: PASSWORD, ...env },
  });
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
    void exited.then(() => reject(new Error(`Lockstep did not start:\n${output}`)));
  });
  return {
    url,
    data,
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

/** The built product with its simulator, as `lockstep demo` starts them, in a folder of its own. */
export async function startDemo(flags: string[] = [], systems: object = ESTATE) {
  const folder = await newFolder();
  const estate = join(folder, "estate.json");
  await writeFile(estate, JSON.stringify(systems));
  const server = await startServer(folder, ["demo", "--no-sessions", "--estate", estate, ...flags]);
  return {
    ...server,
    /** Runs a `lockstep sim` verb, and answers what it printed. */
    async sim(verb: string, ...rest: string[]) {
      const command = [LOCKSTEP, "sim", verb, "--data", server.data, ...rest];
      return (await promisify(execFile)(process.execPath, command)).stdout;
    },
  };
}

export type Demo = Awaited<ReturnType<typeof startDemo>>;

/** A new installation, to which the arrays of `demo` can be added. */
export async function startEmpty(demo: Demo) {
  const { dscli } = JSON.parse(await demo.sim("status", "--json"));
  const command = ["serve", "--host", "127.0.0.1", "--trap-port", "0"];
  return startServer(await newFolder(), command, { LOCKSTEP_DSCLI: dscli });
}
