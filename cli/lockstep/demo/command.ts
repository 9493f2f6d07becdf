import { Command } from "commander";
import { runUntilSignalled } from "@/cli/lockstep/serve";
import { withServeFlags } from "@/cli/lockstep/server-flags";
import type { DemoFlags } from "./start-demo";

export const demoCommand = withServeFlags(new Command("demo"), ".demo")
  .description("Run the server against simulated storage systems")
  .option("--estate <file>", "the systems to simulate (default: three sites)")
  .option("--no-sessions", "leave out the sample sessions")
  .action(async (flags: DemoFlags) => {
    const { startDemo } = await import("./start-demo");
    await runUntilSignalled(() => startDemo(flags));
  });
