/**
 * A long computation that yields wherever it may be paused. The server runs it in slices, since a
 * freeze shares its event loop.
 */
export type Work<Result> = Generator<undefined, Result, undefined>;

/** Runs `work` to its end without a pause. */
export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
