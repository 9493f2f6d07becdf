/** The server's resident memory over the whole life of a large session. */
import { setTimeout as pause } from "node:timers/promises";
import { withArrays } from "./arrays";
import { figure, FULL_SIZE, median, type Amount, type Benchmark } from "./benchmark";
import { withConsoles } from "./consoles";
import { withSite, type Site } from "./site";

const PAIRS = Math.min(45_000, FULL_SIZE);
const LIMIT_MB = 370;
const CONSOLES = 3;
const SESSION = "bench";

const MINUTE_MS = 60_000;
const SOAK_MS = 20 * MINUTE_MS;
const QUARTER_MS = SOAK_MS / 4;
const REST_MS = MINUTE_MS;

/** Lists and exports the pairs, checks readiness, backs up, fails over, and starts again. */
async function exercise(site: Site) {
  await site.csmcli(`lspair -l -rolepair h1-h2 ${SESSION}`);
  await site.api.copySets.export.query({ session: SESSION });
  await site.api.readiness.session.query({ session: SESSION });
  await site.api.backups.make.mutate();
  await site.command(SESSION, "suspend");
  await site.command(SESSION, "recover");
  await site.start(SESSION);
}

/** Gives the peak from the server's start to the end of `work`. */
const peakOf = (what: string, work: (site: Site) => Promise<void>) =>
  withArrays(PAIRS, (arrays) =>
    withSite(arrays, async (site): Promise<Amount> => {
      await site.addSystems();
      await site.define(SESSION);
      await site.start(SESSION);
      await withConsoles(site, SESSION, CONSOLES, () => work(site));
      return { what, unit: "MB", measured: site.megabytes().peak, limit: LIMIT_MB };
    }),
  );

export const memoryBenchmark: Benchmark = async () => [
  await peakOf(`The server's peak resident memory with ${figure(PAIRS)} pairs`, exercise),
];

export const soakBenchmark: Benchmark = async () => {
  const samples: { at: number; megabytes: number }[] = [];
  const peak = await peakOf("Its peak over a 20-minute soak", async (site) => {
    const began = Date.now();
    const sample = () => samples.push({ at: Date.now() - began, megabytes: site.megabytes().now });
    const sampler = setInterval(sample, 1_000).unref();
    try {
      while (Date.now() - began < SOAK_MS) {
        await exercise(site);
        await pause(Math.max(0, Math.min(REST_MS, began + SOAK_MS - Date.now())));
      }
    } finally {
      clearInterval(sampler);
    }
  });
  const quarter = (index: number) =>
    median(
      samples.filter(({ at }) => Math.floor(at / QUARTER_MS) === index).map((one) => one.megabytes),
    );
  return [
    {
      what: `Resident memory with ${figure(PAIRS)} pairs, in the last five minutes`,
      baseline: "In the first five",
      unit: "MB",
      measured: quarter(3),
      reference: quarter(0),
      limit: 1.05,
    },
    peak,
  ];
};
