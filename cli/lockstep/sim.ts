import { Command, InvalidArgumentError, Option } from "commander";
import type { Control, SimulatorStatus } from "@/simulator/control/client";
import { runUntilSignalled } from "./serve";
import { withDataFlag } from "./server-flags";

export const simCommand = new Command("sim").description("Run and steer simulated storage systems");

function number(text: string) {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Use a number.");
}

const subcommand = (usage: string, description: string) =>
  withDataFlag(simCommand.command(usage)).description(description);

/**
 * A verb's arguments and flags are named as the fields of its input, which the simulator checks.
 * So the flags need no types here.
 */
function verb<Name extends keyof Control>(
  name: Name,
  usage: string,
  description: string,
  show?: (result: Awaited<ReturnType<Control[Name]>>, json: boolean) => void,
) {
  const command = subcommand(usage, description);
  return command.action(async () => {
    const { data, json = false, ...flags } = command.opts<{ data: string; json?: boolean }>();
    const { findSimulator } = await import("@/simulator/control/client");
    const control = await findSimulator(data);
    if (!control) throw new Error(`No simulator is running for ${data}. Use lockstep sim start.`);
    const operands = command.registeredArguments.map(
      (argument, index) => [argument.name(), command.processedArgs[index]] as const,
    );
    const run = control[name] as (input: object) => Promise<unknown>;
    const result = await run({ ...Object.fromEntries(operands), ...flags });
    show?.(result as Awaited<ReturnType<Control[Name]>>, json);
  });
}

const printJson = (value: unknown) => console.log(JSON.stringify(value, undefined, 2));

function printStatus(status: SimulatorStatus) {
  for (const { id, site, hosts, ports, failed, muted, locked } of status.systems) {
    const troubles = [failed && "failed", muted.length > 0 && "muted", locked && "locked"];
    const state = troubles.filter(Boolean).join(", ") || "running";
    const addresses = hosts.map((host, index) => `${host}:${ports[index]}`);
    console.log(`${id}  ${site}  ${addresses.join(", ")}  ${state}`);
  }
  for (const { name, site, host, port, failed, muted, quiesced } of status.hosts) {
    const troubles = [failed && "failed", muted && "muted", quiesced && "quiesced"];
    const state = troubles.filter(Boolean).join(", ") || "running";
    console.log(`${name}  ${site}  ${host}:${port}  ${state}`);
  }
  console.log(`Last write: ${status.lastWrite}`);
  console.log(`Held: ${status.held.join(", ") || "none"}`);
  console.log(`dscli: ${status.dscli}`);
}

subcommand("start", "Run the simulator in the foreground")
  .option("--estate <file>", "the systems to simulate (default: those saved, or the demo's)")
  .option("--trap-port <n>", "the UDP port on 127.0.0.1 to send SNMP traps to", number)
  .action(async (flags: { data: string; estate?: string; trapPort?: number }) => {
    const { runSimulator } = await import("@/simulator/process/simulator");
    const { data: dataDir, estate: estateFile, trapPort } = flags;
    await runUntilSignalled(async () => {
      const simulator = await runSimulator({ dataDir, estateFile, trapPort, log: console.log });
      console.log("Simulator is ready");
      return simulator;
    });
  });

verb("status", "status", "Show the systems and what they hold", (status, json) =>
  json ? printJson(status) : printStatus(status),
).option("--json", "everything, with the systems' passwords");

verb("write", "write <volumes...>", "Start an application that writes to the volumes").option(
  "--rate <n>",
  "writes per second",
  number,
);
verb("quiesce", "quiesce [volumes...]", "Stop every application, or those on the volumes");
verb("verify", "verify <volumes...>", "Check that the volumes are a consistent copy", (verdict) => {
  console.log(verdict.consistent ? `consistent at write ${verdict.write}` : "inconsistent");
  if (verdict.consistent) return;
  console.error(`${verdict.reason}.`);
  process.exitCode = 1;
});
verb("read", "read <volumes...>", "Show the writes that the volumes hold, as JSON", printJson);
verb(
  "unwritable",
  "unwritable <volumes...>",
  "List the volumes that refuse host writes",
  (found) => {
    for (const { volume, reason } of found) console.log(`${volume}: ${reason}`);
  },
);

verb("cutLink", "cut-link <systems...>", "Cut the link between two systems").option(
  "--lss <nn>",
  "only for this LSS of the first system",
);
verb("failSite", "fail-site <site>", "Take the power from every system and host at a site");
verb("failSystem", "fail-system <system>", "Take the power from a system");
verb("mute", "mute <system>", "Make a system's management connections hang").option(
  "--hmc <n>",
  "only this management address, counted from 1",
  number,
);
verb(
  "failMember",
  "fail-member <host> <member>",
  "Make a host's member fail a step",
).requiredOption("--at <step>", "load, validate, quiesce or swap");
verb("muteHost", "mute-host <host>", "Make a host's connections hang");
verb("dropTraps", "drop-traps", "Lose every SNMP trap");
verb("bandwidth", "bandwidth <systems...>", "Limit copying between two systems").requiredOption(
  "--mib-per-second <n>",
  "the limit; 0 stalls the link",
  number,
);

const onSystem = () => new Option("--system <id>", "only on this system or host");
const withCommandFlags = (command: Command) =>
  command
    .addOption(onSystem())
    .option("--steps <n>", "carry out only this many of its pairs or LSSs", number)
    .option("--skip <n>", "let this many such commands pass first", number)
    .option("--times <n>", "how many commands to hit (default: 1)", number);

verb("delay", "delay", "Delay replies")
  .argument("<ms>", "milliseconds", number)
  .addOption(onSystem())
  .option("--command <name>", "only to this array command or host request");
withCommandFlags(verb("dropReply", "drop-reply <command>", "Act on a command, then hang up"));
withCommandFlags(verb("hang", "hang <command>", "Hang before acting on a command")).option(
  "--after",
  "act first, then hang",
);
verb(
  "changePassword",
  "change-password <system>",
  "Give a system's or host's account a new password",
);
verb("changeIdentity", "change-identity <system>", "Give a system a new host key or certificate");
verb("stopGm", "stop-gm", "Stall Global Mirror within its next consistency group").argument(
  "<steps>",
  "how many journal steps to take first",
  number,
);
verb("corruptJournal", "corrupt-journal <volume>", "Spoil one Global Mirror journal");
verb("resizeVolume", "resize-volume <volume>", "Resize a DS volume").argument("<gib>", "", number);
verb("deleteVolume", "delete-volume <volume>", "Delete a DS volume");

verb("heal", "heal", "End every fault, and drop the connections that hang");
verb("holdTime", "hold-time", "Set how long arrays hold writes").argument("<seconds>", "", number);
verb("trapPort", "trap-port", "Send SNMP traps to a UDP port").argument("<port>", "", number);
verb("clear", "clear", "Remove every pair, copy, group and path");
