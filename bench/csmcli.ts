/** The built csmcli as a script runs it: a new process, a TLS handshake and a sign-in each time. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { systemId } from "@/server/domain/ids";
import { createSession } from "@/server/services/sessions/settings";
import { packageFile } from "@/server/store/data-folder";
import { median, type Benchmark } from "./benchmark";
import { addSystem } from "./import";
import { PASSWORD, withServer } from "./server";

const SESSIONS = 20;
const VOLUMES = 130_560;
const SYSTEMS = [systemId("DS8000", "EAST1"), systemId("DS8000", "WEST1")];
const ROUNDS = { short: 15, long: 3 };

interface Run {
  milliseconds: number;
  firstOutputMs: number;
}

/** Makes sure that it exits 0 and prints `lines` lines. */
async function runNode(args: string[], lines: number, env = {}): Promise<Run> {
  const start = performance.now();
  const child = spawn(process.execPath, args, {
    env: { ...process.env, ...env },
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

type Listing = (command: string, rows: number) => Promise<Run>;

const withEstate = (volumes: number, work: (list: Listing) => Promise<void>) =>
  withServer(async (context, data, port) => {
    for (const system of SYSTEMS) await addSystem(context.db, system, volumes / SYSTEMS.length);
    for (let number = 0; number < SESSIONS; number++) {
      await createSession(context, { name: `session${number}`, type: "mmfofb" });
    }
    const login = ["-server", "127.0.0.1", "-port", `${port}`, "-username", "admin"];
    const caFile = join(data, "tls", "ca.pem");
    const env = { HOME: data, LOCKSTEP_PASSWORD: PASSWORD, LOCKSTEP_CA_FILE: caFile };
    await work((command, rows) =>
      runNode([packageFile("dist/csmcli.js"), ...login, command], rows + 2, env),
    );
  });

export const csmcliBenchmark: Benchmark = async () => {
  const [bare, sessions, tenth, whole]: [Run[], Run[], Run[], Run[]] = [[], [], [], []];
  await withEstate(VOLUMES / 10, (listSmall) =>
    withEstate(VOLUMES, async (listLarge) => {
      for (let round = 0; round < ROUNDS.short; round++) {
        bare.push(await runNode(["-e", "0"], 0));
        sessions.push(await listLarge("lssess", SESSIONS));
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
