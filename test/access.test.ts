import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { PASSWORD, refusalOf, startTestServer } from "./support/server";

let server, users, groups, authorizations;
beforeAll(async () => {
  server = await startTestServer();
  ({ users, groups, authorizations } = server.admin.access);
});
afterAll(() => server.stop());
afterEach(() => vi.useRealTimers());

const row = async (list, search) => (await list.list.query({ search })).rows[0];
const roleOf = async (client) => (await client.auth.me.query())?.role;
const lastEvent = async () => (await server.admin.events.list.query({ limit: 1 })).rows[0];

describe("signing in", () => {
  test("a wrong password and an unknown name get one answer, and neither is logged", async () => {
    const wrong = await refusalOf(server.token("admin", "hunter2-wrong"));
    expect(wrong).toMatchObject({ code: "UNAUTHORIZED", id: "IWNL4021E" });
    expect(await lastEvent()).toMatchObject({
      user: "admin",
      address: "127.0.0.1",
      severity: "error",
    });
    expect(await refusalOf(server.token("hunter2-name", "x"))).toEqual(wrong);
    expect((await server.admin.events.list.query({ search: "hunter2" })).total).toBe(0);
  });

  test("names match in any case, and passwords and tokens are stored only as hashes", async () => {
    const token = await server.token(" ADMIN ");
    expect(await server.client(token).auth.me.query()).toMatchObject({ name: "admin" });
    const stored = JSON.stringify(
      await server.services.db.user.findMany({ include: { logins: true } }),
    );
    expect(stored).toContain("$argon2id$");
    expect(stored).not.toContain(PASSWORD);
    expect(stored).not.toContain(token);
  });

  test("five wrong passwords close that account to that address, even in a burst", async () => {
    await server.addUser("guessed", "monitor");
    const guesses = Array.from({ length: 8 }, (_, n) =>
      refusalOf(server.token("guessed", `guess${n}`)),
    );
    const codes = (await Promise.all(guesses)).map(({ code }) => code);
    expect(codes.filter((code) => code === "TOO_MANY_REQUESTS")).toHaveLength(3);
    expect((await refusalOf(server.token("guessed"))).text).toMatch(/Try again in 5 minutes/);
    expect((await server.admin.events.list.query({ search: "IWNL4023E" })).rows).toMatchObject([
      { user: "guessed", address: "127.0.0.1" },
    ]);
    expect(await roleOf(await server.signIn("admin"))).toBe("admin");

    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 301_000 });
    expect(await roleOf(await server.signIn("guessed"))).toBe("monitor");
  });

  test("signing out ends that login alone", async () => {
    const [first, second] = [
      await server.addUser("twice", "monitor"),
      await server.signIn("twice"),
    ];
    await first.auth.signOut.mutate();
    expect([await roleOf(first), await roleOf(second)]).toEqual([undefined, "monitor"]);
  });

  test("changing one's password needs the old one, and ends one's other logins", async () => {
    const [here, there] = [
      await server.addUser("changer", "monitor"),
      await server.signIn("changer"),
    ];
    const change = (currentPassword) =>
      here.auth.changePassword.mutate({ currentPassword, newPassword: "a new password" });
    expect((await refusalOf(change("wrong"))).fields).toHaveProperty("currentPassword");
    await change(PASSWORD);
    expect([await roleOf(here), await roleOf(there)]).toEqual(["monitor", undefined]);
    expect(await roleOf(await server.signIn("changer", "a new password"))).toBe("monitor");
  });
});

