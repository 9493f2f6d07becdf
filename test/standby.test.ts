/** Two server processes on real PostgreSQL. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { TOTP } from "otpauth";
import pg from "pg";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { appRouter } from "@/server/api/trpc/router";
import { webhookReceiver } from "./support/alert-receivers";
import { csmcliFor } from "./support/csmcli";
import { estateFor } from "./support/estate";
import { DATABASE_PASSWORD, query, TestPostgres } from "./support/postgres";
import { restClient } from "./support/rest";
import { PASSWORD, refusalOf, startTestServer } from "./support/server";
import { createSession } from "./support/sessions";
import { startSimulator } from "./support/simulator";
import { newPostgresDatabase } from "./support/stores";

const PREPARED = "Prepared, Normal, Yes";
/** A long lease does not lapse because the machine is busy. A short one is waited out. */
const [LONG_LEASE, SHORT_LEASE] = [50, 10];

const statusOf = (server) => server.admin.servers.status.query();
const reach = (server, role, status) =>
  expect
    .poll(() => statusOf(server), { interval: 400 })
    .toMatchObject({ role, ...(status && { status }) });
const viewOn = (server) => server.admin.sessions.get.query({ name: "mmfofb" });
const runOn = (server, action) => server.admin.sessions.run.mutate({ name: "mmfofb", action });
const eventsOn = async (server, search) => (await server.admin.events.list.query({ search })).rows;

async function reachOn(server, standing) {
  const now = async () => {
    const { state, status, recoverable } = await viewOn(server);
    return `${state}, ${status}, ${recoverable.verdict}`;
  };
  await expect.poll(now, { interval: 400 }).toContain(standing);
}

async function addHook(server) {
  const { url, got } = await webhookReceiver();
  const hook = { name: "hook", kind: "webhook", url, secret: PASSWORD, quietSeconds: 0 };
  await server.admin.alerts.channels.add.mutate(hook);
  return got;
}

const textOf = (got) => got.map(({ body }) => body).join("");

/** A runbook's run that waits for a person, as `standby` too can see. */
async function pausedRun({ admin: { runbooks } }, standby) {
  const stages = [{ name: "Ask", steps: [{ do: "pause", text: "Look around." }] }];
  await runbooks.create.mutate({ name: "Paused", stages });
  const { id } = await runbooks.start.mutate({ of: { runbook: "Paused" } });
  const state = async () => (await standby.admin.runbooks.runs.query()).rows[0]?.state;
  await expect.poll(state).toBe("Waiting");
  return { id, state };
}

/** `one` is active, with a session that is Defined. `two` has yet to be paired. */
async function startTwo(urls, leaseSeconds, stops) {
  const simulator = await startSimulator(estateFor({ sites: 2, holdSeconds: 60, copySeconds: 1 }));
  stops.push(() => simulator.stop());
  const start = async (databaseUrl, addSystems) => {
    const options = { simulator, databaseUrl, addSystems, ownProcess: true, leaseSeconds };
    const server = await startTestServer(options);
    stops.push(() => server.kill().then(() => server.stop()));
    return server;
  };
  const one = await start(urls[0], true);
  const session = await createSession(one, simulator, "mmfofb");
  return { control: simulator.control, session, one, two: await start(urls[1], false) };
}

async function stopAll(stops) {
  for (const stop of stops.toReversed()) await stop();
}

