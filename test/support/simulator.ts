import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { findSimulator } from "@/simulator/control/client";
import type { EstateInput } from "@/simulator/estate";

export const LOCKSTEP = fileURLToPath(new URL("../../dist/lockstep.js", import.meta.url));

/**
 * Starts the built simulator in its own process; without an estate, on the demo's.
 * A `dataDir` is the caller's to remove. Otherwise a temporary one goes with `stop()`.
 */
export async function startSimulator(
  estate?: EstateInput,
  options: { dataDir?: string; trapPort?: number } = {},
) {
  const scratch = await mkdtemp(join(tmpdir(), "lockstep-sim-"));
  const dataDir = options.dataDir ?? scratch;
  const args = [LOCKSTEP, "sim", "start", "--data", dataDir];
  if (options.trapPort) args.push("--trap-port", String(options.trapPort));
  if (estate) {
    await writeFile(join(scratch, "estate.json"), JSON.stringify(estate));
    args.push("--estate", join(scratch, "estate.json"));
  }

  const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "pipe"] });
  const closed = once(child, "close");
  const killChild = () => child.kill("SIGKILL");
  process.once("exit", killChild);
  async function stop(signal: NodeJS.Signals = "SIGTERM") {
    child.kill(signal);
    await closed;
    process.off("exit", killChild);
    await rm(scratch, { recursive: true, force: true });
  }

  let output = "";
  const ready = new Promise<void>((resolve) => {
    const collect = (chunk: Buffer) => {
      output += chunk.toString();
      if (output.includes("Simulator is ready")) resolve();
    };
    child.stdout.on("data", collect);
    child.stderr.on("data", collect);
  });
  await Promise.race([ready, closed]);
  const control = child.exitCode === null ? await findSimulator(dataDir) : undefined;
  if (!control) {
    await stop();
    throw new Error(`The simulator did not start:\n${output}`);
  }
  return { dataDir, control, status: await control.status(), output: () => output, stop };
}

export type TestSimulator = Awaited<ReturnType<typeof startSimulator>>;
