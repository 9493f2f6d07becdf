import { setTimeout as pause } from "node:timers/promises";

/** A cost, beside a baseline from the same run, so that its limit holds on any machine. */
export interface Comparison {
  what: string;
  baseline: string;
  unit: string;
  measured: number;
  reference: number;
  /** The most that `measured / reference` may be. Without one, the figure only informs. */
  limit?: number;
}

/** A cost that is the same on any machine, such as memory. */
export interface Amount {
  what: string;
  unit: string;
  measured: number;
  /** The most that `measured` may be. */
  limit: number;
}

export type Benchmark = () => Promise<(Comparison | Amount)[]>;

/** A full DS8000: 255 LSSs of 256 volumes. A smaller number gives a quick run, for tuning. */
export const FULL_SIZE = Number(process.env.LOCKSTEP_BENCH_PAIRS ?? 65_280);

export const figure = (value: number) => Math.round(value).toLocaleString("en-US");

export async function timed<Result>(work: () => Promise<Result>) {
  // So that neither side pays for the other's garbage.
  globalThis.gc?.();
  const start = performance.now();
  const result = await work();
  return { result, milliseconds: performance.now() - start };
}

export const median = (values: number[]) =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;

/** The results of `count` rounds, one after another. */
export async function rounds<Result>(count: number, round: (index: number) => Promise<Result>) {
  const results: Result[] = [];
  for (let index = 0; index < count; index++) results.push(await round(index));
  return results;
}

export const medianTime = async (count: number, work: () => Promise<unknown>) =>
  median(await rounds(count, async () => (await timed(work)).milliseconds));

const PATIENCE_MS = 300_000;

export async function until(what: string, holds: () => Promise<boolean>): Promise<void> {
  const limit = Date.now() + PATIENCE_MS;
  while (!(await holds())) {
    if (Date.now() > limit) throw new Error(`Gave up waiting until ${what}.`);
    await pause(200);
  }
}