describe("on one database", () => {
  const stops = [];
  let url, control, one, two;
  beforeAll(async () => {
    url = await newPostgresDatabase();
    ({ control, one, two } = await startTwo([url, url], LONG_LEASE, stops));
  });
  afterAll(() => stopAll(stops));

  const objects = async () =>
    (await control.status()).pairs.map(({ source, target, state }) => [source, target, state]);
  /** In place of waiting out the long lease of a server that is not running. */
  async function endLeaseFor(heir) {
    const [{ epoch }] = await query(url, "SELECT epoch FROM _lease");
    // Again and again, since a last renewal may have been on its way.
    const roleAfterEnding = async () => {
      await query(url, `UPDATE _lease SET "expiresAt" = now() WHERE epoch = ${epoch}`);
      return (await statusOf(heir)).role;
    };
    await expect.poll(roleAfterEnding, { interval: 1_000 }).toBe("active");
  }

  test("pairing gives the key only to the server whose fingerprint was confirmed", async () => {
    await reach(two, "standby", "Not Paired");
    expect((await refusalOf(two.admin.servers.takeOver.mutate())).id).toBe("IWNL6524E");
    const setstdby = `setstdby -quiet -server 127.0.0.1 -port ${two.port} -fingerprint`;
    expect((await csmcliFor(one).attended(`${setstdby} SHA256:other`)).screen).toContain(
      "IWNL6528E",
    );
    const key = (server) => readFileSync(join(server.data, "secret.key"));
    expect(key(two)).not.toEqual(key(one));

    // Under dual control, a second person must agree too.
    const { approvals } = await one.addUser("second", "admin");
    await approvals.setDualControl.mutate({ isOn: true });
    const [fingerprint] = /SHA256:\S+/.exec(two.output);
    const { screen } = await csmcliFor(one).attended(`${setstdby} ${fingerprint}`);
    const request = { id: Number(/IWNL4300W .*request (\d+)/.exec(screen)[1]) };
    expect((await approvals.get.query(request)).details[0]).toContain(fingerprint);
    expect(await query(url, `SELECT 1 FROM _servers WHERE "wrappedKey" IS NOT NULL`)).toEqual([]);
    const { messages } = await approvals.approve.mutate(request);
    expect(messages.map(({ id }) => id)).toContain("IWNR3020I");
    await query(url, `DELETE FROM "Setting" WHERE name = 'dualControl'`);
    await reach(one, "active", "Synchronized");
    expect(key(two)).toEqual(key(one));
    await expect
      .poll(async () => (await statusOf(one)).servers.map(({ systems }) => systems?.connected))
      .toEqual([2, 2]);
    expect((await csmcliFor(two).attended("lshaservers -fmt delim")).screen).toContain(
      `127.0.0.1,ACTIVE,Synchronized,${one.port}\n127.0.0.1,STANDBY,Synchronized,${two.port}`,
    );
    expect((await csmcliFor(two).attended("hareconnect")).screen).toContain("IWNR3052I");
    expect((await csmcliFor(two).attended("rmactive -quiet")).screen).toContain("IWNL6531E");
  });

  test("the standby refuses changes, and the active server stores its audit", async () => {
    expect((await refusalOf(runOn(two, "start_h1:h2"))).id).toBe("IWNL6521E");
    const readiness = async ({ httpUrl }) => (await fetch(`${httpUrl}/readyz`)).status;
    expect([await readiness(one), await readiness(two)]).toEqual([200, 503]);
    await expect
      .poll(() => eventsOn(one, "IWNL6521E"))
      .toMatchObject([{ user: "admin", session: "mmfofb" }]);
  });

  test("every listing works on the standby, which logs no error", async () => {
    const queries = Object.entries(appRouter._def.procedures).filter(
      ([, { _def }]) => _def.type === "query",
    );
    expect(queries.length).toBeGreaterThan(25);
    for (const [path] of queries) {
      const call = path.split(".").reduce((parent, name) => parent[name], two.admin);
      const asked = call.query({ ...(/^sessions\./.test(path) && { name: "mmfofb" }) });
      const code = await asked.then(
        () => "OK",
        (error) => error.data.code,
      );
      expect(code, path).toBeOneOf(["OK", "BAD_REQUEST"]);
    }
    expect(two.output).not.toContain('"level":50');
    expect((await refusalOf(eventsOn(two, "a\0"))).text).toContain("NUL character");
  });

  test("over REST the standby says who is active and changes nothing, and can be paired anew", async () => {
    const [active, standby] = [await restClient(one), await restClient(two)];
    expect(await standby.get("/system/ha")).toMatchObject({
      islocalactive: false,
      serverinfo: [{ serverRole: "ACTIVE", serverPort: one.port }, { serverRole: "STANDBY" }],
    });
    expect(await standby.get("/sessions/short")).toMatchObject([{ name: "mmfofb" }]);
    expect(await standby.msg("POST /sessions/mmfofb", "cmd=Start+H1-%3EH2")).toBe("IWNL6521E");
    expect(await standby.msg("GET /system/backupserver/download")).toBe("IWNL6521E");
    expect(await standby.msg("PUT /system/ha/setServerAsStandby/127.0.0.1")).toBe("IWNL5230E");

    const pair = (password) =>
      active.msg(`PUT /system/ha/setStandbyServer/127.0.0.1/admin/${password}/${two.port}`);
    expect(await active.msg("PUT /system/ha/removeHaServer/server")).toBe("IWNL6529E");
    expect(await active.msg("PUT /system/ha/removeHaServer/127.0.0.1")).toMatch(/I$/);
    expect([await pair("wrong"), await pair(PASSWORD)]).toEqual(["IWNL5229E", "IWNR3020I"]);
    await reach(one, "active", "Synchronized");
    await reach(two, "standby", "Synchronized");
  });

  test("a one-time code signs in to the standby once, until the user is removed", async () => {
    const { account } = await one.addUser("careful", "monitor");
    const { secret } = await account.totp.begin.mutate({ currentPassword: PASSWORD });
    const codeAt = (timestamp) => new TOTP({ secret }).generate({ timestamp });
    const { recoveryCodes } = await account.totp.confirm.mutate({ code: codeAt(Date.now()) });
    const signIn = (code) =>
      two.client().auth.issueToken.mutate({ username: "careful", password: PASSWORD, code });
    let client;
    for (const code of [codeAt(Date.now() + 30_000), recoveryCodes[0]]) {
      client = two.client((await signIn(code)).token);
      expect((await refusalOf(signIn(code))).code).toBe("UNAUTHORIZED");
    }
    expect(await client.auth.me.query()).toMatchObject({ name: "careful" });
    await one.admin.access.users.remove.mutate({ name: "careful" });
    expect(await client.auth.me.query()).toBeNull();
  });

  test("hatakeover swaps the roles of two running servers", async () => {
    expect((await csmcliFor(two).attended("hatakeover -quiet")).screen).toContain("IWNR3063I");
    await reach(one, "standby", "Synchronized");
  });

  test("the standby finishes the command and the runbook of an active server that is killed, and alerts", async () => {
    const got = await addHook(two);
    const { id, state } = await pausedRun(two, one);
    await control.hang({ command: "mkpprc", after: true });
    runOn(two, "start_h1:h2").catch(() => undefined);
    await expect.poll(async () => (await control.status()).hung).toHaveLength(1);
    await two.kill();
    await endLeaseFor(one);
    await reachOn(one, PREPARED);
    expect(await eventsOn(one, `:${one.port} has become the active server`)).toHaveLength(1);
    await expect.poll(() => textOf(got)).toContain(`:${one.port} has become the active server`);
    await one.admin.runbooks.proceed.mutate({ id });
    await expect.poll(state).toBe("Completed");

    two.leaseSeconds = SHORT_LEASE;
    await two.start();
    two.admin = await two.signIn("admin");
    await reach(two, "standby", "Synchronized");
    await reachOn(two, PREPARED);
  });

  test("a server that is paused between two steps until its lease lapses starts no more", async () => {
    // Paused, `one` cannot take the short lease before its time, however slow this machine is.
    one.signal("SIGSTOP");
    onTestFinished(() => [one, two].forEach((server) => server.signal("SIGCONT")));
    await endLeaseFor(two);
    await reachOn(two, PREPARED);

    // The journal of a Terminate's last step waits for this lock, before the step begins.
    const gate = new pg.Client(url);
    await gate.connect();
    onTestFinished(() => gate.end());
    await gate.query(`
      CREATE FUNCTION gate() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        IF NEW.journal LIKE '%"do":"clear"%"state":"running"%' THEN PERFORM pg_advisory_xact_lock(1); END IF;
        RETURN NEW; END $$;
      CREATE TRIGGER gate BEFORE UPDATE ON "CommandRun" FOR EACH ROW EXECUTE FUNCTION gate();
      SELECT pg_advisory_lock(1)`);
    const refusal = refusalOf(runOn(two, "terminate")).catch((error) => error);
    const waiting =
      "SELECT 1 FROM pg_stat_activity WHERE wait_event = 'advisory' AND datname = current_database()";
    await expect.poll(() => query(url, waiting)).toHaveLength(1);
    two.signal("SIGSTOP");
    await gate.end();

    // The other server finishes the Terminate, and makes new pairs for a stale step to remove.
    const [{ epoch }] = await query(url, "SELECT epoch FROM _lease");
    one.signal("SIGCONT");
    await expect
      .poll(() => statusOf(one), { interval: 400 })
      .toMatchObject({ role: "active", lease: { epoch: epoch + 1 } });
    await reachOn(one, "Defined");
    await runOn(one, "start_h1:h2");
    await reachOn(one, PREPARED);
    const before = await objects();

    two.signal("SIGCONT");
    expect((await refusal).id).toBe("IWNL6522E");
    await reach(two, "standby", "Synchronized");
    await reachOn(two, PREPARED);
    expect(before).not.toEqual([]);
    expect(await objects()).toEqual(before);
    expect(
      await query(url, `SELECT 1 FROM "Session" WHERE runtime LIKE '%"H1->H2"%'`),
    ).toHaveLength(1);
  });

  test("rmstdby parts the two, and rmactive carries on alone", async () => {
    expect((await csmcliFor(one).attended("rmstdby -quiet -server 127.0.0.1")).code).toBe(0);
    await reach(two, "standby", "Not Paired");
    await one.halt();
    expect((await csmcliFor(two).attended("rmactive -quiet")).screen).toContain("IWNR3063I");
    await reach(two, "active", "No Standby");
    expect(one.output + two.output).not.toContain(DATABASE_PASSWORD);
  });
});

