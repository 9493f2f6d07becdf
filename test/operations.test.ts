/** One real server process, watched as an operations team would watch it. */
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { TOTP } from "otpauth";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { examine } from "@/server/services/operations/doctor";
import { webhookReceiver } from "./support/alert-receivers";
import { csmcliFor } from "./support/csmcli";
import { estateFor, systemAt } from "./support/estate";
import { TestPostgres } from "./support/postgres";
import { PASSWORD, refusalOf, startTestServer } from "./support/server";
import { spawnLockstep } from "./support/server-process";
import { createSession } from "./support/sessions";
import { startSimulator } from "./support/simulator";

let simulator, server, session, csmcli;

beforeAll(async () => {
  simulator = await startSimulator(
    estateFor({ sites: 2, slots: 2, holdSeconds: 60, copySeconds: 0.2 }),
  );
  server = await startTestServer({ simulator, ownProcess: true });
  csmcli = csmcliFor(server).attended;
  session = await createSession(server, simulator, "mmfofb");
  await session.write("H1");
});

afterAll(async () => {
  await server?.stop();
  await simulator?.stop();
});

const read = (path, { data } = server) => readFileSync(join(data, path), "utf8");

async function get(path, token, { httpUrl } = server) {
  const headers = { connection: "close", ...(token && { authorization: `Bearer ${token}` }) };
  const response = await fetch(httpUrl + path, { headers });
  return `${response.status} ${await response.text()}`;
}

const metrics = (of = server) => get("/metrics", read("metrics.token", of).trim(), of);

test("tracing is switched on and off while the server runs", async () => {
  expect((await csmcli("settrace -minutes 5")).screen).toContain("IWNL5401I");
  await session.run("start_h1:h2");
  await session.reach("Prepared, Normal, Yes");
  await csmcli("settrace -minutes 0");
  expect(await server.admin.diagnostics.list.query()).toMatchObject({ tracingUntil: null });
  await expect.poll(() => read("logs/trace.log")).toMatch(/"request":"mkpprc .*"reply":"CMUC/);
});

test("health is public, and metrics need their own token", async () => {
  for (const path of ["/healthz", "/readyz"]) expect(await get(path)).toBe('200 {"status":"ok"}');
  expect(await get("/metrics", "a-guess")).toMatch(/^401/);
  expect((await metrics()).split("\n")).toEqual(
    expect.arrayContaining([
      "lockstep_server_active 1",
      "lockstep_store_up 1",
      'lockstep_session_recoverable{session="mmfofb"} 1',
      'lockstep_session_status{session="mmfofb",status="Severe"} 0',
      `lockstep_system_up{system="${systemAt(1)}"} 1`,
      expect.stringMatching(/^process_resident_memory_bytes \d+/),
    ]),
  );
});

/** The kernel then fails each of the server's writes to a file, as it does on a full disk. */
const limitFiles = (size) => execFileSync("prlimit", [`--pid=${server.pid}`, `--fsize=${size}:`]);

test.runIf(process.platform === "linux")(
  "with no room to write, changes are refused clearly, a freeze goes ahead, and nothing is lost",
  async () => {
    await server.admin.sessions.create.mutate({ name: "before", type: "fc" });
    const { totp } = (await server.addUser("careful", "monitor")).account;
    const { secret } = await totp.begin.mutate({ currentPassword: PASSWORD });
    const { recoveryCodes } = await totp.confirm.mutate({ code: new TOTP({ secret }).generate() });
    limitFiles(0);
    onTestFinished(() => limitFiles("unlimited"));
    for (const change of [
      () => server.admin.sessions.create.mutate({ name: "during", type: "fc" }),
      () => server.admin.backups.make.mutate(),
      () => session.run("terminate"),
    ]) {
      const refusal = { code: "SERVICE_UNAVAILABLE", text: expect.stringContaining("space") };
      expect(await refusalOf(change())).toMatchObject(refusal);
    }

    await simulator.control.cutLink({ systems: [systemAt(1), systemAt(2)], lss: "10" });
    await session.reach("Suspended, Severe, Yes");
    await expect.poll(async () => (await simulator.control.status()).held).toEqual([]);
    expect(await session.verify("H2")).toMatchObject({ consistent: true });
    expect(await get("/readyz")).toMatch(/^503 .*space/);
    expect(await get("/healthz")).toMatch(/^200/);
    expect((await csmcli("lssess")).screen).toContain("Suspended");
    const careful = { username: "careful", password: PASSWORD, code: recoveryCodes[0] };
    const signIn = () => server.client().auth.issueToken.mutate(careful);
    expect((await signIn()).user.name).toBe("careful");
    expect((await refusalOf(signIn())).code).toBe("UNAUTHORIZED");

    limitFiles("unlimited");
    await expect.poll(() => get("/readyz")).toMatch(/^200/);
    expect((await server.admin.backups.list.query()).rows).toEqual([]);
    await server.kill();
    await server.start();
    await session.reach("Suspended, Severe, Yes");
    const { rows } = await server.admin.sessions.list.query({});
    expect(rows.map(({ name }) => name).sort()).toEqual(["before", "mmfofb"]);
    const { total } = await server.admin.events.list.query({ search: "a pair stopped" });
    expect(total).toBe(1);
  },
);

