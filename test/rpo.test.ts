import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { DAY } from "@/server/domain/durations";
import { lssId, volumeId } from "@/server/domain/ids";
import { sessionMessages } from "@/server/domain/messages/sessions";
import { dayText } from "@/server/domain/rpo/export";
import { csmcliFor, idsIn } from "./support/csmcli";
import { twoArrays } from "./support/estate";
import { refusalOf, startTestServer } from "./support/server";
import { startSimulator } from "./support/simulator";

const [NORTH, SOUTH] = ["DS8000:BOX:2107.AAA11", "DS8000:BOX:2107.0BB21"];
const [BUSY, IDLE] = [lssId(NORTH, "10"), lssId(NORTH, "11")];
const ALERTS = {
  IWNL1009W: "warning",
  IWNR2750E: "severe",
  IWNL8001I: "under",
  IWNL8002I: "ended",
};
const MONITOR = { user: "watcher" };

let simulator, server, cli, api;

beforeAll(async () => {
  simulator = await startSimulator({
    copySeconds: 0.3,
    systems: twoArrays("1000-100F", "1100-110F"),
  });
  server = await startTestServer({ simulator });
  [cli, api] = [csmcliFor(server), server.admin];
  await server.addUser("watcher", "monitor");
  await api.sessions.create.mutate({ name: "metro", type: "mmsd" });
  await api.sessions.create.mutate({ name: "gm", type: "gmsd", options: { maxdrain: 2 } });
  const copySets = ["10", "11"].map((lss) => ({
    H1: volumeId(NORTH, `${lss}00`),
    H2: volumeId(SOUTH, `${lss}00`),
    J2: volumeId(SOUTH, `${lss}01`),
  }));
  await api.copySets.add.mutate({ session: "gm", copySets });
});
afterAll(async () => {
  await server?.stop();
  await simulator?.stop();
});

const session = () => api.sessions.get.query({ name: "gm" });
const status = async () => (await session()).status;
const history = () => api.rpo.history.query({ session: "gm", range: "15m" });
const highest = ({ points }) => Math.max(...points.map(({ peak }) => peak ?? 0));
const setOptions = (options) => api.sessions.update.mutate({ name: "gm", options });
const events = async () =>
  (await api.events.list.query({ session: "gm", limit: 500 })).rows.toReversed();
const alerts = async () => (await events()).flatMap(({ messageId }) => ALERTS[messageId] ?? []);

const day = (offset = 0) => dayText(Date.now() + offset * DAY);
const rpoFlags = (start, end) => `-rpohistory -rpo_start ${start} -rpo_end ${end}`;
const lssFlags = (start, end) => `-lssoos -lssoos_start ${start} -lssoos_end ${end}`;

