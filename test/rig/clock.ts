import { setImmediate as nextTurn } from "node:timers/promises";
import { install } from "@sinonjs/fake-timers";

export const START = Date.UTC(2030, 0, 1);

/** A global fake clock that jumps from one timer to the next, as fast as the work allows. */
export function fakeClock(now = START) {
  const toFake = ["setTimeout", "clearTimeout", "setInterval", "clearInterval", "Date"] as const;
  const clock = install({ now, toFake: [...toFake] });

  async function until(isDone: () => unknown, seconds: number) {
    const limit = Date.now() + seconds * 1000;
    await nextTurn();
    while (!isDone()) {
      if (Date.now() >= limit) return false;
      clock.next();
      await nextTurn();
    }
    return true;
  }

  return {
    until,
    async pass(seconds: number) {
      let isOver = false;
      setTimeout(() => (isOver = true), seconds * 1000);
      await until(() => isOver, Infinity);
    },
    /** Lets time run until `work` has ended, and gives its result. */
    async finish<Result>(work: Promise<Result>): Promise<Result> {
      let hasEnded = false;
      const end = () => (hasEnded = true);
      work.then(end, end);
      if (!(await until(() => hasEnded, 900))) throw new Error("It never ended.");
      return work;
    },
    /** As work that holds the event loop for that long. */
    stall: (ms: number) => clock.setSystemTime(Date.now() + ms),
    uninstall: () => clock.uninstall(),
  };
}
