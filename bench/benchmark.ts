/** A cost, beside a baseline from the same run, so that its limit holds on any machine. */
export interface Comparison {
  what: string;
  baseline: string;
  unit: string;
  measured: number;
  reference: number;
  /** The most that `measured / reference` may be. */
  limit: number;
}

export type Benchmark = () => Promise<Comparison[]>;

export async function timed<Result>(work: () => Promise<Result>) {
  // So that neither side pays for the other's garbage.
  globalThis.gc?.();
  const start = performance.now();
  const result = await work();
  return { result, milliseconds: performance.now() - start };
}

export const median = (values: number[]) =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
