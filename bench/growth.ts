/** What ten times as many copy sets cost. Each size has arrays and a server of its own. */
import { withArrays } from "./arrays";
import { figure, FULL_SIZE, medianTime, type Benchmark } from "./benchmark";
import { withSite, type Site } from "./site";

const SESSION = "bench";
const LIMIT = 12;

async function listPairs(site: Site, pairs: number) {
  const lines = (await site.csmcli(`lspair -l -rolepair h1-h2 ${SESSION}`)).split("\n");
  if (lines.length < pairs) throw new Error(`lspair printed only ${lines.length} lines.`);
}

const costsOf = (pairs: number) =>
  withArrays(pairs, (arrays) =>
    withSite(arrays, async (site) => {
      const { api } = site;
      const empty = site.megabytes().now;
      await site.addSystems();
      const times = {
        Import: await medianTime(1, () => site.define(SESSION)),
        "Start, until Prepared": await medianTime(1, () => site.start(SESSION)),
        // A preview reads both arrays anew, and weighs what they say.
        "A poll of both arrays": await medianTime(5, () =>
          api.sessions.preview.query({ name: SESSION, action: "suspend" }),
        ),
        "csmcli lspair": await medianTime(1, () => listPairs(site, pairs)),
        Export: await medianTime(5, () => api.copySets.export.query({ session: SESSION })),
      };
      return { times: Object.entries(times), megabytes: site.megabytes().peak - empty };
    }),
  );

export const growthBenchmark: Benchmark = async () => {
  const tenth = Math.round(FULL_SIZE / 10);
  const [few, many] = [await costsOf(tenth), await costsOf(FULL_SIZE)];
  const shared = { baseline: `With ${figure(tenth)}`, limit: LIMIT };
  const size = `with ${figure(FULL_SIZE)} copy sets`;
  return [
    ...many.times.map(([what, measured], index) => {
      const reference = few.times[index]?.[1] ?? NaN;
      return { ...shared, what: `${what}, ${size}`, unit: "ms", measured, reference };
    }),
    {
      ...shared,
      what: `Peak memory over an empty server's, ${size}`,
      unit: "MB",
      measured: many.megabytes,
      reference: few.megabytes,
    },
  ];
};
