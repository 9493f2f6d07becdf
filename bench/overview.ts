/** The Overview, a Start and a lost link, as running sessions grow tenfold. */
import { SYSTEMS, withArrays, writePause } from "./arrays";
import { figure, FULL_SIZE, medianTime, timed, until, type Benchmark } from "./benchmark";
import { withSite, type Site } from "./site";

const MANY = Math.min(1_000, FULL_SIZE);
const FEW = Math.round(MANY / 10);
const PAIRS_PER_SESSION = 4;
const ROUNDS = 21;
const LIMIT = 12;

async function defineSessions(site: Site, sessions: number) {
  const numbers = site.arrays.volumes.flat();
  const names = Array.from({ length: sessions }, (_, index) => `session${index}`);
  for (const name of names) await site.define(name, numbers.splice(0, PAIRS_PER_SESSION));
  return names;
}

async function startAll(site: Site, names: string[]) {
  await site.commandAll(names, "start_h1:h2");
  await until("every session is Normal", async () => {
    return (await site.api.sessions.overview.query()).counts.Normal === names.length;
  });
}

async function loseEveryLink(site: Site, names: string[]) {
  const since = Date.now();
  await site.arrays.control.cutLink({ systems: [...SYSTEMS] });
  const milliseconds = await writePause(site.arrays, since);
  for (const name of names) await site.reach(name, "Suspended");
  return milliseconds;
}

const costsWith = (sessions: number) =>
  withArrays(sessions * PAIRS_PER_SESSION, (arrays) =>
    withSite(arrays, async (site) => {
      const empty = site.megabytes().now;
      await site.addSystems();
      const names = await defineSessions(site, sessions);
      return {
        start: (await timed(() => startAll(site, names))).milliseconds,
        overview: await medianTime(ROUNDS, () => site.api.sessions.overview.query()),
        readiness: await medianTime(ROUNDS, () => site.api.readiness.overview.query()),
        fault: await loseEveryLink(site, names),
        memory: site.megabytes().peak - empty,
      };
    }),
  );

const ROWS = [
  ["overview", "The Overview", "ms"],
  ["readiness", "Its readiness panel", "ms"],
  ["start", "Starting all at once", "ms"],
  ["fault", "Fault to last thaw when every link fails", "ms"],
  ["memory", "Peak memory over an empty server's", "MB"],
] as const;

export const overviewBenchmark: Benchmark = async () => {
  const [few, many] = [await costsWith(FEW), await costsWith(MANY)];
  return ROWS.map(([cost, what, unit]) => ({
    what: `${what}, with ${figure(MANY)} sessions`,
    baseline: `With ${FEW}`,
    unit,
    measured: many[cost],
    reference: few[cost],
    limit: LIMIT,
  }));
};
