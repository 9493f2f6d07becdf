/** How long hosts wait after a link fails, on an idle server and on a busy one. */
import { setTimeout as pause } from "node:timers/promises";
import { SYSTEMS, withArrays, writePause } from "./arrays";
import { figure, FULL_SIZE, median, rounds, type Benchmark } from "./benchmark";
import { withConsoles } from "./consoles";
import { withSite, type Site } from "./site";

const ROUNDS = 3;
const CONSOLES = 20;
/** Each round's fault comes this much later, and so in another part of a poll and of an import. */
const STAGGER_MS = 900;
const [MIRRORED, IMPORTED] = ["mirrored", "imported"];

/** Cuts one LSS's link, and gives the time from the array's noticing it to the last thaw. */
async function fault({ arrays }: Site, round: number) {
  await pause(round * STAGGER_MS);
  const since = Date.now();
  await arrays.control.cutLink({ systems: [...SYSTEMS], lss: "00" });
  return writePause(arrays, since);
}

/** Imports again and again, for as long as `work` takes. */
async function whileImporting<Result>(site: Site, work: () => Promise<Result>) {
  const ending = new AbortController();
  async function importing() {
    while (!ending.signal.aborted) {
      await site.define(IMPORTED);
      await site.api.sessions.remove.mutate({ name: IMPORTED });
    }
  }
  return (await Promise.all([work().finally(() => ending.abort()), importing()]))[0];
}

async function onRunningMirror(site: Site, measure: () => Promise<number>) {
  await site.start(MIRRORED);
  const milliseconds = await measure();
  await site.reach(MIRRORED, "Suspended");
  await site.arrays.control.heal({});
  return milliseconds;
}

export const faultBenchmark: Benchmark = () =>
  withArrays(FULL_SIZE, (arrays) =>
    withSite(arrays, async (site) => {
      await site.addSystems();
      await site.define(MIRRORED);
      const times = await rounds(ROUNDS, async (round) => ({
        idle: await onRunningMirror(site, () => fault(site, round)),
        busy: await onRunningMirror(site, () =>
          withConsoles(site, MIRRORED, CONSOLES, () =>
            whileImporting(site, () => fault(site, round)),
          ),
        ),
      }));
      return [
        {
          what: `Fault to last thaw, during a ${figure(FULL_SIZE)}-row import and with ${CONSOLES} consoles`,
          baseline: "On an idle server",
          unit: "ms",
          measured: median(times.map(({ busy }) => busy)),
          reference: median(times.map(({ idle }) => idle)),
          limit: 2,
        },
      ];
    }),
  );
