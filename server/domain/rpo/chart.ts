import { DAY, HOUR, MINUTE, SECOND } from "@/server/domain/durations";
import { ALL_LSSS, meanOf, merged, startOf } from "./history";
import type { Gauge, Interval } from "./history";

/** How far back a chart looks, the time that one point stands for, and the tier it is made from. */
export const RANGES = {
  "15m": { label: "Last 15 minutes", spanMs: 15 * MINUTE, stepMs: 10 * SECOND, tier: "recent" },
  "1h": { label: "Last hour", spanMs: HOUR, stepMs: 10 * SECOND, tier: "recent" },
  "6h": { label: "Last 6 hours", spanMs: 6 * HOUR, stepMs: MINUTE, tier: "full" },
  "24h": { label: "Last 24 hours", spanMs: DAY, stepMs: 5 * MINUTE, tier: "full" },
  "7d": { label: "Last 7 days", spanMs: 7 * DAY, stepMs: HOUR, tier: "hourly" },
  "31d": { label: "Last 31 days", spanMs: 31 * DAY, stepMs: 2 * HOUR, tier: "hourly" },
} as const;

export type Range = keyof typeof RANGES;
export const RANGE_NAMES = Object.keys(RANGES) as [Range, ...Range[]];

/** Both values are null where nothing was measured. */
export interface Point {
  at: number;
  mean: number | null;
  peak: number | null;
}

export interface Series {
  stepMs: number;
  points: Point[];
}

/** Thins one gauge of many intervals to a point for each step from `from` to `to`. */
export class Thinning {
  readonly #steps = new Map<number, Gauge>();

  constructor(
    private readonly name: string,
    private readonly stepMs: number,
  ) {}

  add({ at, gauges }: Interval): void {
    const step = startOf(at, this.stepMs);
    const gauge = Object.hasOwn(gauges, this.name) && gauges[this.name];
    if (gauge) this.#steps.set(step, merged(this.#steps.get(step), gauge));
  }

  series(from: number, to: number): Series {
    const points: Point[] = [];
    for (let at = startOf(from, this.stepMs); at <= to; at += this.stepMs) {
      const gauge = this.#steps.get(at);
      points.push({ at, mean: gauge ? meanOf(gauge) : null, peak: gauge?.[2] ?? null });
    }
    return { stepMs: this.stepMs, points };
  }
}

export interface LssLoad {
  lss: string;
  mean: number;
  peak: number;
  /** The start of the last interval that reached the peak. */
  peakAt: number;
}

/** Ranks LSSs by their out-of-sync tracks over many intervals, given oldest first. */
export class LssRanking {
  readonly #loads = new Map<string, { gauge: Gauge; peakAt: number }>();

  add({ at, gauges }: Interval): void {
    for (const [lss, gauge] of Object.entries(gauges)) {
      if (lss === ALL_LSSS) continue;
      const known = this.#loads.get(lss);
      const peakAt = known && known.gauge[2] > gauge[2] ? known.peakAt : at;
      this.#loads.set(lss, { gauge: merged(known?.gauge, gauge), peakAt });
    }
  }

  busiestFirst(): LssLoad[] {
    return [...this.#loads]
      .map(([lss, { gauge, peakAt }]) => ({ lss, mean: meanOf(gauge), peak: gauge[2], peakAt }))
      .sort((one, other) => other.peak - one.peak || other.mean - one.mean);
  }
}
