/** The built csmcli as a script runs it: a new process, and a TLS handshake, each time. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { systemId } from "@/server/domain/ids";
import { createSession } from "@/server/services/sessions/settings";
import { packageFile } from "@/server/store/data-folder";
import { median, type Benchmark } from "./benchmark";
import { addSystem } from "./import";
import { PASSWORD, withServer } from "./server";

const HEADER_LINES = 2;
const SESSIONS = 20;
const VOLUMES = 130_560;
const SYSTEMS = [systemId("DS8000", "EAST1"), systemId("DS8000", "WEST1")];
const ROUNDS = { short: 15, long: 3 };

interface Run {
  milliseconds: number;
  firstOutputMs: number;
}

/** Makes sure that it exits 0 and prints `lines` lines. */
async function runNode(args: string[], lines: number, env: object = {}): Promise<Run> {
  const start = performance.now();
  const child = spawn(process.execPath, args, {
    // Nothing is inherited: NODE_EXTRA_CA_CERTS alone would double the baseline.
    env: env as NodeJS.ProcessEnv,
    stdio: ["ignore", "pipe", "inherit"],
  });
  let [printed, firstOutputMs] = [0, 0];
  child.stdout.setEncoding("latin1").on("data", (text: string) => {
    firstOutputMs ||= performance.now() - start;
    printed += text.split("\n").length - 1;
  });
  await once(child, "close");
  if (child.exitCode !== 0 || printed !== lines) {
    throw new Error(`${args.join(" ")} printed ${printed} lines of ${lines}.`);
  }
  return { milliseconds: performance.now() - start, firstOutputMs };
}

type Listing = (command: string, rows: number, password?: string) => Promise<Run>;

const withEstate = (volumes: number, work: (list: Listing) => Promise<void>) =>
  withServer(async (context, data, { url, caFile }) => {
    for (const system of SYSTEMS) await addSystem(context.db, system, volumes / SYSTEMS.length);
    for (let number = 0; number < SESSIONS; number++) {
      await createSession(context, { name: `session${number}`, type: "mmfofb" });
    }
    const settings = {
      "repcli.properties": `server=127.0.0.1\nport=${new URL(url).port}\ncafile=${caFile}\n`,
      "tpcrcli-auth.properties": `username=admin\npassword=${PASSWORD}\n`,
    };
    mkdirSync(join(data, "tpcr-cli"));
    for (const [name, text] of Object.entries(settings)) {
      writeFileSync(join(data, "tpcr-cli", name), text);
    }
    const list: Listing = (command, rows, password) => {
      const env = { HOME: data, LOCKSTEP_PASSWORD: password };
      return runNode([packageFile("dist/csmcli.js"), command], HEADER_LINES + rows, env);
    };
    // The first run replaces the stored password with a token.
    await list("lssess", SESSIONS);
    await work(list);
  });

export const csmcliBenchmark: Benchmark = async () => {
  const bare: Run[] = [];
  const sessions: Run[] = [];
  const signingIn: Run[] = [];
  const tenth: Run[] = [];
  const whole: Run[] = [];
  await withEstate(VOLUMES / 10, (listSmall) =>
    withEstate(VOLUMES, async (listLarge) => {
      for (let round = 0; round < ROUNDS.short; round++) {
        bare.push(await runNode(["-e", "0"], 0));
        sessions.push(await listLarge("lssess", SESSIONS));
        signingIn.push(await listLarge("lssess", SESSIONS, PASSWORD));
      }
      for (let round = 0; round < ROUNDS.long; round++) {
        tenth.push(await listSmall("lsvol", VOLUMES / 10));
        whole.push(await listLarge("lsvol", VOLUMES));
      }
    }),
  );

  const usual = (runs: Run[], fact: keyof Run = "milliseconds") =>
    median(runs.map((run) => run[fact]));
  return [
    {
      what: `csmcli lssess, of ${SESSIONS} sessions`,
      baseline: "node -e 0",
      measured: usual(sessions),
      reference: usual(bare),
      limit: 5,
    },
    {
      what: "The same, signing in with a password",
      baseline: "node -e 0",
      measured: usual(signingIn),
      reference: usual(bare),
    },
    {
      what: "csmcli lsvol, of 130,560 volumes",
      baseline: "A tenth as many",
      measured: usual(whole),
      reference: usual(tenth),
      limit: 12,
    },
    {
      what: "Its first rows",
      baseline: "The whole listing",
      measured: usual(whole, "firstOutputMs"),
      reference: usual(whole),
      limit: 0.5,
    },
  ].map((comparison) => ({ ...comparison, unit: "ms" }));
};
