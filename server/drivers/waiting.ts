/** Waiting, on the global timers only, so that tests can run the engine on a fake clock. */

/** Runs tasks one after another, in the order they were given. */
export class Queue {
  #last: Promise<unknown> = Promise.resolve();

  run<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.#last.then(task);
    this.#last = result.catch(() => undefined);
    return result;
  }

  /** Resolves once every task given so far has ended. */
  drained(): Promise<void> {
    return this.run(() => Promise.resolve());
  }
}

const STALL_MS = 250;

/**
 * Calls `onExpiry` after `ms`, unless the returned function is called first. A timer that fires
 * late means that this process was the slow one, so the answer gets a moment to be read.
 */
export function deadline(ms: number, onExpiry: () => void): () => void {
  const due = Date.now() + ms;
  let timer = setTimeout(() => {
    if (Date.now() - due < STALL_MS) onExpiry();
    else timer = setTimeout(onExpiry, Math.min(Date.now() - due, ms));
  }, ms);
  return () => clearTimeout(timer);
}

/** How long what can do without the database waits for it. */
export const STORE_PATIENCE_MS = 3_000;

export const LATE = Symbol("late");

/** The result of `work`, or LATE if it takes longer than `ms`. The work itself goes on. */
export function within<Result>(ms: number, work: Promise<Result>): Promise<Result | typeof LATE> {
  return new Promise((resolve, reject) => {
    const cancel = deadline(ms, () => resolve(LATE));
    work.then(resolve, reject).finally(cancel);
  });
}

/** Resolves after `ms`, or as soon as `signal` aborts. */
export function pause(ms: number, signal: AbortSignal): Promise<void> {
  if (signal.aborted) return Promise.resolve();
  return new Promise((resolve) => {
    const done = () => {
      clearTimeout(timer);
      signal.removeEventListener("abort", done);
      resolve();
    };
    const timer = setTimeout(done, ms);
    signal.addEventListener("abort", done);
  });
}

/** Runs tasks one after another when they have a key in common, and side by side otherwise. */
export class Turns {
  readonly #last = new Map<string, Promise<unknown>>();

  run<Result>(keys: string[], task: () => Promise<Result>): Promise<Result> {
    const result = Promise.allSettled(keys.flatMap((key) => this.#last.get(key) ?? [])).then(task);
    for (const key of keys) this.#last.set(key, result);
    return result;
  }
}
