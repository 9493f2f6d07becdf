import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { EventLog } from "@/server/services/events/event-log";
import { startTestServer } from "./support/server";

let server;
beforeAll(async () => (server = await startTestServer()));
afterAll(() => server.stop());

const list = (input) => server.admin.events.list.query(input);
const texts = async (input) => (await list(input)).rows.map(({ text }) => text);

test("events are filtered and paged, newest first", async () => {
  const start = Date.UTC(2020, 0, 1);
  const events = [
    { message: { id: "IWNL0001I", text: "50% done" }, user: "Night_Shift", sessionName: "gone" },
    { message: { id: "IWNL0002W", text: "slow" }, user: "NightXShift", sessionName: "gone" },
    { message: { id: "IWNL0003E", text: "broken" }, address: "192.0.2.7" },
  ];
  for (const [minute, event] of events.entries()) {
    vi.setSystemTime(start + minute * 60_000);
    await server.services.events.record(event);
  }
  vi.useRealTimers();

  const to = start + 120_000;
  expect(await texts({ to })).toEqual(["broken", "slow", "50% done"]);
  expect(await texts({ from: start + 60_000, to, descending: false })).toEqual(["slow", "broken"]);
  expect(await texts({ severities: ["warning", "error"], to })).toEqual(["broken", "slow"]);
  expect(await texts({ user: "night_shift" })).toEqual(["50% done"]);
  expect(await texts({ search: "%" })).toEqual(["50% done"]);
  expect(await texts({ search: "t_s" })).toEqual(["50% done"]);
  expect(await texts({ search: "192.0.2" })).toEqual(["broken"]);
  expect(await list({ session: "gone", offset: 1, limit: 1 })).toEqual({
    total: 2,
    rows: [
      {
        id: expect.any(Number),
        at: start,
        severity: "info",
        messageId: "IWNL0001I",
        text: "50% done",
        user: "Night_Shift",
        address: null,
        session: "gone",
      },
    ],
  });
});

test("the log is bounded in length of text and in number of events", async () => {
  const log = new EventLog(server.services, 20);
  for (let n = 0; n < 250; n++)
    void log.record({ message: { id: "IWNL0001I", text: `${n} `.repeat(3_000) } });
  await log.flushed();
  const { total, rows } = await list({ limit: 1 });
  expect(total).toBeGreaterThanOrEqual(20);
  expect(total).toBeLessThanOrEqual(120);
  expect(rows[0].text).toMatch(/^249 .*…$/);
  expect(rows[0].text).toHaveLength(4_000);
});

test("a flood of events lets the event loop turn, and one that cannot be stored costs no other", async () => {
  const log = new EventLog({ ...server.services, log: { error: () => undefined } });
  for (let n = 0; n < 120; n++) {
    void log.record({ message: { id: "IWNL0001I", text: `flood ${n}` }, at: n === 7 ? NaN : n });
  }
  const flushed = log.flushed();
  await new Promise((resolve) => setImmediate(resolve));
  expect(log.waiting.length).toBeGreaterThan(0);
  await flushed;
  expect((await list({ search: "flood" })).total).toBe(119);
});
