/** What is kept of Global Mirror's past, at which resolutions, and for how long. */
import { DAY, HOUR, MINUTE, SECOND } from "@/server/domain/durations";

/** "rpo" has the gauges `exposure`, `formed` and `failed`; "tracks" has each LSS and `total`. */
export const MEASURES = ["rpo", "tracks"] as const;
export type Measure = (typeof MEASURES)[number];

export const DAYS_KEPT: Record<Measure, number> = { rpo: 31, tracks: 7 };

export const ALL_LSSS = "total";

export interface Tier {
  measure: Measure;
  intervalMs: number;
  keptMs: number;
}

const tiersOf = (measure: Measure, intervalMs: number) => {
  const keptMs = DAYS_KEPT[measure] * DAY;
  return {
    recent: { measure, intervalMs: 10 * SECOND, keptMs: HOUR },
    full: { measure, intervalMs, keptMs },
    // Spares a chart of weeks from reading every row.
    hourly: { measure, intervalMs: HOUR, keptMs },
  } satisfies Record<string, Tier>;
};

/** Every sample goes into each tier of its measure. */
export const TIERS = { rpo: tiersOf("rpo", MINUTE), tracks: tiersOf("tracks", 5 * MINUTE) };

export const startOf = (at: number, intervalMs: number) => at - (at % intervalMs);

/** The start of the first interval that a tier still keeps. */
export const oldestKept = ({ intervalMs, keptMs }: Tier, now: number) =>
  startOf(now - keptMs, intervalMs);

/** Any number of samples of one quantity. Merging two loses neither the mean nor the peak. */
export type Gauge = [samples: number, sum: number, peak: number];

/** A quantity that was not measured is absent, never zero. */
export type Gauges = Record<string, Gauge>;

export interface Interval {
  at: number;
  gauges: Gauges;
}

export const sampleOf = (value: number, peak = value): Gauge => [1, value, peak];

export const meanOf = ([samples, sum]: Gauge) => Math.round((sum / samples) * 100) / 100;

export const merged = (one: Gauge | undefined, other: Gauge): Gauge =>
  one ? [one[0] + other[0], one[1] + other[1], Math.max(one[2], other[2])] : other;

export function mergeInto(gauges: Gauges, more: Gauges): Gauges {
  for (const [name, gauge] of Object.entries(more)) gauges[name] = merged(gauges[name], gauge);
  return gauges;
}