async function exported(flags) {
  const out = await cli.ok(`exportgmdata ${flags} -rolepair h1-j2 gm`, MONITOR);
  const [, path] = /exported to (.*)/.exec(out);
  const [header, ...rows] = readFileSync(path, "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  const column = (name) => rows.map((row) => Number(row[header.indexOf(name)]));
  return { ids: idsIn(out), name: basename(path), rows, column };
}

async function details(flags) {
  const lines = (await cli.ok(`showgmdetails ${flags} gm`, MONITOR)).trimEnd().split("\n");
  const valueAt = lines[0].indexOf("0x");
  return Object.fromEntries(
    lines.map((line) => [line.slice(0, valueAt).trim(), line.slice(valueAt)]),
  );
}

test("what cannot be reported is refused with the reason", async () => {
  const exporting = (flags, what = "h1-j2 gm") => `exportgmdata ${flags} -rolepair ${what}`;
  const cases = [
    ["showgmdetails metro", 6, "IWNL8020E"],
    ["showgmdetails gm", 6, "IWNL8022E"],
    [exporting(rpoFlags(day(), day()), "h1-h2 metro"), 6, "IWNL8020E"],
    [exporting(rpoFlags(day(), day()), "h1-h2 gm"), 6, "Use H1-J2"],
    [exporting(rpoFlags(day(), day(-2))), 6, "IWNL8024E"],
    [exporting(lssFlags(day(-9), day())), 6, "more than 7 days apart"],
    [exporting(rpoFlags("2012-02-01", "2012-02-28")), 6, "IWNL8027E"],
    [exporting(rpoFlags("2026-02-30", day())), 2, "yyyy-mm-dd"],
    [exporting(`-rpohistory -rpo_start ${day()}`), 2, "-rpo_end"],
    [exporting(`${rpoFlags(day(), day())} -lssoos_end ${day()}`), 2, "-lssoos_end"],
    [exporting(""), 2, "-rpohistory or -lssoos"],
  ];
  for (const [line, code, words] of cases) {
    expect(await cli.run(line), line).toMatchObject({ code, err: expect.stringContaining(words) });
  }
  expect(await exported(rpoFlags(day(), day()))).toMatchObject({
    ids: ["IWNL8004W", "IWNR1262I"],
    rows: [],
  });
});

// The tests from here on are one story, since each part of it takes real time.
test("on a slow link the RPO grows past both thresholds", async () => {
  await simulator.control.write({ volumes: [volumeId(NORTH, "1000")] });
  await api.sessions.run.mutate({ name: "gm", action: "start_h1:h2" });
  await expect.poll(status).toBe("Normal");
  await setOptions({ dsRPOwarning: 8, dsRPOsevere: 600 });

  await simulator.control.bandwidth({ systems: [NORTH, SOUTH], mibPerSecond: 0.05 });
  await expect.poll(alerts).toEqual(["warning"]);
  expect(await status()).toBe("Normal");
  await setOptions({ dsRPOsevere: 13 });
  await expect.poll(alerts).toEqual(["warning", "severe"]);
  expect(await session()).toMatchObject({
    status: "Severe",
    state: "Prepared",
    recoverable: { verdict: "Yes" },
  });

  await expect.poll(async () => highest((await history()).exposure)).toBeGreaterThan(13);
  const { busiest, ...charted } = await history();
  expect(charted).toMatchObject({ rolePair: "H1-J2", warningSeconds: 8, severeSeconds: 13 });
  expect(busiest.rows).toMatchObject([{ lss: BUSY }, { lss: IDLE, peak: 0 }]);
  expect(highest(charted.tracks)).toBeGreaterThan(100);
});

test("showgmdetails says why", async () => {
  const all = await details("-l");
  expect(all).toMatchObject({
    "Master LSS": BUSY,
    "Copy State": "Running",
    "Query Time": expect.stringMatching(/^\d\d\/\d\d\/\d{4} \d\d:\d\d:\d\d/),
    "Max CG Drain Time": "2 s",
    "Last Failure LSS": BUSY,
    "Last Failure Reason": "Max Drain Time Exceeded",
    "Last Failure Master State": "Drain in Progress",
    "Subordinate Associations": "-",
  });
  expect(parseFloat(all["Data Exposure"])).toBeGreaterThan(13);
  expect(Number(all["Failed CG Attempts since last success"])).toBeGreaterThan(0);
  expect(Object.keys(all)).toHaveLength(22);
  expect(Object.keys(await details("-s"))).toEqual(Object.keys(all).slice(0, 7));
});

test("a restart keeps the history, and does not repeat the alerts", async () => {
  const before = highest((await history()).exposure);
  await server.restart();
  expect(highest((await history()).exposure)).toBeGreaterThanOrEqual(before);
  await expect.poll(async () => highest((await history()).exposure)).toBeGreaterThan(before + 2);
  expect(await alerts()).toEqual(["warning", "severe"]);
});

test("once the link is healed it recovers, and says so once", async () => {
  const since = (await events()).length;
  await simulator.control.heal({});
  await expect.poll(status).toBe("Normal");
  // A busy machine must not be able to raise them again.
  await setOptions({ dsRPOwarning: 60, dsRPOsevere: 120 });
  await expect.poll(alerts).toEqual(["warning", "severe", "under"]);
  expect((await events()).slice(since).filter(({ severity }) => severity !== "info")).toEqual([]);
  const statusEvent = sessionMessages.statusWorsened("gm", "Severe", "").id;
  const severe = (await events()).filter(({ text }) => text.includes("Severe"));
  expect(severe.filter(({ messageId }) => messageId === statusEvent)).toEqual([]);
});

test("a monitor exports the episode", async () => {
  const rpo = await exported(rpoFlags(day(-1), day()));
  expect(rpo.ids).toEqual(["IWNR1262I"]);
  expect(rpo.name).toMatch(/^gmH1-J2rpo\d{4}(-\d\d){5}\.csv$/);
  expect(Math.max(...rpo.column("Peak RPO (s)"))).toBeGreaterThan(13);

  const tracks = await exported(lssFlags(day(-1), day()));
  expect(Math.max(...tracks.column(`${BUSY} Peak`))).toBeGreaterThan(100);
  expect(Math.max(...tracks.column(`${IDLE} Peak`))).toBe(0);
});

test("Terminate ends an alert, and the history lasts as long as the session", async () => {
  await api.sessions.run.mutate({ name: "gm", action: "suspend" });
  await setOptions({ dsRPOwarning: 1 });
  await expect.poll(async () => (await alerts()).slice(3)).toEqual(["warning"]);
  await api.sessions.run.mutate({ name: "gm", action: "terminate" });
  await expect.poll(async () => (await alerts()).slice(3)).toEqual(["warning", "ended"]);
  expect((await refusalOf(api.rpo.details.query({ session: "gm" }))).id).toBe("IWNL8022E");
  expect(highest((await history()).exposure)).toBeGreaterThan(13);

  await api.sessions.remove.mutate({ name: "gm" });
  expect(await server.services.db.historyInterval.count()).toBe(0);
});
