#!/usr/bin/env node
import { Command } from "commander";
import { version } from "@/package.json";
import { agentCommand } from "./agent";
import { demoCommand } from "./demo/command";
import { doctorCommand, restoreCommand } from "./offline";
import { resetPasswordCommand, serveCommand } from "./serve";
import { simCommand } from "./sim";

const program = new Command("lockstep")
  .description("An open console for storage copy services")
  .version(version)
  .addCommand(serveCommand)
  .addCommand(demoCommand)
  .addCommand(resetPasswordCommand)
  .addCommand(restoreCommand)
  .addCommand(doctorCommand)
  .addCommand(agentCommand)
  .addCommand(simCommand);

try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}
