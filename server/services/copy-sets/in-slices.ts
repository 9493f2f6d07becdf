import { setImmediate as nextTurn } from "node:timers/promises";
import type { Work } from "@/server/domain/work";

const SLICE_MS = 10;

/** Runs `work`, letting the event loop turn between short slices of it. */
export async function inSlices<Result>(work: Work<Result>): Promise<Result> {
  for (;;) {
    await nextTurn();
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
    await nextTurn();
    deadline = performance.now() + SLICE_MS;
  };
}
