/** Suspend and Recover of a full array, beside a script that does the same through dscli. */
import { withArrays, writePause, type Arrays } from "./arrays";
import { withBareScript, type BareScript } from "./bare-script";
import { figure, FULL_SIZE, median, rounds, timed, type Benchmark } from "./benchmark";
import { withSite, type Site } from "./site";

const ROUNDS = 5;
const SESSION = "bench";

/** Each of its two jobs lists both ends before it acts, and again to see what became of it. */
async function bareRound(arrays: Arrays, script: BareScript) {
  const since = Date.now();
  let changesMs = 0;
  const change = async (work: () => Promise<void>) => {
    const start = performance.now();
    await work();
    changesMs += performance.now() - start;
  };
  const { milliseconds: totalMs } = await timed(async () => {
    await script.expect("Full Duplex", "Target Full Duplex");
    await change(() => script.suspend());
    await script.expect("Suspended", "Target Full Duplex");

    await script.expect("Suspended", "Target Full Duplex");
    await change(script.recover);
    await script.expect("Suspended", "Suspended");
  });
  const pauseMs = await writePause(arrays, since);
  await script.start("failbackpprc");
  return { totalMs, changesMs, pauseMs };
}

async function lockstepRound(site: Site) {
  await site.start(SESSION);
  const since = Date.now();
  const { milliseconds: totalMs } = await timed(async () => {
    await site.command(SESSION, "suspend");
    await site.command(SESSION, "recover");
  });
  await site.reach(SESSION, "Target Available");
  return { totalMs, pauseMs: await writePause(site.arrays, since) };
}

export const failoverBenchmark: Benchmark = () =>
  withArrays(FULL_SIZE, async (arrays) => {
    // The script goes first and alone, since a server's polls would slow it.
    const bare = await withBareScript(arrays, async (script) => {
      await script.start("mkpprc");
      return rounds(ROUNDS, () => bareRound(arrays, script));
    });
    const ours = await withSite(arrays, async (site) => {
      await site.addSystems();
      await site.define(SESSION);
      return rounds(ROUNDS, () => lockstepRound(site));
    });

    const whole = { unit: "ms", measured: median(ours.map(({ totalMs }) => totalMs)) };
    return [
      {
        what: `Write pause of a freeze over ${arrays.volumes.length} LSS pairs`,
        baseline: "A bare script's",
        unit: "ms",
        measured: median(ours.map(({ pauseMs }) => pauseMs)),
        reference: median(bare.map(({ pauseMs }) => pauseMs)),
        limit: 1.25,
      },
      {
        ...whole,
        what: `Suspend plus Recover of ${figure(FULL_SIZE)} pairs`,
        baseline: "A bare script",
        reference: median(bare.map(({ totalMs }) => totalMs)),
        limit: 1.5,
      },
      {
        ...whole,
        what: "The same",
        baseline: "Only that script's changes, with no look at the pairs",
        reference: median(bare.map(({ changesMs }) => changesMs)),
      },
    ];
  });
