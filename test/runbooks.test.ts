/** One server, which can be killed, and an array of each family at two sites. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pino from "pino";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { restore } from "@/server/services/backups/restore";
import { dataFiles } from "@/server/store/data-folder";
import { openDatabase } from "@/server/store/database";
import { webhookReceiver } from "./support/alert-receivers";
import { csmcliFor, idsIn } from "./support/csmcli";
import { estateFor } from "./support/estate";
import { refusalOf, startTestServer } from "./support/server";
import { createSession } from "./support/sessions";
import { startSimulator } from "./support/simulator";

const PREPARED = "Prepared, Normal, Yes";
const DAY = 86_400_000;

let simulator, server, admin, runbooks, schedules, cli, db, mirrors, practice, operator, second;

beforeAll(async () => {
  const estate = { families: ["ds", "svc", "xiv"], sites: 2, slots: 2 };
  simulator = await startSimulator(estateFor({ ...estate, holdSeconds: 120, copySeconds: 0.2 }));
  server = await startTestServer({ simulator, ownProcess: true });
  ({ admin } = server);
  ({ runbooks, schedules } = admin);
  cli = csmcliFor(server);
  db = openDatabase(server.databaseUrl ?? dataFiles(server.data).database);
  const create = (type, options) => createSession(server, simulator, type, options);
  mirrors = [
    await create("mmfofb", { name: "ds", family: "ds" }),
    await create("mmfofb", { name: "svc", family: "svc" }),
    await create("mmfofbxiv", { name: "xiv", family: "xiv" }),
  ];
  practice = await create("pgm", { name: "practice", family: "ds", slot: 1 });
  await create("snap", { family: "xiv", slot: 1 });
  operator = await server.addUser("operator", "operator", ["snap", "practice"]);
  await Promise.all(
    [...mirrors, practice].map(async (session) => {
      await session.write("H1");
      await session.run("start_h1:h2");
    }),
  );
});

afterAll(async () => {
  await db?.$disconnect();
  await server?.stop();
  await simulator?.stop();
});

const command = (session, command) => ({ do: "command", session, command });
const pause = { do: "pause", text: "Look around." };
const idOf = async (call) => (await refusalOf(call)).id;
const lastWrite = async () => (await simulator.control.status({ objects: false })).lastWrite;
const start = async (runbook, by = admin) => ({
  id: (await by.runbooks.start.mutate({ of: { runbook } })).id,
});
const statesOf = ({ entries }) => entries.map(({ state }) => state);

async function northIs(standing) {
  for (const { view } of mirrors) {
    await expect
      .poll(async () => (await view()).sites[0].systems[0], { interval: 250 })
      .toMatchObject(standing);
  }
}

/** Each step is a stage. */
const save = (name, ...steps) =>
  runbooks.create.mutate({
    name,
    stages: steps.map((step, at) => ({ name: `Stage ${at}`, steps: [step].flat() })),
  });

/** The run, once it is in `state`. One that ends otherwise fails the test at once. */
async function reach({ id }, state) {
  let run;
  const isSettled = async () =>
    (run = await runbooks.run.query({ id })).state === state || run.endedAt !== null;
  await expect.poll(isSettled, { interval: 200 }).toBe(true);
  expect(run.state, run.failure).toBe(state);
  return run;
}

test("a drill shows a practice copy to be sound, reports it, and clears the finding", async () => {
  for (const session of [...mirrors, practice]) await session.reach(PREPARED);
  const drillFindings = async () =>
    (await admin.readiness.session.query({ session: "practice" })).findings
      .map(({ check }) => check)
      .filter((check) => check.includes("drill"));
  expect(await drillFindings()).toEqual(["no-drill"]);
  expect(idsIn((await cli.run("drillsess -quiet ds")).err)).toEqual(["IWNL7635E"]);

  for (const path of ["no/such/folder.html", "."]) {
    const { out, err } = await cli.run(`drillsess -quiet -report ${path} practice`);
    expect([out, idsIn(err)]).toEqual(["", ["IWNL6054E"]]);
  }
  expect((await cli.run("waitrun last")).err).toContain('"last" is not the number of a run');

  await cli.ok("drillsess -quiet -report drill.html practice");
  const copy = await practice.verify("H2");
  expect(copy.consistent).toBe(true);
  expect(copy.write).toBeGreaterThan(0);
  expect(await practice.standing()).toBe(PREPARED);
  expect(await drillFindings()).toEqual([]);

  const { passed } = await runbooks.drills.query({ session: "practice" });
  expect(passed.pausedMs).toBeGreaterThan(0);
  const report = readFileSync(join(server.data, "drill.html"), "utf8");
  expect(report.replace(/<[^>]+>/g, " ").replace(/\s+/g, " ")).toMatch(
    /Every step was done.*Run by admin.*Drill Passed.*Consistent: Yes.*Recovery point \d{4}-.*Time to recover [\d.]+ s.*Protection paused [\d.]+ s/,
  );
  expect(report).not.toMatch(/<script|src=|href=|no drill has/);

  await db.drill.updateMany({ data: { at: new Date(Date.now() - 91 * DAY) } });
  expect(await drillFindings()).toEqual(["overdue-drill"]);
  await save(
    "Practise",
    command("practice", "flash"),
    { do: "wait-writes", session: "practice" },
    { do: "wait-rpo", session: "practice", seconds: 600 },
  );
  await reach(await start("Practise"), "Completed");
  expect(await drillFindings()).toEqual([]);
});

