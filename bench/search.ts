/** The command palette's search over two full arrays, against the Volumes page's own. */
import { withArrays } from "./arrays";
import { figure, FULL_SIZE, medianTime, type Benchmark, type Comparison } from "./benchmark";
import { withSite } from "./site";

const ROUNDS = 11;

const TEXTS = { "one volume": "WEST1:VOL:0100", "every volume": "vol" };

export const searchBenchmark: Benchmark = () =>
  withArrays(FULL_SIZE, (arrays) =>
    withSite(arrays, async (site) => {
      await site.addSystems();
      const { search, storage } = site.api;
      const results: Comparison[] = [];
      for (const [matches, text] of Object.entries(TEXTS)) {
        results.push({
          what: `A palette search that matches ${matches} of ${figure(2 * FULL_SIZE)}`,
          baseline: "The same on the Volumes page",
          unit: "ms",
          measured: await medianTime(ROUNDS, () => search.find.query({ text })),
          reference: await medianTime(ROUNDS, () => storage.volumes.list.query({ search: text })),
        });
      }
      return results;
    }),
  );
