import { afterAll, beforeAll, expect, test } from "vitest";
import { appRouter } from "@/server/api/trpc/router";
import { removeUser } from "@/server/services/access/users";
import { SYSTEM_ACTOR } from "@/server/services/context";
import { removeConnection } from "@/server/services/storage/connections";
import { refusalOf, startTestServer } from "./support/server";

const PROCEDURES = Object.entries(appRouter._def.procedures)
  .map(([path, { _def }]) => ({ path, type: _def.type }))
  .filter(({ type }) => type !== "subscription");

/** The policy, stated apart from the routers. A mutation that no rule names is for administrators. */
const RULES = [
  [/^auth\.(signIn|issueToken|me)$/, "any", "nobody"],
  [/^servers\.(identity|exchange)$/, "any", "nobody"],
  [/^auth\./, "any", "monitor"],
  [/^(backups|diagnostics)\./, "any", "admin"],
  [/^account\./, "any", "monitor"],
  [/^access\.(users|groups|directory)\./, "any", "admin"],
  [/^approvals\.(approve|reject)$/, "mutation", "operator"],
  [/^((sessions|snapshots)\.preview|copySets\.match)$/, "query", "operator"],
  [/^runbooks\.webhooks\./, "mutation", "admin"],
  [/^runbooks\.dryRun$/, "query", "operator"],
  [/^(runbooks|schedules)\./, "mutation", "operator"],
  [/^(sessions|copySets|snapshots|discovery)\./, "mutation", "operator"],
  [/^paths\.(change|remove)$/, "mutation", "operator"],
  [/./, "query", "monitor"],
  [/./, "mutation", "admin"],
];
const RANKS = ["nobody", "monitor", "operator", "admin"];

const leastRole = ({ path, type }) =>
  RULES.find(([paths, types]) => paths.test(path) && [type, "any"].includes(types))[2];

let server;
beforeAll(async () => {
  server = await startTestServer();
  await server.addUser("monitor", "monitor");
  await server.addUser("operator", "operator");
});
afterAll(() => server.stop());

test.each(RANKS)("every procedure admits or refuses %s as the policy says", async (role) => {
  const client = role === "nobody" ? server.client() : await server.signIn(role);
  const refusal = role === "nobody" ? "UNAUTHORIZED" : "FORBIDDEN";
  const [expected, found] = [{}, {}];
  const signOutLast = PROCEDURES.toSorted(
    (a, b) => (a.path === "auth.signOut") - (b.path === "auth.signOut"),
  );
  for (const procedure of signOutLast) {
    const { path, type } = procedure;
    expected[path] =
      RANKS.indexOf(role) < RANKS.indexOf(leastRole(procedure)) ? refusal : "admitted";
    const call = path.split(".").reduce((parent, name) => parent[name], client);
    const code = await call[type === "query" ? "query" : "mutate"]({}).then(
      () => "admitted",
      (error) => error.data.code,
    );
    found[path] = ["BAD_REQUEST", "NOT_FOUND"].includes(code) ? "admitted" : code;
  }
  expect(PROCEDURES.length).toBeGreaterThan(25);
  expect(found).toEqual(expected);
});

test("a refusal is logged with who asked, for what, and from where", async () => {
  const monitor = await server.signIn("monitor");
  await refusalOf(monitor.access.users.remove.mutate({ name: "admin" }));
  expect((await monitor.events.list.query({ limit: 1 })).rows).toMatchObject([
    {
      messageId: "IWNL4024E",
      user: "monitor",
      address: "127.0.0.1",
      text: expect.stringContaining("access.users.remove was refused"),
    },
  ]);
});

test("the services refuse by themselves, for callers that come by no router", async () => {
  const context = { ...server.services, actor: { ...SYSTEM_ACTOR, role: "operator" } };
  await expect(removeUser(context, { name: "monitor" })).rejects.toMatchObject({
    kind: "forbidden",
  });
  await expect(removeConnection(context, { id: "any" })).rejects.toMatchObject({
    kind: "forbidden",
  });
});

test("an operator has the sessions that they created or were granted, and no others", async () => {
  const { sessions, access } = server.admin;
  const operator = await server.signIn("operator");
  const mayChange = (name) =>
    operator.sessions.update.mutate({ name, description: "changed" }).then(
      () => true,
      (error) => (error.data.messageId === "IWNL4025E" ? false : error),
    );
  const rights = () => Promise.all(["own", "granted", "shared"].map(mayChange));
  await operator.sessions.create.mutate({ name: "own", type: "fc" });
  for (const name of ["granted", "shared"]) await sessions.create.mutate({ name, type: "fc" });
  expect(await rights()).toEqual([true, false, false]);

  await access.groups.create.mutate({
    name: "dr",
    role: "operator",
    sessions: ["shared"],
    members: ["operator"],
  });
  await access.users.update.mutate({ name: "operator", role: "operator" });
  expect(await rights()).toEqual([true, false, true]);

  const grant = (...sessions) => access.users.update.mutate({ name: "operator", sessions });
  await grant("granted");
  expect((await refusalOf(grant("own", "missing"))).id).toBe("IWNR1024E");
  expect(await rights()).toEqual([false, true, true]);

  await sessions.remove.mutate({ name: "granted" });
  await sessions.create.mutate({ name: "granted", type: "fc" });
  expect(await rights()).toEqual([false, false, true]);
  expect(
    (await server.admin.events.list.query({ session: "granted", user: "operator" })).rows,
  ).toMatchObject([{ messageId: "IWNL4025E" }]);
});