test("bad runbooks are refused with the step, and a session that one uses stays", async () => {
  expect(
    await refusalOf(save("Bad", command("ds", "recover"), command("ds", "suspend"))),
  ).toMatchObject({
    id: "IWNL7623E",
    fields: { "stages.1.steps.0": expect.stringContaining("Step 2 (ds: Suspend)") },
  });
  await admin.sessions.create.mutate({ name: "empty", type: "fc" });
  await save("Needs it", command("empty", "flash"));
  expect((await refusalOf(admin.sessions.remove.mutate({ name: "empty" }))).text).toContain(
    "runbook Needs it",
  );
  const dry = await cli.run('chkrunbook "needs it"');
  expect([dry.code, dry.err]).toEqual([6, expect.stringContaining("no copy sets")]);
  expect(await idOf(start("Needs it"))).toBe("IWNL7624E");

  await cli.ok('exportrunbook -file book.json "Needs it"');
  const [file, text] = [
    join(server.data, "book.json"),
    readFileSync(join(server.data, "book.json"), "utf8"),
  ];
  writeFileSync(file, `\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le");
  await cli.ok("mkrunbook -file book.json Copy");
  expect((await cli.table("lsrunbooksteps Copy"))[1]).toBe("1|Stage 0|empty|Flash");
  writeFileSync(file, text.replace('"stages":', "stages:"));
  expect((await cli.run("chrunbook -file book.json Copy")).err).toContain("line 3");
  for (const [typed, mistyped, said] of [
    ['"do": "command"', '"do": "comand"', "Use one of: command, wait-state"],
    ['"do":', '"minuts": 5, "do":', 'It has no field "minuts".'],
  ]) {
    writeFileSync(file, text.replace(typed, mistyped));
    expect((await cli.run("chrunbook -file book.json Copy")).err).toContain(said);
  }

  await cli.batch(["rmrunbook -quiet Copy", 'rmrunbook -quiet "Needs it"', "rmsess -quiet empty"]);
});

test("a run stops at a failure, is resumed from there, and can be cancelled", async () => {
  const { url, got, reply } = await webhookReceiver();
  await cli.ok("setrunhook dns", { input: `${url}\na-secret-of-some-length\n` });
  const name = "<b>Hooked</b>";
  await save(
    name,
    { do: "check", session: "ds" },
    [{ do: "webhook", webhook: "DNS" }, pause],
    command("ds", "suspend"),
  );
  reply.status = 500;
  const run = await start(name);
  expect(statesOf(await reach(run, "Failed"))).toEqual(["done", "failed", "pending", "pending"]);

  reply.status = 204;
  await cli.ok(`resumerun -quiet -nowait ${run.id}`);
  await expect
    .poll(async () => statesOf(await runbooks.run.query(run)))
    .toEqual(["done", "done", "running", "pending"]);
  expect(got).toMatchObject(Array(2).fill({ run: run.id, step: 2, sessions: ["ds"] }));
  expect(await idOf(start(name))).toBe("IWNL7628E");
  expect(await idOf(operator.runbooks.proceed.mutate(run))).toBe("IWNL4025E");
  expect(await idOf(operator.runbooks.cancel.mutate(run))).toBe("IWNL4025E");

  await cli.ok(`cancelrun -quiet ${run.id}`);
  expect((await cli.run(`waitrun ${run.id}`)).code).toBe(6);
  expect(await mirrors[0].standing()).toBe(PREPARED);
  expect(await idOf(runbooks.resume.mutate(run))).toBe("IWNL7630E");
  const { html } = await runbooks.report.query(run);
  expect(html).toContain("Cancelled by admin");
  expect(html).not.toMatch(/<b>|path-token/);
});

test("consent does not outlast the rights or the copy sets that it was given with", async () => {
  await save("Later", pause, command("snap", "create_snapshot"));
  const { token } = await runbooks.dryRun.query({ of: { runbook: "Later" } });
  const run = await start("Later", operator);
  await reach(run, "Waiting");
  const { rows } = await admin.copySets.list.query({ session: "snap" });
  await cli.ok(`rmcpset -quiet -h1 ${rows[0].h1} snap`);
  await runbooks.proceed.mutate(run);
  expect((await reach(run, "Failed")).failure).toContain("copy sets have changed");
  expect(await idOf(runbooks.start.mutate({ of: { runbook: "Later" }, token }))).toBe("IWNL7631E");

  const again = await start("Later", operator);
  await reach(again, "Waiting");
  await admin.access.users.update.mutate({ name: "operator", sessions: ["practice"] });
  await runbooks.proceed.mutate(again);
  expect((await reach(again, "Failed")).failure).toMatch(/operator.*snap/);
  expect((await admin.sessions.get.query({ name: "snap" })).state).toBe("Defined");
});

test("a schedule takes snapshots and keeps the newest, and never touches production", async () => {
  await save("Snapshots", command("snap", "create_snapshot"), {
    do: "prune",
    session: "snap",
    keep: 1,
  });
  await cli.ok('mkschedule -runbook snapshots -cron "30 2 29 2 *" -timezone Europe/Berlin nightly');
  await admin.sessions.run.mutate({
    name: "snap",
    action: "create_snapshot",
    choices: { newName: "mine" },
  });
  await cli.ok("runschedule -quiet nightly");
  const nightly = () => schedules.get.query({ schedule: "nightly" });
  const { lastRun: first } = await nightly();

  await db.schedule.updateMany({ data: { nextRunAt: new Date(Date.now() - 60_000) } });
  await schedules.update.mutate({
    schedule: "nightly",
    description: "Any change wakes the scheduler",
  });
  await expect
    .poll(async () => (await nightly()).lastRun)
    .toMatchObject({ id: first.id + 1, state: "Completed" });
  expect((await nightly()).nextRunAt).toBeGreaterThan(Date.now());
  const { rows } = await admin.snapshots.list.query({ session: "snap" });
  expect(rows.map(({ name }) => name).sort()).toEqual(["mine", "snap.snap_group_00002"]);

  const restoring = [{ name: "Back", steps: [command("snap", "restore")] }];
  await runbooks.update.mutate({ name: "Snapshots", stages: restoring });
  expect(await nightly()).toMatchObject({ enabled: false, nextRunAt: null });
  expect(await idOf(schedules.update.mutate({ schedule: "nightly", enabled: true }))).toBe(
    "IWNL7675E",
  );
  expect(await idOf(schedules.run.mutate({ schedule: "nightly" }))).toBe("IWNL7675E");
  expect(await idOf(runbooks.remove.mutate({ name: "Snapshots" }))).toBe("IWNL7627E");
});

test("a schedule does not overlap, and a restore stops it and its run", async () => {
  await save("Slow", pause);
  const { id: schedule } = await schedules.create.mutate({
    name: "slow",
    runbook: "Slow",
    cron: "0 0 29 2 *",
    notBefore: Date.UTC(2093, 0),
  });
  expect((await schedules.get.query({ schedule })).nextRunAt).toBe(Date.UTC(2096, 1, 29));
  const run = { id: (await schedules.run.mutate({ schedule })).id };
  await reach(run, "Waiting");
  await schedules.runAt.mutate({ schedule, at: Date.now() + 3_600_000 });
  await db.schedule.update({ where: { id: schedule }, data: { onceAt: new Date() } });
  await schedules.update.mutate({ schedule, description: "Wake up" });
  await expect
    .poll(async () => (await schedules.get.query({ schedule })).lastProblem)
    .toContain("still under way");

  const { name } = await admin.backups.make.mutate();
  const data = mkdtempSync(join(tmpdir(), "lockstep-restored-"));
  await restore({
    file: join(dataFiles(server.data).backups, name),
    data,
    log: pino({ enabled: false }),
  });
  const restored = openDatabase(dataFiles(data).database);
  onTestFinished(() => restored.$disconnect().then(() => rmSync(data, { recursive: true })));
  for (const table of ["runbook", "drill", "webhook"]) {
    expect(await restored[table].findMany()).toEqual(await db[table].findMany());
  }
  expect(await restored.runbookRun.findUnique({ where: run })).toMatchObject({ state: "Failed" });
  expect(await restored.schedule.findUnique({ where: { id: schedule } })).toMatchObject({
    enabled: false,
  });
  await schedules.cancel.mutate({ schedule });
  await reach(run, "Cancelled");
});

test("one runbook fails over all three families, with the server killed halfway", async () => {
  const { control } = simulator;
  await cli.ok('mkrunbook -template failover -sessions ds,svc,xiv "Fail over"');
  await cli.ok('mkrunbook -template failback -sessions ds,svc,xiv "Come home"');
  const beforeDisaster = await lastWrite();
  await expect.poll(lastWrite).toBeGreaterThan(beforeDisaster + 50);
  await control.failSite({ site: "North" });
  await northIs({ silent: true });

  // The DS8000 fails over and does not answer, so the kill lands inside its Recover.
  await control.delay({ command: "failoverpprc", ms: 60_000 });
  const run = await start("Fail over");
  const isRecovering = async () =>
    (await runbooks.run.query(run)).entries[3].actions?.[0].state === "done";
  await expect.poll(isRecovering, { interval: 50 }).toBe(true);
  await server.kill();
  expect(await db.runbookRun.findUnique({ where: run })).toMatchObject({ state: "Running" });
  await control.delay({ command: "failoverpprc", ms: 0 });
  await server.start();

  const { history, measures } = await reach(run, "Completed");
  expect(history).toMatchObject([{ text: expect.stringContaining("taken up") }]);
  expect(measures).toMatchObject(Array(3).fill({ copies: [{ role: "H2", verdict: "Yes" }] }));
  for (const session of mirrors) {
    const { consistent, write } = await session.verify("H2");
    expect(consistent, session.name).toBe(true);
    expect(write, session.name).toBeGreaterThanOrEqual(beforeDisaster);
    const { rows } = await admin.sessions.runs.query({ name: session.name });
    expect(rows.filter(({ command }) => command === "Recover")).toMatchObject([{ state: "done" }]);
    await session.write("H2");
  }
});

test("another brings them home, once a second person has approved it", async () => {
  const { control } = simulator;
  await control.heal();
  await northIs({ silent: false });
  second = await server.addUser("second", "admin");
  await admin.approvals.setDualControl.mutate({ isOn: true });
  const held = await refusalOf(start("Come home"));
  const request = { id: Number(/request (\d+)/.exec(held.text)[1]) };
  expect((await admin.approvals.get.query(request)).details[0]).toContain(
    "This overwrites 4 H1 volumes",
  );
  expect(await idOf(operator.approvals.approve.mutate(request))).toBe("IWNL4025E");
  await second.approvals.approve.mutate(request);

  const [run] = (await runbooks.runs.query({ runbook: "Come home" })).rows;
  await reach(run, "Waiting");
  await control.quiesce();
  const away = await Promise.all(mirrors.map((session) => session.verify("H2")));
  const follower = cli.start(`waitrun ${run.id}`);
  await expect.poll(() => follower.seen.out).toMatch(/continuerun -step \d+ \d+/);
  await cli.ok(/continuerun -step \d+ \d+/.exec(follower.seen.out)[0]);
  await reach(run, "Waiting");
  expect(await Promise.all(mirrors.map((session) => session.verify("H1")))).toEqual(away);
  expect((await cli.attended(`waitrun ${run.id}`, "y")).code).toBe(0);
  expect((await follower.finished).code).toBe(0);

  expect(await runbooks.run.query(run)).toMatchObject({ state: "Completed", approvedBy: "second" });
  for (const session of mirrors) {
    expect(await session.view()).toMatchObject({
      state: "Prepared",
      activeHost: "H1",
      recoverable: { verdict: "Yes" },
    });
  }
});

test("a planned switch loses no write, and protects the other way", async () => {
  await cli.ok("mkrunbook -template switch -sessions ds,svc,xiv Switch");
  for (const session of mirrors) await session.write("H1");
  const held = await refusalOf(start("Switch"));
  await second.approvals.approve.mutate({ id: Number(/request (\d+)/.exec(held.text)[1]) });

  const [run] = (await runbooks.runs.query({ runbook: "Switch" })).rows;
  await reach(run, "Waiting");
  await simulator.control.quiesce();
  const left = await Promise.all(mirrors.map((session) => session.verify("H1")));
  await runbooks.proceed.mutate(run);
  await reach(run, "Waiting");
  expect(await Promise.all(mirrors.map((session) => session.verify("H2")))).toEqual(left);
  await runbooks.proceed.mutate(run);

  await reach(run, "Completed");
  for (const session of mirrors) {
    expect(await session.view()).toMatchObject({ state: "Prepared", activeHost: "H2" });
  }
});
