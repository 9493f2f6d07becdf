import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { createLog } from "@/cli/lockstep/log";
import { newRun } from "@/server/domain/planning/run";
import { hold } from "@/server/services/approvals/gate";
import { restore } from "@/server/services/backups/restore";
import { SYSTEM_ACTOR } from "@/server/services/context";
import { csmcliFor } from "./support/csmcli";
import { estateFor } from "./support/estate";
import { refusalOf, startTestServer, TestServer } from "./support/server";
import { spawnLockstep } from "./support/server-process";
import { createSession } from "./support/sessions";
import { startSimulator } from "./support/simulator";
import { lastingFilesIn, newPostgresDatabase, STORES } from "./support/stores";

const DAY_MS = 24 * 60 * 60_000;
const scratch = mkdtempSync(join(tmpdir(), "lockstep-backups-"));
const file = join(scratch, "downloaded.gz");

let simulator, old, keyFile, steady, moved, configuration;

/** For hooks, where expect.poll is not allowed. */
const untilPrepared = ({ standing }) =>
  vi.waitUntil(async () => (await standing()) === "Prepared, Normal, Yes", {
    timeout: 60_000,
    interval: 100,
  });

async function configurationOf({ admin }) {
  const users = (await admin.access.users.list.query({})).rows;
  return {
    users: users.map(({ name, role }) => [name, role]),
    settings: await admin.settings.get.query(),
    copySets: await admin.copySets.list.query({ session: "steady" }),
    sessions: (await admin.sessions.list.query({})).rows.map(({ id }) => id).sort(),
    volumes: (await admin.storage.volumes.list.query({})).total,
  };
}

beforeAll(async () => {
  simulator = await startSimulator(estateFor({ sites: 2, slots: 2, copySeconds: 0.2 }));
  old = await startTestServer({ simulator });
  keyFile = join(old.data, "secret.key");
  steady = await createSession(old, simulator, "mmfofb", { name: "steady" });
  moved = await createSession(old, simulator, "mmfofb", { name: "moved", slot: 1 });
  await Promise.all([steady, moved].map((one) => one.run("start_h1:h2")));
  await Promise.all([steady, moved].map(untilPrepared));
  await old.addUser("olga", "operator", ["steady"]);
  await old.admin.settings.update.mutate({ heartbeat: true });
  configuration = await configurationOf(old);
});

afterAll(async () => {
  await old?.stop();
  await simulator?.stop();
  rmSync(scratch, { recursive: true });
});

test("an administrator makes, lists, downloads and deletes a backup", async () => {
  const { attended } = csmcliFor(old);
  const { screen } = await attended("mkbackup");
  const [, path, name] = /^IWNR1905I .* (\S+\/(\S+))\.$/m.exec(screen);
  expect((await attended("lsbackup")).screen).toMatch(new RegExp(`${name} +manual +\\S+:\\d\\dZ `));

  const headers = { authorization: `Bearer ${await old.token("admin")}` };
  const get = (name) => fetch(`${old.httpUrl}/api/files/backups/${name}`, { headers });
  const bytes = Buffer.from(await (await get(name)).arrayBuffer());
  expect(bytes).toEqual(readFileSync(path));
  const text = gunzipSync(bytes).toString();
  for (const secret of [simulator.status.systems[0].password, "PRIVATE KEY"]) {
    expect(text).not.toContain(secret);
  }
  expect((await get("..%2Fsecret.key")).status).toBe(404);
  expect((await refusalOf(old.admin.backups.remove.mutate({ name: "../secret.key" }))).id).toBe(
    "IWNL5320E",
  );

  expect((await attended(`rmbackup ${name}`, "y")).code).toBe(0);
  expect((await old.admin.backups.list.query()).rows).toEqual([]);
});

test("a backup is made each day, and only daily ones are deleted", async () => {
  const { backups } = old.services;
  const { attended } = csmcliFor(old);
  const kindsOn = async (...days) => {
    for (const day of days) {
      vi.setSystemTime(Date.UTC(2020, 0, 1) + day * DAY_MS);
      await backups.makeIfDue().finally(() => vi.useRealTimers());
    }
    const files = await backups.shelf.list();
    return files.map(({ kind, madeAt }) =>
      kind === "daily" ? new Date(madeAt).getUTCDate() : kind,
    );
  };
  await backups.make();
  await attended("chbackup -keep 2");
  expect(await kindsOn(0, 0.5)).toEqual(["manual", 1]);
  expect(await kindsOn(1, 2)).toEqual(["manual", 3, 2]);
  await attended("chbackup -keep 0");
  expect(await kindsOn(3)).toEqual(["manual", 3, 2]);
});

