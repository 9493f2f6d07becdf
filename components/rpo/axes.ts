import { formatNumber, formatTime } from "@/components/ui/format";
import { DAY, HOUR, MINUTE } from "@/server/domain/durations";

export interface Unit {
  /** In a sentence, a tooltip or a table. */
  exact: (value: number) => string;
  /** On an axis, where there is little room. */
  brief: (value: number) => string;
}

const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumFractionDigits: 2 });
const rounded = (value: number) => formatNumber(Number(value.toFixed(1)));

export const SECONDS: Unit = {
  exact: (value) => `${rounded(value)} s`,
  brief: (value) => `${COMPACT.format(value)} s`,
};

export const TRACKS: Unit = { exact: rounded, brief: (value) => COMPACT.format(value) };

const TICK_STEPS = [2 * MINUTE, 10 * MINUTE, HOUR, 4 * HOUR, DAY, 4 * DAY];
const MOST_TICKS = 9;

/** Ticks on round local times, and how to label them. */
export function timeAxis(from: number, to: number) {
  const step = TICK_STEPS.find((one) => (to - from) / one < MOST_TICKS) ?? to - from;
  const offset = new Date(to).getTimezoneOffset() * MINUTE;
  const ticks = [];
  for (let at = Math.ceil((from - offset) / step) * step + offset; at <= to; at += step) {
    ticks.push(at);
  }
  // Noon keeps a day's label right on the other side of a change to summer time.
  const label = (at: number) =>
    step < DAY ? formatTime(at).slice(11, 16) : formatTime(at + DAY / 2).slice(5, 10);
  return { ticks, label };
}
