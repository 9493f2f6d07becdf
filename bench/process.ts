import { spawn } from "node:child_process";
import { once } from "node:events";
import { packageFile } from "@/server/store/data-folder";

/** With LOCKSTEP_BENCH_PROFILES, each process leaves a CPU profile in that folder. */
function profiling(command = "") {
  const folder = process.env.LOCKSTEP_BENCH_PROFILES;
  const name = `${command}-${Date.now()}.cpuprofile`;
  return folder ? ["--cpu-prof", `--cpu-prof-dir=${folder}`, `--cpu-prof-name=${name}`] : [];
}

/** Runs the built `lockstep` for as long as `work` takes, from the moment that it is ready. */
export async function withLockstep<Result>(
  args: string[],
  env: Record<string, string | undefined>,
  work: (running: { pid: number; output: string }) => Promise<Result>,
): Promise<Result> {
  const program = [...profiling(args[0]), packageFile("dist/lockstep.js")];
  const child = spawn(process.execPath, [...program, ...args], {
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(child, "exit");
  const kill = () => child.kill();
  process.once("exit", kill);
  let output = "";
  const ready = new Promise((resolve) => {
    child.stdout.setEncoding("utf8").on("data", (text: string) => {
      output += text;
      if (/ is ready.*\n/.test(output)) resolve(true);
    });
  });
  try {
    if ((await Promise.race([ready, ended])) !== true || child.pid === undefined) {
      throw new Error(`lockstep ${args.join(" ")} did not start.\n${output}`);
    }
    return await work({ pid: child.pid, output });
  } finally {
    process.off("exit", kill);
    kill();
    await ended;
  }
}
