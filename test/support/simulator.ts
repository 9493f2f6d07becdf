import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findSimulator } from "@/simulator/control/client";
import type { EstateInput } from "@/simulator/estate";
import { spawnLockstep } from "./server-process";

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
  const args = ["sim", "start", "--data", dataDir];
  if (options.trapPort) args.push("--trap-port", String(options.trapPort));
  if (estate) {
    await writeFile(join(scratch, "estate.json"), JSON.stringify(estate));
    args.push("--estate", join(scratch, "estate.json"));
  }

  const { output, ready, signal, finished } = spawnLockstep(args);

  async function stop(how: NodeJS.Signals = "SIGTERM") {
    await Promise.all([signal(how), finished]);
    await rm(scratch, { recursive: true, force: true });
  }

  const control = await ready(/Simulator is ready/).then(
    () => findSimulator(dataDir),
    () => undefined,
  );
  if (!control) {
    await stop();
    throw new Error(`The simulator did not start:\n${output()}`);
  }
  return { dataDir, control, status: await control.status(), output, stop };
}

export type TestSimulator = Awaited<ReturnType<typeof startSimulator>>;
