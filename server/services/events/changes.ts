import { setTimeout as sleep } from "node:timers/promises";
import { Quota } from "@/server/domain/quota";

export const TOPICS = [
  "sessions",
  "storage",
  "hosts",
  "events",
  "alerts",
  "access",
  "settings",
  "certificates",
  "approvals",
  "servers",
  "runbooks",
] as const;
export type Topic = (typeof TOPICS)[number];

/** The least time between two batches for one listener. */
const COALESCE_MS = 250;

export const SUBSCRIPTIONS = { each: 100, inAll: 1_000 };

/** Tells open pages what kind of thing has changed, so that they fetch it again. */
export class Changes {
  /** By sign-in or token. */
  readonly subscriptions = new Quota(SUBSCRIPTIONS.each, SUBSCRIPTIONS.inAll);
  readonly #listeners = new Set<(topic: Topic) => void>();
  readonly #counts = new Map<Topic, number>();

  /** How often it has been published. */
  count(topic: Topic): number {
    return this.#counts.get(topic) ?? 0;
  }

  publish(topic: Topic): void {
    this.#counts.set(topic, this.count(topic) + 1);
    for (const listener of this.#listeners) listener(topic);
  }

  /**
   * Batches of topics until `signal` aborts. The first names every topic, since the listener may
   * have missed anything. An empty one follows each `quietMs` in which nothing changed.
   */
  async *batches(signal: AbortSignal | undefined, quietMs: number): AsyncGenerator<Topic[]> {
    const pending = new Set(TOPICS);
    let wake: (() => void) | undefined;
    const onAbort = () => wake?.();
    const listener = (topic: Topic) => {
      pending.add(topic);
      wake?.();
    };
    this.#listeners.add(listener);
    signal?.addEventListener("abort", onAbort);
    try {
      while (!signal?.aborted) {
        const topics = [...pending];
        pending.clear();
        yield topics;
        await sleep(COALESCE_MS);
        if (pending.size > 0 || signal?.aborted) continue;
        await new Promise<void>((resolve) => {
          const timer = setTimeout(resolve, quietMs);
          wake = () => {
            clearTimeout(timer);
            resolve();
          };
        });
      }
    } finally {
      this.#listeners.delete(listener);
      signal?.removeEventListener("abort", onAbort);
    }
  }
}
