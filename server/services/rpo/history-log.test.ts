import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { DAY, HOUR, MINUTE, SECOND } from "@/server/domain/durations";
import { RANGE_NAMES } from "@/server/domain/rpo/chart";
import { dayText } from "@/server/domain/rpo/export";
import { sampleOf, TIERS } from "@/server/domain/rpo/history";
import { sessionType } from "@/server/domain/session-types/catalog";
import { openDatabase } from "@/server/store/database";
import { migrate } from "@/server/store/migrate";
import { HistoryLog } from "./history-log";
import { chartHistory, exportHistory } from "./reports";

const START = Date.parse("2028-01-01T00:00:00Z");
const SESSION = {
  id: "3f2c1c0e-5b7a-4c56-9d0e-7a1b2c3d4e5f",
  name: "gm",
  type: sessionType("gmsd"),
  options: {},
  view: () => ({ globalMirror: null }),
};
const lss = (number) =>
  `DS8000:2107.AAA11:LSS:${number.toString(16).toUpperCase().padStart(2, "0")}`;

let folder, db, log, history;

beforeEach(async () => {
  vi.useFakeTimers({ toFake: ["Date"], now: START });
  folder = mkdtempSync(join(tmpdir(), "lockstep-history-"));
  migrate(join(folder, "db"));
  db = openDatabase(join(folder, "db"));
  await db.session.create({ data: { id: SESSION.id, name: "gm", type: "gmsd" } });
  log = { error: vi.fn() };
  history = new HistoryLog({ db, log });
});
afterEach(async () => {
  vi.useRealTimers();
  await db.$disconnect();
  rmSync(folder, { recursive: true });
});

const context = () => ({ db, rpo: { history }, engine: { sessions: { named: () => SESSION } } });
const chart = (range, more) => chartHistory(context(), { session: "gm", range, ...more });
const record = (measure, gauges, at) => history.add(SESSION.id, "H1-J2", measure, gauges, at);
const exposure = (seconds, at) => record("rpo", { exposure: sampleOf(seconds) }, at);
const measured = ({ points }) => points.filter(({ peak }) => peak !== null);

async function exported(measure, start, end) {
  const input = {
    session: "gm",
    rolePair: "h1-j2",
    measure,
    start: dayText(start),
    end: dayText(end),
  };
  return (await exportHistory(context(), input)).file.toString().trimEnd().split("\n");
}

test("one spike shows at every range, and a time with no data is a gap", async () => {
  for (let second = 0; second < 600; second += 2)
    exposure(second === 100 ? 900 : 0, START + second * SECOND);
  vi.setSystemTime(START + 14 * MINUTE);
  for (const range of RANGE_NAMES) {
    const { exposure: series } = await chart(range);
    expect(Math.max(...measured(series).map(({ peak }) => peak)), range).toBe(900);
    expect(series.points[0], range).toMatchObject({ mean: null, peak: null });
    expect(series.points.length, range).toBeLessThan(400);
  }
  expect(measured((await chart("31d")).exposure)).toEqual([{ at: START, mean: 3, peak: 900 }]);
  expect(measured((await chart("15m")).exposure)).toHaveLength(60);
});

test("an interval that a restart divides keeps both parts", async () => {
  exposure(8, START);
  await history.flush();
  history = new HistoryLog({ db, log });
  exposure(2, START + SECOND);
  record("rpo", { formed: sampleOf(14), failed: sampleOf(0) }, START);
  exposure(1, START + DAY);
  expect(await exported("rpo", START, START)).toEqual([
    "Time,Interval (s),Average RPO (s),Peak RPO (s),Successful CGs,Failed CGs",
    "2028-01-01T00:00:00Z,60,5,8,14,0",
  ]);
});

test("the busiest LSSs are those with the highest peaks, and each can be charted", async () => {
  for (let number = 0; number < 12; number++)
    record("tracks", { [lss(number)]: sampleOf(number) }, START);
  record("tracks", { [lss(2)]: sampleOf(50), total: sampleOf(99) }, START + MINUTE);
  vi.setSystemTime(START + 2 * MINUTE);
  const { busiest, tracks } = await chart("15m", { lss: lss(2) });
  expect(busiest.total).toBe(12);
  expect(busiest.rows).toHaveLength(10);
  expect(busiest.rows.slice(0, 2)).toEqual([
    { lss: lss(2), mean: 26, peak: 50, peakAt: START + MINUTE },
    { lss: lss(11), mean: 11, peak: 11, peakAt: START },
  ]);
  expect(measured(tracks).map(({ peak }) => peak)).toEqual([2, 50]);
});

test("history goes with its session, even what was still to be written", async () => {
  exposure(1, START);
  await history.flush();
  exposure(1, START + HOUR);
  await db.session.deleteMany();
  await history.flush();
  expect(await db.historyInterval.count()).toBe(0);
  expect(log.error).not.toHaveBeenCalled();
});

test("a write that fails is logged, and the next one works", async () => {
  await db.$executeRaw`ALTER TABLE HistoryInterval RENAME TO Away`;
  exposure(1, START);
  await history.flush();
  await db.$executeRaw`ALTER TABLE Away RENAME TO HistoryInterval`;
  exposure(2, START);
  expect(measured((await chart("15m")).exposure)).toEqual([{ at: START, mean: 2, peak: 2 }]);
  expect(log.error).toHaveBeenCalledOnce();
});

test("255 LSSs stay within the manual's bound, however long they run", async () => {
  // Each LSS as far behind as 256 volumes of 1 TiB can be, in a whole interval of samples.
  const gauge = [150, 150 * 2 ** 32, 2 ** 32];
  const tracks = Object.fromEntries([
    ["total", gauge],
    ...Array.from({ length: 255 }, (_, n) => [lss(n), gauge]),
  ]);
  const rpo = { exposure: [30, 300_000, 10_000], formed: [2, 60, 30], failed: [2, 60, 30] };
  const end = START + 32 * DAY;
  for (let at = START; at <= end; at += at < end - 2 * HOUR ? MINUTE : 10 * SECOND) {
    record("rpo", rpo, at);
    const due = at >= end - 2 * HOUR || (at >= end - 8 * DAY && at % (5 * MINUTE) === 0);
    if (due) record("tracks", tracks, at);
    if (at % (DAY / 4) !== 0) continue;
    vi.setSystemTime(at);
    await history.flush();
    await history.prune(at);
  }

  const tiers = Object.values(TIERS).flatMap(Object.values);
  const most = tiers.reduce((sum, { keptMs, intervalMs }) => sum + keptMs / intervalMs + 1, 0);
  expect([await db.historyInterval.count(), most]).toEqual([48_294, 48_294]);
  const [{ bytes }] = await db.$queryRaw`
    SELECT (page_count - freelist_count) * page_size AS bytes
    FROM pragma_page_count, pragma_freelist_count, pragma_page_size`;
  expect(Number(bytes)).toBeLessThan(60e6);

  expect(await exported("rpo", end - 31 * DAY, end)).toHaveLength(1 + 44_641);
  const lines = await exported("tracks", end - 7 * DAY, end);
  expect([lines.length, lines[1].split(",").length]).toEqual([1 + 2017, 2 + 2 * 256]);

  await history.prune(end + 31 * DAY + HOUR);
  expect(await db.historyInterval.count()).toBe(0);
  expect(log.error).not.toHaveBeenCalled();
});
