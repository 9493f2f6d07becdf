import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { driverMessages } from "@/server/domain/messages/drivers";
import { sessionMessages } from "@/server/domain/messages/sessions";
import { MOST_QUEUED } from "@/server/services/alerts/collect";
import { trapReceiver, webhookReceiver } from "./support/alert-receivers";
import { csmcliFor, idsIn } from "./support/csmcli";
import { twoArrays } from "./support/estate";
import { refusalOf, startTestServer } from "./support/server";
import { startSimulator } from "./support/simulator";

const [NORTH, SOUTH] = ["AAA11", "0BB21"].map((serial) => `DS8000:BOX:2107.${serial}`);
const secret = "a-secret-of-some-length";

let simulator, server, alerts;

beforeAll(async () => {
  simulator = await startSimulator({
    copySeconds: 0.1,
    systems: twoArrays("1000-11FF"),
  });
  server = await startTestServer({ simulator, addSystems: false });
  alerts = server.admin.alerts;
  for (const name of ["payroll", "mail"])
    await server.admin.sessions.create.mutate({ name, type: "mmfofb" });
});
afterEach(async () => {
  vi.useRealTimers();
  await server.services.db.alertChannel.deleteMany();
});
afterAll(async () => {
  await server?.stop();
  await simulator?.stop();
});

/** Time then stands still, except for `after`. */
const stopClock = () => vi.useFakeTimers({ toFake: ["Date"] });

async function after(seconds) {
  await server.services.events.flushed();
  vi.setSystemTime(Date.now() + seconds * 1000);
  await server.services.alerts.pass();
}

async function addHook(name = "hook") {
  const receiver = await webhookReceiver();
  await alerts.channels.add.mutate({ name, kind: "webhook", url: receiver.url, secret });
  return receiver;
}

const raise = (message, sessionName?) => server.services.events.record({ message, sessionName });
const worsen = (name) => raise(sessionMessages.statusWorsened(name, "Severe", "Why."), name);
const improve = (name) => raise(sessionMessages.statusImproved(name, "Normal", "Well."), name);
const channel = async () => (await alerts.channels.list.query())[0];

test("alerts wait for their neighbours, and flapping leaves as one digest for each quiet time", async () => {
  stopClock();
  await worsen("before there was a channel");
  const { got } = await addHook();
  await worsen("payroll");
  await after(4);
  expect(got).toEqual([]);
  await after(1);
  expect(got).toMatchObject([{ text: "Session payroll is Severe. Why.", severity: "error" }]);

  for (let flap = 0; flap < 10; flap++) await Promise.all([worsen("mail"), improve("mail")]);
  await after(59);
  expect(await channel()).toMatchObject({ backlog: 20, nextTryAt: Date.now() + 1000 });
  await after(1);
  await after(60);
  const entries = ["IWNL1007W", "IWNL1006I"].map((messageId) => ({ messageId, times: 10 }));
  expect(got.slice(1)).toMatchObject([{ count: 20, alerts: entries, omitted: 0 }]);
  expect(await channel()).toMatchObject({ backlog: 0, lastProblem: null });
});

test("rules choose by condition and session, and windows silence for their time", async () => {
  stopClock();
  const [all, narrow] = [await addHook("all"), await addHook("narrow")];
  const rule = { channel: "Narrow", conditions: ["status", "connection"], sessions: ["payroll"] };
  await alerts.rules.add.mutate({ name: "rule", ...rule });
  await alerts.windows.add.mutate({ name: "work", minutes: 5, sessions: ["mail"] });
  const startsAt = Date.now() + 600_000;
  await alerts.windows.add.mutate({ name: "later", minutes: 1, startsAt });
  async function raiseEach(seconds) {
    await Promise.all([worsen("payroll"), worsen("mail")]);
    await raise(sessionMessages.exposureHigh("payroll", 5), "payroll");
    await raise(driverMessages.lostContact(NORTH, ""));
    await after(seconds);
    return [all, narrow].map(({ got }) =>
      got.pop()?.alerts.map(({ condition, session }) => `${condition} ${session}`),
    );
  }
  const narrowed = ["status payroll", "connection null"];
  expect(await raiseEach(300)).toEqual([narrowed.toSpliced(1, 0, "rpo payroll"), narrowed]);
  expect(await raiseEach(300)).toEqual([
    narrowed.toSpliced(1, 0, "status mail", "rpo payroll"),
    narrowed,
  ]);
  expect(await raiseEach(60)).toEqual([undefined, undefined]);
  expect(await server.services.db.maintenanceWindow.count()).toBe(0);
});

