import { TOTP, URI } from "otpauth";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { DIRECTORY_PRESETS } from "@/server/domain/directory";
import { resetPassword } from "@/server/services/access/reset-password";
import { csmcliFor } from "./support/csmcli";
import { tcpServer } from "./support/loopback";
import { PASSWORD, refusalOf, startTestServer } from "./support/server";

let server, cli;
beforeAll(async () => {
  server = await startTestServer();
  cli = csmcliFor(server);
});
afterAll(() => server.stop());
afterEach(() => vi.useRealTimers());

const later = (ms) => vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + ms });
const idOf = async (call) => (await refusalOf(call)).id;
const roleOf = async (client) => (await client.auth.me.query())?.role;
const signIn = (username, code?) =>
  server.client().auth.issueToken.mutate({ username, password: PASSWORD, code });

describe("an authenticator", () => {
  async function enrolled(name) {
    later(0);
    const client = await server.addUser(name, "monitor");
    const { uri, secret } = await client.account.totp.begin.mutate({ currentPassword: PASSWORD });
    const app = URI.parse(uri) as TOTP;
    const { recoveryCodes } = await client.account.totp.confirm.mutate({ code: app.generate() });
    return { client, app, secret, recoveryCodes };
  }

  test("counts only once a right code has confirmed it, which ends other logins", async () => {
    const client = await server.addUser("careful", "monitor");
    const { begin, confirm } = client.account.totp;
    expect(await idOf(begin.mutate({ currentPassword: "not it" }))).toBe("IWNL4026E");
    const { secret } = await begin.mutate({ currentPassword: PASSWORD });
    expect((await refusalOf(confirm.mutate({ code: "12345" }))).fields).toHaveProperty("code");
    const other = await server.signIn("careful");
    await confirm.mutate({ code: new TOTP({ secret }).generate() });
    expect([await roleOf(client), await roleOf(other)]).toEqual(["monitor", undefined]);
    expect(await idOf(signIn("careful"))).toBe("IWNL4220E");
    expect(await idOf(begin.mutate({ currentPassword: PASSWORD }))).toBe("IWNL4223E");
  });

  test("a code works once, even if sent twice at once, and not when it is old", async () => {
    const { app } = await enrolled("once");
    expect(await idOf(signIn("once", app.generate()))).toBe("IWNL4221E");
    later(30_000);
    const both = await Promise.allSettled([1, 2].map(() => signIn("once", app.generate())));
    expect(both.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
    later(30_000);
    const old = app.generate();
    later(60_000);
    expect(await idOf(signIn("once", old))).toBe("IWNL4221E");
    expect((await signIn("once", app.generate().replace(/^.../, "$& "))).user.name).toBe("once");
  });

  test("wrong codes are throttled, and the right password does not clear the count", async () => {
    const { recoveryCodes } = await enrolled("guessed");
    for (let guess = 0; guess < 5; guess++) {
      expect(await idOf(signIn("guessed"))).toBe("IWNL4220E");
      expect(await idOf(signIn("guessed", "wrong"))).toBe("IWNL4221E");
    }
    expect(await idOf(signIn("guessed", recoveryCodes[0]))).toBe("IWNL4023E");
  });

  test("a recovery code works once, and neither it nor the key is stored as it is", async () => {
    const { client, secret, recoveryCodes } = await enrolled("lost");
    const [first, second] = recoveryCodes;
    await signIn("lost", first.toUpperCase());
    expect(await idOf(signIn("lost", first))).toBe("IWNL4221E");
    expect(await client.account.totp.get.query()).toEqual({ isOn: true, recoveryCodes: 9 });
    const { db } = server.services;
    const stored = JSON.stringify([
      await db.authenticator.findMany({ include: { recoveryCodes: true } }),
      await db.event.findMany(),
    ]);
    for (const text of [secret, second, second.replaceAll("-", "")]) {
      expect(stored).not.toContain(text);
    }
    await client.account.totp.remove.mutate({ currentPassword: PASSWORD, code: second });
    await signIn("lost");
  });

  test.each([
    ["helped", (name) => cli.attended(`rmtotp -user ${name}`, "y")],
    ["rescued", (name) => resetPassword(server.services, name, PASSWORD)],
  ])("%s signs in with a password alone after a reset", async (name, reset) => {
    const { client } = await enrolled(name);
    await reset(name);
    expect(await roleOf(client)).toBeUndefined();
    expect((await signIn(name)).user.name).toBe(name);
  });

  test("csmcli takes a code as a flag or at a prompt, and says how if it has none", async () => {
    const { recoveryCodes } = await enrolled("typist");
    const as = (line, ...answers) => cli.attendedAs({ user: "typist" }, line, ...answers);
    expect((await as(`-code ${recoveryCodes[0]} whoami`)).screen).toContain("as typist");
    expect((await as("whoami", recoveryCodes[1])).screen).toContain("as typist");
    expect(await as("whoami")).toEqual({ code: 5, screen: expect.stringContaining("-code") });
  });

  test("mktotp shows a QR code, and leaves sign-in as it was after a wrong code", async () => {
    const { code, screen } = await cli.attended("mktotp", PASSWORD, "wrong");
    expect([code, screen]).toEqual([6, expect.stringMatching(/█[^]*key [A-Z2-7]{32}/)]);
    expect((await signIn("admin")).user.name).toBe("admin");
  });
});

describe("an API token", () => {
  async function tokenOf(name, terms = {}) {
    const owner = await server.addUser(name, "admin");
    const { token } = await owner.account.tokens.create.mutate({ name: "nightly", ...terms });
    return { owner, token, client: server.client(token) };
  }

  test("has its owner's rights as they are now, and shows its last use", async () => {
    const { owner, token, client } = await tokenOf("scripted");
    const row = async () => (await owner.account.tokens.list.query({ search: "scripted" })).rows[0];
    expect(await row()).toMatchObject({ name: "nightly", lastUsedAt: null, expiresAt: null });
    expect(await roleOf(client)).toBe("admin");
    expect(await row()).toMatchObject({ lastUsedAt: expect.any(Number), lastAddress: "127.0.0.1" });
    const { db } = server.services;
    const stored = [await db.apiToken.findMany(), await db.event.findMany()];
    expect(JSON.stringify(stored)).not.toContain(token);

    await server.admin.access.users.update.mutate({ name: "scripted", role: "monitor" });
    expect(await idOf(client.access.users.list.query())).toBe("IWNL4024E");
    await server.admin.access.users.update.mutate({ name: "scripted", role: null });
    expect(await idOf(client.events.list.query())).toBe("IWNL4274E");
  });

  test("outlasts the idle time but not its expiry, and makes no other credentials", async () => {
    const { client } = await tokenOf("brief", { days: 2, readOnly: true });
    expect(await idOf(client.account.tokens.create.mutate({ name: "child" }))).toBe("IWNL4273E");
    const begin = client.account.totp.begin.mutate({ currentPassword: PASSWORD });
    expect(await idOf(begin)).toBe("IWNL4273E");
    later(47 * 3_600_000);
    expect(await roleOf(client)).toBe("monitor");
    later(3_600_000);
    expect(await roleOf(client)).toBeUndefined();
  });

  test("is hidden from others, and ends with a password that an administrator sets", async () => {
    const { client } = await tokenOf("private");
    const { list, revoke } = (await server.addUser("nosy", "operator")).account.tokens;
    expect((await list.query()).total).toBe(0);
    expect(await idOf(revoke.mutate({ name: "nightly", owner: "private" }))).toBe("IWNL4024E");
    await server.admin.access.users.update.mutate({ name: "private", password: PASSWORD });
    expect(await roleOf(client)).toBeUndefined();
  });

  test("is made, used, listed and revoked with csmcli", async () => {
    const [token] = /^lockstep_\S+$/m.exec((await cli.attended("mktoken -days 7 cron")).screen);
    expect((await cli.attended("mktoken CRON")).screen).toContain("IWNL4270E");
    const listed = await cli.attendedAs({ token }, "lstoken");
    expect(listed.screen).toMatch(/^cron +admin +No +\d{4}\S+ +\d{4}\S+/m);
    expect((await cli.attended("rmtoken cron", "y")).code).toBe(0);
    expect((await cli.attendedAs({ token }, "lstoken")).code).toBe(5);
  });
});

describe("a directory", () => {
  const settings = {
    ...DIRECTORY_PRESETS.ad,
    urls: ["ldaps://127.0.0.1:1"],
    bindDn: "cn=search",
    bindPassword: "search-secret",
    userBase: "ou=people",
    groupBase: "ou=groups",
  };

  test.each([
    [{ urls: ["http://127.0.0.1"] }, "urls.0"],
    [{ urls: ["ldap://user:secret@127.0.0.1"] }, "urls.0"],
    [{ bindPassword: "" }, "bindPassword"],
    [{ bindPassword: undefined }, "bindPassword"],
    [{ userAttribute: "uid=*)(cn" }, "userAttribute"],
    [{ userFilter: "(unclosed=1" }, "userFilter"],
    [{ groupFilter: "(objectClass=group)" }, "groupFilter"],
  ])("%j is refused at its field", async (change, field) => {
    const { fields } = await refusalOf(
      server.admin.access.directory.set.mutate({ ...settings, ...change }),
    );
    expect(Object.keys(fields)).toEqual([field]);
  });

  test("that hangs holds up no local user, and is sent no password in clear text", async () => {
    const sockets = [];
    let heard = "";
    const { port } = await tcpServer((socket) => {
      sockets.push(socket.on("data", (bytes) => (heard += bytes)));
    });
    const urls = [`ldap://127.0.0.1:${port}`];
    await server.admin.access.directory.set.mutate({ ...settings, urls });
    let isAnswered = false;
    const stuck = idOf(signIn("ann")).finally(() => (isAnswered = true));
    await expect.poll(() => heard).toContain("1.3.6.1.4.1.1466.20037");
    expect([(await signIn("admin")).user.role, isAnswered]).toEqual(["admin", false]);

    sockets[0].destroy();
    expect(await stuck).toBe("IWNL4121E");
    expect([sockets.length, heard.includes(settings.bindPassword)]).toEqual([1, false]);
    expect((await server.admin.events.list.query({ search: "IWNL4104W" })).total).toBe(1);
  });
});
