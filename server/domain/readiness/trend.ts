/** Tells data exposure that is climbing from the rise and fall of each consistency group. */

const SHORTEST_STEP_MS = 5_000;
/** How many steps make a stretch: for a stall, a busy spell and a slow drift. */
const STRETCHES = [1, 12, 120];
const KEPT_STEPS = 3 * Math.max(...STRETCHES);
/** As shares of the threshold. */
const [LEAST_LEVEL, LEAST_GAIN] = [1 / 2, 1 / 5];

export interface Rise {
  fromSeconds: number;
  toSeconds: number;
  overMs: number;
  limitSeconds: number;
}

/** The peak exposure in each step. A step is long enough to take in one whole group. */
export class Trend {
  #peaks: number[] = [];
  #stepMs = 0;
  #step = { endsAt: 0, peak: 0 };

  /** A null exposure, or another interval, starts it afresh. */
  see(exposureSeconds: number | null, groupIntervalMs: number, now: number): void {
    const stepMs = exposureSeconds === null ? 0 : Math.max(SHORTEST_STEP_MS, groupIntervalMs);
    if (stepMs !== this.#stepMs) {
      [this.#peaks, this.#stepMs, this.#step] = [[], stepMs, { endsAt: now + stepMs, peak: 0 }];
    }
    if (exposureSeconds === null) return;
    if (now >= this.#step.endsAt) {
      this.#peaks = [...this.#peaks, this.#step.peak].slice(-KEPT_STEPS);
      this.#step = { endsAt: now + stepMs, peak: 0 };
    }
    this.#step.peak = Math.max(this.#step.peak, exposureSeconds);
  }

  /** Three stretches in a row that each peak higher, by enough to matter beside `limitSeconds`. */
  riseToward(limitSeconds: number): Rise | null {
    const peaks = this.#peaks;
    if ((peaks.at(-1) ?? 0) < limitSeconds * LEAST_LEVEL) return null;
    for (const steps of STRETCHES.filter((one) => 3 * one <= peaks.length)) {
      const peakOf = (back: number) =>
        Math.max(...peaks.slice(peaks.length - back * steps).slice(0, steps));
      const [fromSeconds, between, toSeconds] = [peakOf(3), peakOf(2), peakOf(1)];
      const isSteady = fromSeconds < between && between < toSeconds;
      if (!isSteady || toSeconds - fromSeconds < limitSeconds * LEAST_GAIN) continue;
      return { fromSeconds, toSeconds, overMs: 2 * steps * this.#stepMs, limitSeconds };
    }
    return null;
  }
}
