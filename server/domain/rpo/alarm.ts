/** When data exposure is worth an event. It rises and falls with each group, so it often hovers. */
import { HOUR, MINUTE, SECOND } from "@/server/domain/durations";
import type { GlobalMirrorView } from "@/server/domain/views";

export const THRESHOLDS = ["warning", "severe"] as const;
export type Threshold = (typeof THRESHOLDS)[number];

type Exposure = Omit<GlobalMirrorView, "rolePair">;

export const limitOf = (view: Omit<Exposure, "exposureSeconds">, threshold: Threshold) =>
  view[`${threshold}Seconds`];

/** The thresholds that the exposure is past now, mildest first. */
export const thresholdsPassed = (view: Exposure): Threshold[] =>
  THRESHOLDS.filter((one) => (view.exposureSeconds ?? 0) > (limitOf(view, one) ?? Infinity));

const CALM_MS = 30 * SECOND;
/** An alarm that comes back this soon after it ended needs a longer calm to end again. */
const RELAPSE_MS = HOUR;
const CALM_AFTER_RELAPSE_MS = 15 * MINUTE;

/** One episode of high exposure at a time: each threshold is raised once, and then it ends once. */
export class Alarm {
  readonly #raised: Set<Threshold>;
  #calmSince: number | null = null;
  #calmMs = CALM_MS;
  #endedAt = -Infinity;

  constructor(raised: Iterable<Threshold> = []) {
    this.#raised = new Set(raised);
  }

  /** What to announce. The calm must outlast `groupIntervalMs`, to take in a whole rise. */
  see(view: Exposure, groupIntervalMs: number, now: number): (Threshold | "under")[] {
    const passed = thresholdsPassed(view);
    if (view.exposureSeconds === null || passed.length > 0) {
      this.#calmSince = null;
      return this.#raise(passed, now);
    }
    this.#calmSince ??= now;
    if (now - this.#calmSince < this.#calmMs + groupIntervalMs || !this.end()) return [];
    this.#endedAt = now;
    return ["under"];
  }

  /** Answers whether there was anything to end. */
  end(): boolean {
    const wasRaised = this.#raised.size > 0;
    this.#raised.clear();
    return wasRaised;
  }

  #raise(passed: Threshold[], now: number) {
    if (this.#raised.size === 0) {
      this.#calmMs = now - this.#endedAt < RELAPSE_MS ? CALM_AFTER_RELAPSE_MS : CALM_MS;
    }
    const fresh = passed.filter((threshold) => !this.#raised.has(threshold));
    for (const threshold of fresh) this.#raised.add(threshold);
    return fresh;
  }
}