test("the traffic around an unexpected suspension is saved, even if SIGTERM comes at once", async () => {
  const saved = async () => (await server.admin.diagnostics.list.query()).rows;
  const before = await saved();
  await simulator.control.heal();
  await session.run("start_h1:h2");
  await session.reach("Prepared, Normal, Yes");
  await simulator.control.cutLink({ systems: [systemAt(1), systemAt(2)], lss: "10" });
  await session.reach("Suspended, Severe, Yes");
  expect(await server.halt()).toBe(0);
  expect((await simulator.control.status()).held).toEqual([]);
  await server.start();

  const [newest, ...others] = await saved();
  expect(others).toEqual(before);
  const traffic = gunzipSync(readFileSync(join(server.data, "diagnostics", newest.name)));
  expect(traffic.toString()).toMatch(/"lspprc .*"freezepprc .*"unfreezepprc /s);
});

test("a log package has what support needs, and no secret", async () => {
  const [{ password }] = simulator.status.systems;
  await server.admin.sessions.update.mutate({ name: "mmfofb", description: `Use ${password}` });
  const [, file] = /^IWNR1198I .* (\S+)\.$/m.exec((await csmcli("mklogpkg")).screen);
  expect(execFileSync("tar", ["-tzf", file], { encoding: "utf8" }).split("\n")).toEqual(
    expect.arrayContaining([
      ...["about.json", "metrics.txt", "sessions.jsonl", "events.jsonl", "logs/trace.log"],
      ...["traffic/recent.jsonl", expect.stringMatching(/^traffic\/suspension-/)],
    ]),
  );
  const text = gunzipSync(readFileSync(file)).toString();
  expect(text).toContain("Use [removed]");
  for (const secret of [
    password,
    PASSWORD,
    read("metrics.token").trim(),
    "$argon2",
    "PRIVATE KEY",
  ]) {
    expect(text).not.toContain(secret);
  }
});

test("doctor passes a sound installation, and names what is wrong with another", async () => {
  const { data } = server;
  await server.admin.backups.make.mutate();
  const env = { LOCKSTEP_DSCLI: simulator.status.dscli };
  expect(await spawnLockstep(["doctor", "--data", data], env).finished).toEqual({
    code: 0,
    output: expect.stringMatching(/ok +Backups.*ok +Secrets +3 secrets.*ok +dscli/s),
  });

  const troubleWith = async (installation) => {
    const found = [];
    for await (const { check, verdict } of examine(installation)) found.push(`${verdict} ${check}`);
    return found.filter((line) => !/^ok|Pages|Disk space/.test(line));
  };
  expect(await troubleWith({ data: join(data, "nowhere") })).toEqual(["FAILED Data folder"]);
  renameSync(join(data, "secret.key"), join(data, "mislaid"));
  chmodSync(join(data, "tls"), 0o755);
  expect(await troubleWith({ data, dscliPath: join(data, "no-dscli") })).toEqual([
    "warning Data folder",
    "FAILED Secrets",
    "FAILED dscli",
  ]);
});

test("a lost PostgreSQL stops no Suspend, raises an alert, and loses no event", async () => {
  const postgres = await TestPostgres.start();
  const other = await startTestServer({ simulator, databaseUrl: postgres.url });
  onTestFinished(async () => {
    vi.useRealTimers();
    await other.stop().then(() => postgres.stop());
  });
  const { admin } = other;
  const { url, got } = await webhookReceiver();
  await admin.alerts.channels.add.mutate({ name: "hook", kind: "webhook", url, secret: PASSWORD });
  const removed = await other.addUser("removed", "admin");
  // The channels are read at the start, and then only every few seconds.
  await other.restart();
  await simulator.control.heal();
  const mirror = await createSession(other, simulator, "mmfofb", { slot: 1 });
  await mirror.write("H1");
  await mirror.run("start_h1:h2");
  await removed.auth.me.query();
  await admin.access.users.remove.mutate({ name: "removed" });
  await mirror.reach("Prepared, Normal, Yes");

  await postgres.kill();
  const create = (name) => admin.sessions.create.mutate({ name, type: "fc" });
  for (const call of [
    () => mirror.run("terminate"),
    () => removed.sessions.overview.query(),
    () => other.token("admin"),
  ]) {
    expect(await refusalOf(call())).toMatchObject({ code: "SERVICE_UNAVAILABLE" });
  }
  expect(await get("/readyz", undefined, other)).toMatch(/^503 .*IWNL5422E/);
  expect(await metrics(other)).toContain("lockstep_store_up 0");

  // As when the lease has run out.
  const { tenure } = other.services.pair.parts;
  tenure.begin(tenure.term);
  expect(await refusalOf(create("during"))).toMatchObject({ id: "IWNL6536E" });
  const suspend = { name: "mmfofb", action: "suspend" };
  const { token } = await admin.sessions.preview.query(suspend);
  const { messages } = await admin.sessions.run.mutate({ ...suspend, token });
  expect(messages[0].id).toBe("IWNL5407W");
  await mirror.reach("Suspended, Severe, Yes");
  expect(await mirror.verify("H2")).toMatchObject({ consistent: true });

  vi.useFakeTimers({ toFake: ["Date"] });
  const unstoredAlerts = () => {
    vi.setSystemTime(Date.now() + 1_000);
    return got.flatMap(({ alerts }) => alerts.flatMap((one) => (one.eventId ? [] : one.condition)));
  };
  await expect.poll(unstoredAlerts).toEqual(expect.arrayContaining(["protection", "store"]));

  await postgres.resume();
  const logged = async (search) => (await admin.events.list.query({ search })).total;
  await expect.poll(() => logged("its disk are working again")).toBe(1);
  expect(await logged("admin issued Suspend")).toBeGreaterThan(0);
  await create("after");
  const { rows } = await admin.sessions.list.query({});
  expect(rows.map(({ name }) => name).sort()).toEqual(["after", "mmfofb"]);
});
