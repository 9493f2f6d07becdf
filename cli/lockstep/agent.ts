import { hostname } from "node:os";
import { Argument, Command, InvalidArgumentError, Option } from "commander";
import type { AgentOptions } from "@/agent/start-agent";
import { HOST_TYPES } from "@/server/domain/hosts";
import { runUntilSignalled } from "./serve";
import { DEFAULTS, filled, port, wholeNumber } from "./server-flags";

const PORT = 9930;
/** Two hooks in a row must end before the server stops waiting for a step. */
const MAX_HOOK_SECONDS = 20;

export const agentCommand = new Command("agent").description(
  "Let Lockstep swap this host's volumes, through hook programs of your own",
);

function printable(text: string) {
  if (/^\P{Cc}{1,256}$/u.test(filled(text))) return text;
  throw new InvalidArgumentError("Use up to 256 printable characters.");
}

const subcommand = (name: string, description: string, isDefault = false) =>
  agentCommand
    .command(name, { isDefault })
    .description(description)
    .option("--data <dir>", "where the agent keeps its state", filled, "agent-data");

subcommand("start", "Run the agent in the foreground", true)
  .requiredOption("--hooks <dir>", "the folder of hook programs", filled)
  .option("--host <host>", "the address to listen on; 0.0.0.0 for all", filled, DEFAULTS.host)
  .option("--port <n>", "the port; 0 picks a free one", port, PORT)
  .addOption(new Option("--type <type>", "the kind of host").choices(HOST_TYPES).default("open"))
  .option("--name <name>", "what Lockstep calls this host", printable, hostname())
  .option("--username <name>", "the user that Lockstep signs in as", printable, "lockstep")
  .option("--password-file <file>", "its password (default: LOCKSTEP_AGENT_PASSWORD)", filled)
  .option("--cert <file>", "the agent's certificate and then its signers, as PEM", filled)
  .option("--key <file>", "that certificate's key, as PEM", filled)
  .option("--client-ca <file>", "demand a client certificate from one of these CAs", filled)
  .option("--at-tls", "listen in clear text, since AT-TLS protects the port")
  .option("--hook-seconds <n>", "how long a hook may run", wholeNumber(1, MAX_HOOK_SECONDS), 10)
  .option("--check-seconds <n>", "the pause between runs of the check hook", wholeNumber(1, 60), 1)
  .action(async (options: AgentOptions) => {
    const { startAgent } = await import("@/agent/start-agent");
    // A log that has gone away must not end an agent whose host is quiesced.
    process.stdout.on("error", () => undefined);
    await runUntilSignalled(async () => {
      const log = (line: string) => console.log(`${new Date().toISOString()} ${line}`);
      const agent = await startAgent(options, log);
      const manner = options.cert ? "" : ", in clear text";
      console.log(`Agent is ready at ${options.host}:${agent.port}${manner}`);
      return agent;
    });
  });

async function tell(data: string, line: string, yes: string, no: string) {
  const { tellAgent } = await import("@/agent/local");
  if (!(await tellAgent(data, line))) throw new Error(no);
  console.log(yes);
}

const OUTCOMES = {
  failed: ["A swap is awaited.", "No session would swap this host off that volume."],
  stopped: ["The mirror is frozen.", "No mirror was frozen."],
} as const;

subcommand("report", "Tell the agent that a write has failed, or that a pair has stopped")
  .addArgument(new Argument("<what>").choices(Object.keys(OUTCOMES)))
  .argument("<volume>", "the source volume's ID", printable)
  .action((what: keyof typeof OUTCOMES, volume: string, { data }: { data: string }) => {
    const [yes, no] = OUTCOMES[what];
    return tell(data, `${what} ${volume}`, yes, no);
  });

subcommand("rejoin", "Take part in sessions again, after being partitioned out").action(
  ({ data }: { data: string }) =>
    tell(data, "rejoin", "The host has rejoined.", "The host was not partitioned out."),
);