test("a backlog is bounded, backs off, survives a restart, and is delivered once", async () => {
  stopClock();
  const { got, reply } = await addHook();
  reply.status = 503;
  await worsen("payroll");
  for (const [seconds, tries] of [
    [5, 1],
    [9, 1],
    [1, 2],
    [19, 2],
    [1, 3],
  ]) {
    await after(seconds);
    expect(got).toHaveLength(tries);
  }
  // The second is the channel's own failure.
  expect(await channel()).toMatchObject({ backlog: 2, lastProblem: expect.stringMatching(/503/) });

  const { queuedAlert } = server.services.db;
  const queued = await queuedAlert.findFirst({ orderBy: { eventId: "asc" } });
  await queuedAlert.createMany({
    data: Array.from({ length: MOST_QUEUED - 2 }, (_, at) => ({ ...queued, eventId: -1 - at })),
  });
  await Promise.all(Array.from({ length: 110 }, (_, at) => worsen(`s${at}`)));
  await after(1);
  await server.restart();
  expect(await channel()).toMatchObject({ backlog: MOST_QUEUED, dropped: 110 });
  reply.status = 200;
  await after(40);
  await after(60);
  expect(got.slice(3)).toMatchObject([{ count: 1110, omitted: 1060 }]);
  expect(got[3].text).toMatch(/^1,110 alerts in 111 sessions: /);
  expect(await channel()).toMatchObject({ backlog: 0, dropped: 0, lastProblem: null });
});

test("secrets are sealed, never shown, and not sent to a new address", async () => {
  const { url } = await addHook();
  const mail = { name: "mail", host: "127.0.0.1", from: "a@example.com", to: ["b@example.com"] };
  await alerts.channels.add.mutate({ ...mail, kind: "email", username: "u", password: secret });
  await alerts.channels.test.mutate({ name: "hook" });
  const { db } = server.services;
  const seen = [alerts.channels.list.query(), db.alertChannel.findMany(), db.event.findMany()];
  expect(JSON.stringify([await Promise.all(seen), server.output])).not.toMatch(
    /a-secret|path-token/,
  );

  for (const [change, field] of [
    [{ name: "mail", host: "localhost" }, "password"],
    [{ name: "mail", security: "none" }, "security"],
    [{ name: "mail", to: ["a@example.com\r\nBcc: c@example.com"] }, "to"],
    [{ name: "mail", facility: "user" }, "facility"],
    [{ name: "hook", url: url.replace("http", "ftp") }, "url"],
  ]) {
    const { fields } = await refusalOf(alerts.channels.update.mutate(change));
    expect(Object.keys(fields)).toEqual([field]);
  }

  await db.alertChannel.updateMany({ data: { secret: "under another key" } });
  expect((await refusalOf(alerts.channels.test.mutate({ name: "hook" }))).text).toMatch(
    /secret.key/,
  );
  await alerts.channels.update.mutate({ name: "hook", url, secret });
  await alerts.channels.test.mutate({ name: "hook" });
  const { rows } = await server.admin.events.list.query({ user: "admin", limit: 3 });
  expect(rows.map(({ messageId }) => messageId)).toEqual(["IWNL8605I", "IWNL8602I", "IWNL8626E"]);
});

