import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import type { Work } from "@/server/domain/work";

const SLICE_MS = 10;
/** Anyone can send a trap, so a stream of them must only slow long work, and never stop it. */
const LONGEST_WAIT_MS = 100;

/** It belongs to the process, as the event loop does. */
const PRIORITIES = new Set<{ isPressed: boolean }>();

/** Long work stands back while `engine` is pressed. Gives what undoes that. */
export function giveWayTo(engine: { isPressed: boolean }): () => void {
  PRIORITIES.add(engine);
  return () => void PRIORITIES.delete(engine);
}

/**
 * Between two slices of long work. A full array's listing takes about 100 turns of the event loop
 * to arrive, so one slice in each would delay a freeze by a second. It is not for use inside a
 * transaction, for which the record of a freeze would have to wait.
 */
export async function giveWay(): Promise<void> {
  await nextTurn();
  for (let waited = 0; waited < LONGEST_WAIT_MS; waited += SLICE_MS) {
    if (![...PRIORITIES].some(({ isPressed }) => isPressed)) return;
    await sleep(SLICE_MS);
  }
}

/** Runs `work`, letting the event loop turn between short slices of it. */
export async function inSlices<Result>(work: Work<Result>): Promise<Result> {
  for (;;) {
    await giveWay();
    const deadline = performance.now() + SLICE_MS;
    do {
      const step = work.next();
      if (step.done) return step.value;
    } while (performance.now() < deadline);
  }
}

/** For a loop that awaits as it goes: what it gives lets the event loop turn after each slice. */
export function pacer(): () => Promise<void> {
  let deadline = performance.now() + SLICE_MS;
  return async () => {
    if (performance.now() < deadline) return;
    await giveWay();
    deadline = performance.now() + SLICE_MS;
  };
}
