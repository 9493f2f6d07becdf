import type { Logger } from "pino";
import { remembered } from "@/server/domain/remembered";
import { mergeInto, oldestKept, startOf, TIERS } from "@/server/domain/rpo/history";
import type { Gauges, Measure } from "@/server/domain/rpo/history";
import { Queue } from "@/server/drivers/waiting";
import type { Database } from "@/server/store/database";
import { addToHistory, pruneHistory, readHistory } from "@/server/store/history";
import type { Addition, SeriesKey } from "@/server/store/history";

/** Gathers samples in memory and writes them in batches, so that taking one waits for nothing. */
export class HistoryLog {
  readonly #writes = new Queue();
  readonly #pending = new Map<string, Addition>();

  constructor(private readonly parts: { db: Database; log: Logger }) {}

  add(sessionId: string, rolePair: string, measure: Measure, gauges: Gauges, now: number): void {
    if (Object.keys(gauges).length === 0) return;
    for (const tier of Object.values(TIERS[measure])) {
      const at = startOf(now, tier.intervalMs);
      const key = [sessionId, rolePair, measure, tier.intervalMs, at].join();
      const blank = () => ({ sessionId, rolePair, tier, at, gauges: {} });
      mergeInto(remembered(this.#pending, key, blank).gauges, gauges);
    }
  }

  /** What cannot be written becomes a gap, rather than a backlog that grows without limit. */
  flush(): Promise<void> {
    return this.#write(() => {
      const additions = [...this.#pending.values()];
      this.#pending.clear();
      return addToHistory(this.parts.db, additions);
    });
  }

  prune(now: number): Promise<void> {
    return this.#write(() => pruneHistory(this.parts.db, now));
  }

  /** The intervals that have been flushed and are still kept, oldest first. */
  read(key: SeriesKey, { from, to }: { from: number; to: number }) {
    return readHistory(this.parts.db, key, Math.max(from, oldestKept(key.tier, Date.now())), to);
  }

  #write(work: () => Promise<void>) {
    return this.#writes.run(work).catch((error: unknown) => {
      this.parts.log.error({ err: error }, "The RPO history could not be written.");
    });
  }
}
