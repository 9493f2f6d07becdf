/** Counts the array commands of a poll, over the wire, as mirrored pairs grow tenfold. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { registerSystems } from "@/cli/lockstep/demo/systems";
import { rowChoice } from "@/server/domain/copy-sets/report";
import { volumeId } from "@/server/domain/ids";
import type { ServiceContext } from "@/server/services/context";
import { importCopySets } from "@/server/services/copy-sets/files";
import { runCommand } from "@/server/services/sessions/commands";
import { createSession } from "@/server/services/sessions/settings";
import type { Control } from "@/simulator/control/client";
import { runSimulator } from "@/simulator/process/simulator";
import type { Benchmark, Comparison } from "./benchmark";
import { withServer } from "./server";

const [FEW, MANY] = [100, 1_000];
const PAIRS_PER_SESSION = 50;
const POLLS = 20;

const FAMILIES = [
  {
    name: "SVC",
    type: "mmfofb",
    systems: ["EAST", "WEST"].map((name) => ({ type: "svc", name, site: name })),
  },
  {
    name: "XIV",
    type: "mmfofbxiv",
    systems: ["7800001", "7800002"].map((serial) => ({ type: "xiv", serial, site: serial })),
  },
];

async function mirror(context: ServiceContext, type: string, from: number, to: number) {
  const { arrays, sessions } = context.engine;
  for (let first = from; first < to; first += PAIRS_PER_SESSION) {
    const name = `from${first}`;
    const rows = Array.from({ length: PAIRS_PER_SESSION }, (_, index) =>
      arrays.systems.map((system) => volumeId(system, `v${first + index}`)).join(),
    );
    const file = Buffer.from(["H1,H2", ...rows].join("\n"));
    await createSession(context, { name, type });
    await importCopySets(context, { session: name, file, ...rowChoice.parse({}) });
    await runCommand(context, { name, action: "start_h1:h2" });
  }
  while (sessions.all().some(({ busy, waiting }) => busy ?? waiting)) await pause(200);
  const failed = sessions.all().find(({ state }) => state !== "Prepared");
  if (failed) throw new Error(`${failed.name} is ${failed.state}. ${failed.view().statusReason}`);
}

/** Whatever the server sends while it only watches counts, not just the driver's own read. */
async function commandsPerPoll({ engine: { arrays } }: ServiceContext, control: Control) {
  const sent = async () => {
    const { commandCounts } = await control.status({ objects: false });
    return Object.values(commandCounts).reduce((sum, count) => sum + count, 0);
  };
  await arrays.refresh(arrays.systems);
  const before = await sent();
  for (let poll = 0; poll < POLLS; poll++) await arrays.refresh(arrays.systems);
  return Math.round(((await sent()) - before) / POLLS / arrays.systems.length);
}

export const pollBenchmark: Benchmark = async () => {
  const comparisons: Comparison[] = [];
  for (const { name, type, systems } of FAMILIES) {
    await withServer(async (context, dataDir) => {
      const volumes = [{ prefix: "v", count: MANY, gib: 1 }];
      const estate = { copySeconds: 0.5, systems: systems.map((one) => ({ ...one, volumes })) };
      const estateFile = join(dataDir, "estate.json");
      writeFileSync(estateFile, JSON.stringify(estate));
      const simulator = await runSimulator({ dataDir, estateFile, log: () => undefined });
      try {
        await registerSystems(context, await simulator.control.status());
        await mirror(context, type, 0, FEW);
        const reference = await commandsPerPoll(context, simulator.control);
        await mirror(context, type, FEW, MANY);
        comparisons.push({
          what: `A poll of one ${name} with 1,000 pairs in 20 sessions`,
          baseline: "With 100 pairs in 2 sessions",
          unit: "commands",
          measured: await commandsPerPoll(context, simulator.control),
          reference,
          limit: 1,
        });
      } finally {
        await simulator.stop();
      }
    });
  }
  return comparisons;
};