describe("with a replica at site 2", () => {
  const stops = [];
  afterAll(() => stopAll(stops));

  test("site 1 is lost, site 2 takes over and recovers, and site 1 stands down on its return", async () => {
    const primary = await TestPostgres.start();
    stops.push(() => primary.stop());
    const replica = await primary.replica();
    stops.push(() => replica.stop());
    // A replica's server never takes the lease by itself, so a busy machine cannot move it.
    const urls = [primary.url, replica.url];
    const { control, session, one, two } = await startTwo(urls, SHORT_LEASE, stops);
    const got = await addHook(one);

    const caFile = join(two.data, "both.pem");
    writeFileSync(caFile, [one, two].map((server) => readFileSync(server.caFile)).join("\n"));
    await csmcliFor(two).ok(`setasstdby -quiet -server 127.0.0.1 -port ${one.port}`, {
      env: { LOCKSTEP_CA_FILE: caFile },
    });
    await session.write("H1");
    await session.run("start_h1:h2");
    await reachOn(two, PREPARED);
    const run = await pausedRun(one, two);

    await Promise.all([one.kill(), primary.kill(), control.failSite({ site: "North" })]);
    two.admin = await two.signIn("admin");
    await expect.poll(() => textOf(got)).toContain("cannot take over by itself");
    await reach(two, "standby", "Disconnected");
    await two.admin.servers.takeOver.mutate();
    expect(await run.state()).toBe("Failed");
    await expect
      .poll(async () => (await viewOn(two)).commands)
      .toContainEqual(expect.objectContaining({ label: "Recover", unavailable: null }));
    expect((await viewOn(two)).recoverable.verdict).toBe("Unknown");
    await runOn(two, "recover");
    await reachOn(two, "Target Available");
    const { consistent, write } = await session.verify("H2");
    expect(consistent).toBe(true);
    expect(write).toBeGreaterThanOrEqual((await control.status()).lastWriteBeforeFault);

    // Unable to hear site 2, site 1 becomes active on its old database, until it does hear.
    two.signal("SIGSTOP");
    await primary.resume();
    await one.start();
    await reach(one, "active");
    two.signal("SIGCONT");
    await reach(one, "standby", "Superseded");
    expect((await refusalOf(one.admin.servers.takeOver.mutate())).id).toBe("IWNL6525E");
  });
});

test("on SQLite the listings show one active server, and the rest say how to move", async () => {
  const server = await startTestServer();
  try {
    const { attended } = csmcliFor(server);
    expect((await attended("lshaservers -fmt delim")).screen).toContain(
      `127.0.0.1,ACTIVE,No Standby,${server.port}`,
    );
    expect((await attended("showha")).screen).toMatch(/Status +No Standby\nError +None\nIWNR3048I/);
    const elsewhere = `-quiet -server 127.0.0.1`;
    for (const line of [
      ...["setstdby", "setasstdby", "rmstdby", "rmactive"].map((name) => `${name} ${elsewhere}`),
      ...["hareconnect", "hatakeover -quiet"],
    ]) {
      expect(await attended(line), line).toEqual({
        code: 6,
        screen: expect.stringMatching(/^IWNL6520E .*lockstep restore/),
      });
    }
  } finally {
    await server.stop();
  }
});
