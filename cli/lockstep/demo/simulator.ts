import { spawn } from "node:child_process";
import { once } from "node:events";
import { packageFile } from "@/server/store/data-folder";
import { findSimulator, type Control } from "@/simulator/control/client";

export interface DemoSimulator {
  control: Control;
  /** Leaves alone a simulator that was already running. */
  stop(): Promise<void>;
}

/** The simulator that is running for `data`, or else a new one in a process of its own. */
export async function ensureSimulator(data: string, estate?: string): Promise<DemoSimulator> {
  const running = await findSimulator(data);
  if (running) {
    const kept = estate ? " It keeps its own estate." : "";
    console.log(`A simulator is already running for ${data}, and will be left running.${kept}`);
    return { control: running, stop: () => Promise.resolve() };
  }

  const command = ["sim", "start", "--data", data, ...(estate ? ["--estate", estate] : [])];
  // Detached, so that Ctrl+C reaches the server alone, which stops while its arrays still answer.
  const child = spawn(process.execPath, [packageFile("dist/lockstep.js"), ...command], {
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const ended = once(child, "close");
  const stop = async () => {
    child.kill();
    await ended;
  };

  let output = "";
  const ready = new Promise<void>((resolve) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => {
        output += text;
        if (output.includes("Simulator is ready")) resolve();
      });
    }
  });
  await Promise.race([ready, ended]);
  const control = child.exitCode === null ? await findSimulator(data) : undefined;
  if (!control) {
    await stop();
    throw new Error(output.trim() || "The simulator did not start.");
  }
  console.log(output.trim());
  return { control, stop };
}
