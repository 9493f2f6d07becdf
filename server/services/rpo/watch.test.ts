import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { RpoWatch } from "./watch";

const MASTER = { master: "DS8000:2107.AAA11:LSS:10", number: 1, tuning: { intervalSeconds: 0 } };

let watch, groups, listener, metrics, report, added;

const session = {
  id: "id",
  name: "gm",
  get survey() {
    return { legs: [{ groups }] };
  },
  situation: () => ({ members: { batches: () => [] } }),
};

beforeEach(async () => {
  vi.useFakeTimers();
  groups = { leg: {}, master: MASTER, journals: { heard: true } };
  [metrics, report] = [vi.fn(async () => ({ formed: 0, failed: 0 })), vi.fn()];
  const engine = {
    sessions: { all: () => [session] },
    observer: { onView: (given) => (listener = given) },
    arrays: { driver: () => ({ groups: { metrics } }) },
    report,
  };
  // Every write hangs, which nothing here may wait for.
  const hang = () => new Promise(() => undefined);
  const db = {
    event: { findMany: async () => [] },
    historyInterval: { findFirst: hang },
    $executeRaw: hang,
  };
  watch = new RpoWatch({ db, engine, log: console });
  added = vi.spyOn(watch.history, "add");
  await watch.start();
});
afterEach(() => void vi.useRealTimers());

const see = (exposureSeconds) =>
  listener(session, {
    globalMirror: { rolePair: "H1-J2", exposureSeconds, warningSeconds: 10, severeSeconds: null },
  });
const recorded = (name) => added.mock.calls.map((call) => call[3][name]).filter(Boolean);

test("a peak between two samples is kept", async () => {
  [9, 1].forEach(see);
  await vi.advanceTimersByTimeAsync(4000);
  expect(recorded("exposure")).toEqual([
    [1, 1, 9],
    [1, 1, 1],
  ]);
});

test("with neither end heard, as after a restart, there is no sample and no alert", async () => {
  groups = { leg: {}, master: undefined, journals: { heard: false } };
  see(5000);
  await vi.advanceTimersByTimeAsync(4000);
  expect([recorded("exposure"), report.mock.calls]).toEqual([[], []]);

  groups.journals.heard = true;
  see(5000);
  expect(report).toHaveBeenCalledOnce();
});

test("groups are counted between two answers of the same master", async () => {
  see(1);
  for (const [formed, failed] of [
    [100, 5],
    [112, 7],
    [3, 0],
    [18, 0],
  ]) {
    metrics.mockResolvedValueOnce({ formed, failed });
    await vi.advanceTimersByTimeAsync(30_000);
  }
  const sums = (name) => recorded(name).map(([, sum]) => sum);
  expect([sums("formed"), sums("failed")]).toEqual([
    [12, 15],
    [2, 0],
  ]);
  expect(recorded("exposure")).toHaveLength(60);
});

test("callers at the same time share one question to the array", async () => {
  await Promise.all([watch.metrics(MASTER), watch.metrics(MASTER)]);
  expect(metrics).toHaveBeenCalledOnce();
});
