#!/usr/bin/env node
/** A stand-in for IBM's dscli: a pipe to the simulator, which interprets the commands. */
import { createInterface } from "node:readline";
import { splitWords } from "@/simulator/ds/shell/words";
import type { Reply } from "@/simulator/system";
import { connectionLost, numberIn, signIn, type Connection } from "./connection";
import { Exit, EXIT, usageError } from "./exit";
import { parseArguments, readLines, type Profile } from "./options";
import { managePasswordFile } from "./password-file";

const PROMPT = "dscli> ";
/** How long a command may still take once nobody is left to send another. */
const GRACE_MS = 5000;

const print = (text: string) => new Promise((resolve) => process.stdout.write(text, resolve));
const isQuit = (line: string) => /^\s*(quit|exit)\s*$/.test(line);

class Client {
  private connection: Promise<Connection> | undefined;

  constructor(private readonly profile: Profile) {}

  connect() {
    return (this.connection ??= signIn(this.profile));
  }

  async run(line: string): Promise<Reply> {
    if (/^\s*managepwfile(\s|$)/.test(line)) {
      const words = splitWords(line);
      if (!words) throw usageError("managepwfile: A quote is not closed.");
      return { text: managePasswordFile(words.slice(1), this.profile.pwfile), exitCode: 0 };
    }
    const connection = await this.connect();
    const reply = await connection.request(line, numberIn(this.profile, "timeout", 900));
    if (!reply) throw connectionLost();
    return reply;
  }
}

/** Stops at the first command that fails. A question is answered from standard input. */
async function runBatch(client: Client, lines: string[]): Promise<number> {
  let answers: AsyncIterator<string, undefined> | undefined;
  for (const line of lines) {
    if (isQuit(line)) break;
    let reply = await client.run(line);
    await print(reply.text);
    if (reply.asks) {
      answers ??= createInterface({ input: process.stdin })[Symbol.asyncIterator]();
      reply = await client.run((await answers.next()).value ?? "n");
      await print(reply.text);
    }
    if (reply.exitCode !== 0) return reply.exitCode;
  }
  return 0;
}

async function runSession(client: Client): Promise<number> {
  const input = createInterface({ input: process.stdin });
  const lines = input[Symbol.asyncIterator]();
  let grace: NodeJS.Timeout | undefined;
  input.once("close", () => (grace = setTimeout(() => process.exit(EXIT.connection), GRACE_MS)));

  const connection = await client.connect();
  void connection.closed.then(() => fail(connectionLost()));
  await print(PROMPT);
  for await (const line of lines) {
    if (isQuit(line)) break;
    grace?.refresh();
    const { text, asks } = await client.run(line);
    await print(asks ? text : text + PROMPT);
  }
  return 0;
}

async function main(): Promise<number> {
  const { profile, command } = parseArguments(process.argv.slice(2));
  if (command[0] === "managepwfile") {
    await print(managePasswordFile(command.slice(1), profile.pwfile));
    return 0;
  }
  const client = new Client(profile);
  if (command.length > 0) return runBatch(client, [command.join(" ")]);
  return profile.script ? runBatch(client, readLines(profile.script)) : runSession(client);
}

function fail(error: unknown): never {
  if (!(error instanceof Exit)) throw error;
  console.error(error.message);
  process.exit(error.code);
}

process.stdout.on("error", () => process.exit(EXIT.connection));
process.exit(await main().catch(fail));