describe("users, groups and roles", () => {
  test("a user has the highest of their roles, from the next request on", async () => {
    const user = await server.addUser("Member", "monitor");
    await groups.create.mutate({
      name: "Storage",
      role: "operator",
      members: ["member", "MEMBER"],
    });
    expect(await roleOf(user)).toBe("operator");
    expect(await row(users, "member")).toMatchObject({
      role: "monitor",
      effectiveRole: "operator",
      groups: ["Storage"],
    });
    expect(await row(groups, "stor")).toEqual({
      name: "Storage",
      role: "operator",
      sessions: [],
      members: ["Member"],
    });
    await groups.remove.mutate({ name: "storage" });
    expect(await roleOf(user)).toBe("monitor");
    expect(await row(authorizations, "storage")).toBeUndefined();
  });

  test("losing every role ends a login for good", async () => {
    const user = await server.addUser("leaver", "operator");
    const principal = { type: "user", name: "leaver" };
    expect((await authorizations.remove.mutate(principal)).messages[0].id).toBe("IWNR4013I");
    expect((await refusalOf(server.token("leaver"))).id).toBe("IWNL4022E");
    await authorizations.create.mutate({ ...principal, role: "monitor" });
    expect((await refusalOf(user.server.about.query())).code).toBe("UNAUTHORIZED");
  });

  test("an administrator's new password for a user ends their logins", async () => {
    const user = await server.addUser("forgetful", "monitor");
    await users.update.mutate({ name: "forgetful", password: "another password" });
    expect(await roleOf(user)).toBeUndefined();
    expect(await lastEvent()).toMatchObject({
      user: "admin",
      text: "The password of forgetful was changed.",
    });
  });

  test("a deleted user's role does not pass to a new user of that name", async () => {
    await server.addUser("reused", "admin");
    await users.remove.mutate({ name: "reused" });
    await users.create.mutate({ name: "reused", password: PASSWORD });
    expect(await row(users, "reused")).toMatchObject({ effectiveRole: null });
  });

  test.each([
    [{ name: "ADMIN" }, "name", /already exists/],
    [{ name: "(server)" }, "name", /Start with a letter/],
    [{ password: "short" }, "password", /at least 8/],
    [{ groups: ["nobody"] }, "groups", /No local group is named nobody/],
    [{ sessions: ["payroll"] }, "sessions", /only with the Operator role/],
  ])(
    "creating a user with %j is refused whole, at its field, and logged",
    async (fault, field, words) => {
      const input = { name: "halfmade", password: PASSWORD, role: "monitor", ...fault };
      expect((await refusalOf(users.create.mutate(input))).fields[field]).toMatch(words);
      expect(await lastEvent()).toMatchObject({
        user: "admin",
        text: expect.stringMatching(words),
      });
      expect([await row(users, "halfmade"), await row(authorizations, "halfmade")]).toEqual([
        undefined,
        undefined,
      ]);
    },
  );

  test("a role is granted once, and changed or revoked only if it was granted", async () => {
    const input = { type: "group", name: "EXAMPLE\\dr", role: "monitor" };
    expect((await refusalOf(authorizations.update.mutate(input))).id).toBe("IWNL4030E");
    expect((await refusalOf(authorizations.remove.mutate(input))).id).toBe("IWNL4030E");
    expect((await authorizations.create.mutate(input)).messages[0].id).toBe("IWNR4018I");
    expect((await refusalOf(authorizations.create.mutate(input))).id).toBe("IWNL4029E");
    await authorizations.update.mutate({ ...input, role: "operator" });
    expect(await row(authorizations, "example")).toEqual({
      ...input,
      role: "operator",
      sessions: [],
    });
  });

  test("no change can remove the last administrator who can sign in", async () => {
    const refused = async (call) => expect((await refusalOf(call)).id).toBe("IWNL4032E");
    const self = { type: "user", name: "admin" };
    await authorizations.create.mutate({ type: "user", name: "no account", role: "admin" });
    await refused(users.remove.mutate(self));
    await refused(users.update.mutate({ name: "admin", role: null }));
    await refused(authorizations.update.mutate({ ...self, role: "operator" }));
    await refused(authorizations.remove.mutate(self));

    await groups.create.mutate({ name: "admins", role: "admin", members: ["admin"] });
    await authorizations.remove.mutate(self);
    await refused(users.update.mutate({ name: "admin", groups: [] }));
    await refused(groups.update.mutate({ name: "admins", members: [] }));
    await refused(groups.update.mutate({ name: "admins", role: "monitor" }));
    await refused(groups.remove.mutate({ name: "admins" }));
    expect(await roleOf(server.admin)).toBe("admin");
  });

  test("two administrators cannot remove each other at once", async () => {
    const rival = await server.addUser("rival", "admin");
    const results = await Promise.allSettled([
      users.remove.mutate({ name: "rival" }),
      rival.access.users.remove.mutate({ name: "admin" }),
    ]);
    expect(results.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  });
});
