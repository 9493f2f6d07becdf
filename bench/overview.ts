/** The Overview, as running sessions grow tenfold. */
import { withArrays } from "./arrays";
import { figure, FULL_SIZE, medianTime, until, type Benchmark } from "./benchmark";
import { withSite, type Site } from "./site";

const MANY = Math.min(1_000, FULL_SIZE);
const FEW = Math.round(MANY / 10);
const PAIRS_PER_SESSION = 4;
const ROUNDS = 21;
const LIMIT = 12;

/** Commands that run together share their polls. */
async function addSessions(site: Site, from: number) {
  const numbers = site.arrays.volumes.flat();
  const names: string[] = [];
  for (let index = from; index < from + FEW; index++) {
    const first = index * PAIRS_PER_SESSION;
    names.push(`session${index}`);
    await site.define(`session${index}`, numbers.slice(first, first + PAIRS_PER_SESSION));
  }
  await Promise.all(names.map((name) => site.command(name, "start_h1:h2")));
}

async function costsWith(site: Site, from: number, sessions: number) {
  for (let first = from; first < sessions; first += FEW) await addSessions(site, first);
  const overview = () => site.api.sessions.overview.query();
  await until("every session is Normal", async () => (await overview()).counts.Normal === sessions);
  return {
    milliseconds: await medianTime(ROUNDS, overview),
    readiness: await medianTime(ROUNDS, () => site.api.readiness.overview.query()),
    megabytes: site.megabytes().peak,
  };
}

export const overviewBenchmark: Benchmark = () =>
  withArrays(MANY * PAIRS_PER_SESSION, (arrays) =>
    withSite(arrays, async (site) => {
      const empty = site.megabytes().now;
      await site.addSystems();
      const [few, many] = [await costsWith(site, 0, FEW), await costsWith(site, FEW, MANY)];
      const shared = { baseline: `With ${FEW}`, limit: LIMIT };
      const size = `with ${figure(MANY)} running sessions`;
      return [
        {
          ...shared,
          what: `The Overview, ${size}`,
          unit: "ms",
          measured: many.milliseconds,
          reference: few.milliseconds,
        },
        {
          ...shared,
          what: `Its readiness panel, ${size}`,
          unit: "ms",
          measured: many.readiness,
          reference: few.readiness,
        },
        {
          ...shared,
          what: `Peak memory over an empty server's, ${size}`,
          unit: "MB",
          measured: many.megabytes - empty,
          reference: few.megabytes - empty,
        },
      ];
    }),
  );
