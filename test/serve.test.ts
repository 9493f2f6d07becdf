import { X509Certificate } from "node:crypto";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import Sqlite from "libsql";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { PASSWORD, refusalOf, startTestServer, type TestServer } from "./support/server";
import { addressesIn, spawnLockstep } from "./support/server-process";

const run = (args, env = {}) => spawnLockstep(args, env).finished;

function newFolder() {
  const parent = mkdtempSync(join(tmpdir(), "lockstep-serve-"));
  onTestFinished(() => rmSync(parent, { recursive: true }));
  return join(parent, "new folder");
}

describe("with a server running", () => {
  let server: TestServer;
  beforeAll(async () => (server = await startTestServer({ ownProcess: true })));
  afterAll(() => server.stop());

  test("a second is refused its folder, until the first is killed", async () => {
    expect(await run(["serve", "--data", server.data, "--port", "0"])).toEqual({
      code: 1,
      output: expect.stringContaining(`Another Lockstep server is using ${server.data}`),
    });
    const authority = readFileSync(server.caFile, "utf8");
    await server.kill();
    await server.start();
    expect(await server.admin.auth.me.query()).toMatchObject({ name: "admin" });
    expect(readFileSync(server.caFile, "utf8")).toBe(authority);
    expect(server.output).not.toContain("First sign-in");
  });

  test("a second is refused its port", async () => {
    const flags = ["--data", newFolder(), `--port=${server.port}`, "--trap-port=0"];
    expect(await run(["serve", ...flags])).toEqual({
      code: 1,
      output: `Lockstep cannot listen on 127.0.0.1 port ${server.port}: the port is in use.\n`,
    });
  });

  test("reset-password lets a locked-out user back in, and ends their logins", async () => {
    const before = await server.addUser("lost", "admin");
    for (let n = 0; n < 5; n++) await refusalOf(server.token("lost", "a guess"));
    const { output } = await run(["reset-password", "--data", server.data, "LOST"]);
    const password = /^lost can now sign in with the password (\w+)\n$/.exec(output)?.[1];
    expect(await before.auth.me.query()).toBeNull();
    const after = await server.signIn("lost", password);
    expect((await after.events.list.query({ user: "(server)", limit: 1 })).rows).toMatchObject([
      { messageId: "IWNL4008W" },
    ]);
  });

  test("reset-password says what is wrong, and creates nothing", async () => {
    const nowhere = newFolder();
    expect((await run(["reset-password", "--data", nowhere])).output).toContain("does not exist");
    expect(existsSync(nowhere)).toBe(false);
    expect(await run(["reset-password", "--data", server.data, "root"])).toEqual({
      code: 1,
      output: expect.stringContaining("The administrators are: admin"),
    });
  });

  test("SIGTERM stops it cleanly, and it will not start on a newer database", async () => {
    expect(await server.halt()).toBe(0);
    const db = new Sqlite(join(server.data, "lockstep.db"));
    expect(db.prepare("SELECT messageId FROM Event ORDER BY id DESC LIMIT 1").all()).toEqual([
      { messageId: "IWNL5002I" },
    ]);
    db.exec("INSERT INTO _migrations VALUES ('9999_future', '')");
    await expect(server.start()).rejects.toThrow("written by a newer Lockstep");
  });
});

test("a first start makes private files and a password, and outlives a busy trap port", async () => {
  const taken = createSocket("udp4").bind(0, "127.0.0.1");
  await once(taken, "listening");
  onTestFinished(() => void taken.close());
  const data = newFolder();
  const ports = ["--port=0", "--http-port=0", `--trap-port=${taken.address().port}`];
  const server = spawnLockstep(["serve", "--data", data, ...ports]);
  try {
    await server.ready();
    expect(server.output()).toMatch(/IWNL5004W SNMP traps cannot be received/);
    expect(server.output()).toMatch(/Lockstep is ready at https:\/\/127\.0\.0\.1:\d+\n$/);
    const password = /First sign-in: admin, with the password (\w{20})\n/.exec(
      server.output(),
    )?.[1];
    const { httpPort } = addressesIn(server.output());
    const response = await fetch(`http://127.0.0.1:${httpPort}/api/trpc/auth.signIn`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ username: "admin", password }),
    });
    expect(response.status).toBe(200);

    const certificate = new X509Certificate(readFileSync(join(data, "tls", "server.pem")));
    expect(certificate.subjectAltName).toContain(hostname());
    const files = ["", ...readdirSync(data, { recursive: true })];
    expect(files.filter((file) => statSync(join(data, file)).mode & 0o077)).toEqual([]);
  } finally {
    await server.signal("SIGINT");
  }
});

test.each([
  [["--port=65536"], {}, "Use a whole number from 0 to 65535."],
  [["--port=0", "--host="], {}, "It cannot be empty."],
  [["--port=0"], { LOCKSTEP_INITIAL_PASSWORD: "short" }, "must have 8 to 1,024 characters"],
])("serve %j with %j is refused", async (flags, env, words) => {
  expect(await run(["serve", "--data", newFolder(), ...flags], env)).toEqual({
    code: 1,
    output: expect.stringContaining(words),
  });
});

test("the set-up hook runs as the server, after the first users are made", async () => {
  const steps = [];
  const server = await startTestServer({
    hooks: {
      firstUsers: [
        { name: "admin", role: "admin" },
        { name: "monitor", role: "monitor" },
      ],
      async setUp({ actor, db }) {
        steps.push(actor.name, await db.user.count());
      },
    },
  });
  onTestFinished(() => server.stop());
  expect(steps).toEqual(["(server)", 2]);
  expect(await (await server.signIn("monitor")).auth.me.query()).toMatchObject({ role: "monitor" });
  expect(server.output).not.toContain(PASSWORD);
});
