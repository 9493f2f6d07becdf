/** One real server process, watched as an operations team would watch it. */
import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { examine } from "@/server/services/operations/doctor";
import { csmcliFor } from "./support/csmcli";
import { estateFor, systemAt } from "./support/estate";
import { TestPostgres } from "./support/postgres";
import { PASSWORD, refusalOf, startTestServer } from "./support/server";
import { spawnLockstep } from "./support/server-process";
import { createSession } from "./support/sessions";
import { startSimulator } from "./support/simulator";

let simulator, server, session, csmcli;

beforeAll(async () => {
  simulator = await startSimulator(estateFor({ sites: 2, holdSeconds: 60, copySeconds: 0.2 }));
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

    limitFiles("unlimited");
    await expect.poll(() => get("/readyz")).toMatch(/^200/);
    expect((await server.admin.backups.list.query()).rows).toEqual([]);
    await server.kill();
    await server.start();
    await session.reach("Suspended, Severe, Yes");
    const { rows } = await server.admin.sessions.list.query({});
    expect(rows.map(({ name }) => name).sort()).toEqual(["before", "mmfofb"]);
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
    output: expect.stringMatching(/ok +Backups.*ok +Secrets +2 secrets.*ok +dscli/s),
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

test("a lost PostgreSQL is told as such, and the server goes on once it is back", async () => {
  const postgres = await TestPostgres.start();
  const other = await startTestServer({ databaseUrl: postgres.url });
  onTestFinished(() => other.stop().then(() => postgres.stop()));
  const create = (name) => other.admin.sessions.create.mutate({ name, type: "fc" });
  await create("before");

  await postgres.kill();
  expect(await refusalOf(create("during"))).toMatchObject({ id: "IWNL5422E" });
  expect(await get("/readyz", undefined, other)).toMatch(/^503 .*IWNL5422E/);
  expect(await metrics(other)).toContain("lockstep_store_up 0");

  await postgres.resume();
  await expect.poll(() => get("/readyz", undefined, other)).toMatch(/^200/);
  await create("after");
  const { rows } = await other.admin.sessions.list.query({});
  expect(rows.map(({ name }) => name).sort()).toEqual(["after", "before"]);
});
