#!/usr/bin/env node
import { Command } from "commander";
import { version } from "@/package.json";
import { agentCommand } from "./agent";
import { demoCommand } from "./demo/command";
import { doctorCommand, restoreCommand } from "./offline";
import { resetPasswordCommand, serveCommand } from "./serve";
import { simCommand } from "./sim";
import { tuneV8 } from "./tune-v8";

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

program.hook("preSubcommand", (_, command) => {
  if (command !== simCommand) tuneV8();
});

try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}