describe("once the server is lost", () => {
  beforeAll(async () => {
    // As if the backup had caught a Terminate, which then failed.
    const session = old.services.engine.sessions.named("steady");
    const terminate = session.route.transitions.find(({ command }) => command === "Terminate");
    const run = newRun(terminate, "cut-short", "admin", Date.now());
    await old.services.engine.recorder.save(session, run);
    const request = { kind: "session.command", input: {}, summary: "Terminate", details: [] };
    const context = { ...old.services, actor: SYSTEM_ACTOR };
    await expect(hold(context, request)).rejects.toThrow("Terminate");
    writeFileSync(file, readFileSync((await old.services.backups.make()).path));

    await moved.run("suspend", "recover", "enable_copy_to_site_1", "start_h2:h1");
    await untilPrepared(moved);
    await old.halt();
  });

  async function restored(flags, databaseUrl) {
    const server = new TestServer({ simulator, databaseUrl });
    onTestFinished(() => server.stop());
    const args = ["restore", file, "--data", server.data, ...flags];
    const { code, output } = await spawnLockstep(args, { LOCKSTEP_DATABASE_URL: databaseUrl })
      .finished;
    expect({ code, output }).toEqual({ code: 0, output: expect.stringContaining("IWNL5306I") });
    await server.start();
    server.admin = await server.signIn("admin");
    const reach = (name, view) =>
      expect.poll(() => server.admin.sessions.get.query({ name })).toMatchObject(view);
    return { server, output, reach };
  }

  const PREPARED = { state: "Prepared", recoverable: { verdict: "Yes" } };

  test.each(STORES)(
    "a restore into %s picks up the sessions as the arrays have them",
    async (store) => {
      const url = store === "postgres" ? await newPostgresDatabase() : undefined;
      const { server, reach } = await restored(["--key", keyFile], url);
      expect(await configurationOf(server)).toEqual(configuration);
      expect(readFileSync(server.caFile)).toEqual(readFileSync(old.caFile));
      expect(await server.services.db.login.count()).toBe(1);
      expect(await server.services.db.approval.findMany()).toMatchObject([{ state: "Void" }]);
      expect(await csmcliFor(server).attended("chkaudit")).toMatchObject({ code: 0 });

      await reach("steady", { ...PREPARED, run: { command: "Terminate", state: "failed" } });
      await reach("moved", { ...PREPARED, route: "H2->H1", activeHost: "H2" });
      const requests = server.services.diagnostics.traffic.recent().map(({ request }) => request);
      expect(requests.length).toBeGreaterThan(0);
      expect(requests.filter((request) => !/^(ls|show)/.test(request))).toEqual([]);

      if (!url) return;
      const data = join(scratch, "second");
      const again = restore({ file, data, databaseUrl: url, log: createLog() });
      await expect(again).rejects.toMatchObject({ id: "IWNL5327E" });
      expect(existsSync(data)).toBe(false);
    },
  );

  test("without the key, it succeeds, vouches for nothing, and asks for the passwords", async () => {
    const { server, output, reach } = await restored([]);
    expect(output).toContain("IWNL5305W");
    await reach("steady", { recoverable: { verdict: "Unknown" } });
    const { rows } = await server.admin.storage.systems.list.query({});
    for (const { id, health, connection } of rows) {
      expect(health.problem).toContain("enter them again");
      const { host, port, username, password } = simulator.status.systems.find(
        (one) => one.id === id,
      );
      const endpoints = [{ host, port, username, password }];
      await server.admin.storage.connections.update.mutate({ id: connection.id, endpoints });
    }
    await reach("steady", PREPARED);
    await reach("moved", { ...PREPARED, route: "H2->H1" });
  });

  test("a restore that is refused changes nothing", async () => {
    const [data, cut, otherKey] = ["new", "cut.gz", "other.key"].map((name) => join(scratch, name));
    writeFileSync(cut, readFileSync(file).subarray(0, -30));
    writeFileSync(otherKey, Buffer.alloc(32));
    const before = lastingFilesIn(old.data);
    for (const [options, id] of [
      [{ file: cut }, "IWNL5323E"],
      [{ file: join(scratch, "missing") }, "IWNL5321E"],
      [{ keyFile: otherKey }, "IWNL5325E"],
      [{ keyFile: join(scratch, "missing") }, "IWNL5321E"],
      [{ data: old.data }, "IWNL5326E"],
    ]) {
      await expect(restore({ file, data, log: createLog(), ...options })).rejects.toMatchObject({
        id,
      });
    }
    expect(existsSync(data)).toBe(false);
    expect(lastingFilesIn(old.data)).toEqual(before);
  });
});