test("csmcli manages channels, rules and windows", async () => {
  const { port, got } = await trapReceiver({ community: "public" });
  const hook = await webhookReceiver();
  const cli = csmcliFor(server);
  const table = "-fmt delim -delim | -hdr off";
  const out = await cli.batch([
    `mksnmp -server 127.0.0.1 -port ${port}`,
    `mksnmp -server 127.0.0.1 -port ${port} -name v3 -username u -engineid 8000000005aa`,
    "auth-secret",
    "privacy-secret",
    "mkwebhook hook",
    hook.url,
    secret,
    `mksyslog -server 127.0.0.1 -port ${port} log`,
    "chalertchannel -transport tls -quiettime 5 log",
    `mkemail -server 127.0.0.1 -port ${port} -from a@example.com -to b@example.com,c@example.com mail`,
    `testalert 127.0.0.1:${port}`,
    "testalert hook",
    "mkalertrule -channel hook -conditions all -sessions payroll,mail rule",
    "chalertrule -conditions path,rpo rule",
    "mkmaint -start 2099-01-31T22:00 -minutes 90 night",
    ...["lssnmp -l", "lsalertchannel", "lsalertrule", "lsmaint"].map((line) => `${line} ${table}`),
    "rmmaint night",
    "rmalertrule -quiet rule",
    "rmalertchannel -quiet log",
    "rmsnmp -server 127.0.0.1",
  ]);
  expect(out).toContain(`127.0.0.1|${port}|v3|3|u|8000000005aa\n`);
  expect(out).toContain(`hook|Webhook|${new URL(hook.url).origin}|Sent|0\n`);
  expect(out).toContain(`log|Syslog|127.0.0.1:${port} over TLS|`);
  expect(out).toContain("mail|Email|b@example.com and c@example.com by");
  expect(out).toContain("rule|hook|rpo;path|payroll;mail\n");
  expect(out).toContain("night|2099-01-31T22:00:00Z|2099-01-31T23:30:00Z|");
  expect((await alerts.channels.list.query()).map(({ name }) => name)).toEqual(["hook", "mail"]);
  expect([got.length, hook.got.length]).toEqual([1, 1]);

  const added = await cli.attended(`mksnmp -server 127.0.0.1 -port ${port}`);
  const removed = await cli.attended("rmsnmp -server 127.0.0.1");
  expect(idsIn(added.screen + removed.screen)).toEqual(["IWNR1701I", "IWNR1702I"]);
  for (const [line, words] of [
    ["rmsnmp -server 127.0.0.1", "SNMP manager at 127.0.0.1"],
    ["mkmaint -start 2099-02-30T22:00 -minutes 5 w", "a time in UTC"],
    ["mkmaint -start 2001-01-01T00:00 -minutes 5 w", "ended already"],
    ["mkalertrule -channel hook -conditions rpo -sessions nobody r", "No session is named nobody"],
    ["mksyslog -server 127.0.0.1 HOOK", "already exists"],
  ]) {
    expect((await cli.attended(line)).screen).toContain(words);
  }
});

test("a cut link under 512 pairs is one message, and trouble that outlasts a window is raised", async () => {
  const { sessions, copySets, events } = server.admin;
  await server.addSystems(simulator);
  const sets = Array.from({ length: 512 }, (_, at) => {
    const number = (0x1000 + at).toString(16).toUpperCase();
    return { H1: `DS8000:2107.AAA11:VOL:${number}`, H2: `DS8000:2107.0BB21:VOL:${number}` };
  });
  await copySets.add.mutate({ session: "payroll", copySets: sets });
  await sessions.run.mutate({ name: "payroll", action: "start_h1:h2" });
  const session = () => sessions.get.query({ name: "payroll" });
  await expect.poll(session).toMatchObject({ state: "Prepared", status: "Normal" });

  const { got } = await addHook();
  const holdUntil = (notBefore) =>
    server.services.db.alertChannel.updateMany({ data: { notBefore } });
  // However slow this machine is, the fault's events are all in before the channel's turn.
  await holdUntil(new Date(Date.now() + 3_600_000));
  const from = Date.now();
  await simulator.control.cutLink({ systems: [NORTH, SOUTH] });
  const logged = async () => (await events.list.query({ from })).rows.map((row) => row.messageId);
  await expect.poll(logged).toContain("IWNL7012W");
  await simulator.control.write({ volumes: [sets[0].H1, sets[511].H1] });
  await expect.poll(logged).toContain("IWNL1007W");
  await alerts.windows.add.mutate({ name: "repair", minutes: 5, sessions: ["payroll"] });
  await alerts.windows.remove.mutate({ name: "repair" });
  await holdUntil(new Date());
  stopClock();
  await after(5);

  expect(got).toHaveLength(1);
  expect(got[0]).toMatchObject({ severity: "error", sessions: ["payroll"] });
  expect(got[0].conditions.toSorted()).toEqual(["path", "protection", "state", "status"]);
  expect(got[0].count).toBeLessThan(10);
  expect(got[0].body).toContain("has failed on 2 paths");
  expect(got[0].body).toContain("is Severe at the end of the maintenance window repair");
});
