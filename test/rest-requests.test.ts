/** What the CSM REST API refuses, and its routes that need no array. */
import { request } from "node:http";
import { TOTP } from "otpauth";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROUTES } from "@/server/api/rest/routes";
import { form, restClient, restSender, statusAndId } from "./support/rest";
import { PASSWORD, startTestServer } from "./support/server";

let server, admin, operator;

beforeAll(async () => {
  server = await startTestServer();
  await server.addUser("operator", "operator");
  await server.admin.sessions.create.mutate({ name: "gm", type: "gmfofb" });
  [admin, operator] = [await restClient(server), await restClient(server, "operator")];
});
afterAll(() => server?.stop());

const events = async (search) => (await server.admin.events.list.query({ search })).rows;

test("email recipients get channels like the first, and asking twice adds nothing", async () => {
  const EMAIL = "/system/notification/email";
  const add = (addresses, alert_type, session_names) =>
    admin.msg(`PUT ${EMAIL}/recipients`, form({ addresses, alert_type, session_names }));
  expect(await add("a@example.com", "all", "None")).toBe("IWNL8628E");
  expect(await admin.msg(`PUT ${EMAIL}/alert`, "enabled=True")).toBe("IWNL8628E");
  // Nothing raises an alert while it exists, and the port is this server's own.
  const mail = { host: "127.0.0.1", port: server.httpPort, from: "ls@example.com" };
  const { channels } = server.admin.alerts;
  await channels.add.mutate({ name: "mail", kind: "email", ...mail, to: ["all@example.com"] });

  expect(await add("['x@example.com']", "comm", "['none']")).toBe("IWNR1024E");
  expect(await add("['a@example.com']", "session_rpo", "['gm']")).toBe("IWNL8617I");
  expect(await add("['a@example.com']", "session_rpo", "['gm']")).toBe("IWNL8617I");
  expect(await add("a@example.com", "pathing", "None")).toBe("IWNL8617I");
  const rules = [
    { conditions: ["rpo"], sessions: ["gm"] },
    { conditions: ["path"], sessions: [] },
  ];
  expect(await admin.get(`${EMAIL}/alert`)).toMatchObject({
    enabled: true,
    recipients: [{ addresses: ["a@example.com"], rules }, { channel: "mail" }],
  });
  expect(await admin.msg(`PUT ${EMAIL}/alert`, "enabled=False")).toBe("IWNL5222E");
  for (const { name, settings } of await channels.list.query()) {
    expect(settings).toMatchObject(mail);
    await channels.remove.mutate({ name });
  }
});

test.each([
  ["PUT /sessions/new", "type=SGC", "type: Use one of: FC, Snapshot"],
  ["PUT /sessions/new", "", "type: This is required."],
  ["PUT /sessions/new", "type=MM&colour=red", "only these fields: name, type, description"],
  ["PUT /sessions/new", "type=MM&name=other", "gives name twice"],
  ["PUT /sessions/short", "type=MM", "could not reach a session of that name"],
  ["PUT /sessions/gm/options", "options=%5B", "not valid JSON"],
  [
    "POST /sessions/gm/copysets",
    "copysets=[['a','b']]",
    "has 2 volumes, but needs one for each of H1, H2, J2",
  ],
  ["POST /sessions/gm/copysets", "copysets=[['a']]&roleOrder=['H1','H1']", "each role once"],
  ["POST /sessions/gm/copysets", "copysets=[[['a']]]", "Expected a text in quotes"],
  ["DELETE /sessions/gm/maybe/False/copysets", "copysets=['a']", "force: Use True or False."],
  ["DELETE /storagedevices/ZZZ99", "", "ZZZ99 has not been added"],
  ["PUT /sessions/byvolgroup", "volgroup=a&type=SnapshotSVC", "does not have sessions by volume"],
  ["PUT /system/ha/takeover", "", "needs PostgreSQL"],
])("%s with %j is refused with the cause, and logged once", async (address, body, cause) => {
  const before = (await events(cause)).length;
  const reply = await admin.send(address, body);
  expect([reply.status, await reply.json()]).toMatchObject([
    200,
    { msg: expect.stringMatching(/E$/), msgTranslated: expect.stringContaining(cause) },
  ]);
  expect(await events(cause)).toHaveLength(before + 1);
});

test("what Ansible's fact gathering asks of features that Lockstep lacks is empty", async () => {
  for (const path of ["recoveredbackups", "clones"]) {
    expect(await admin.get(`/sessions/gm/${path}`)).toEqual([]);
    expect((await admin.get(`/sessions/none/${path}`)).msg).toBe("IWNR1024E");
  }
  expect(await statusAndId(admin.send("GET /no/route"))).toEqual([404, "IWNL5221E"]);
});

test("an operator has only their own sessions, whose names may be long", async () => {
  const own = `/sessions/${"n".repeat(250)}`;
  expect(await operator.msg(`PUT ${own}`, "type=fc")).toBe("IWNR1021I");
  expect(await statusAndId(operator.send("DELETE /sessions/gm"))).toEqual([403, "IWNL4025E"]);
  expect(await operator.msg(`DELETE ${own}`)).toBe("IWNR1022I");
});

test("Restore takes no snapshot group that was not named", async () => {
  await server.admin.sessions.create.mutate({ name: "snapshots", type: "snap" });
  const restore = async (body) =>
    (await admin.call("POST /sessions/snapshots", body)).msgTranslated;
  expect(await restore("cmd=Restore")).toContain("restorefrom: Restore needs");
  expect(await restore("cmd=Restore&restorefrom=monday")).toMatch(/^IWNC1302E/);
  await admin.call("DELETE /sessions/snapshots");
});

test("a password in a path reaches no log and no reply", async () => {
  const path = "/system/ha/setStandbyServer/127.0.0.1/admin/hunter22";
  const replies = [
    await admin.call(`PUT ${path}`),
    await operator.call(`PUT ${path}`),
    await admin.call(`PUT ${path}`, undefined, { origin: "https://example.com" }),
    await admin.call(`PUT ${path}/with/slashes`),
    await admin.call(`PUT ${path}%zz`),
  ];
  expect(replies.map(({ msg }) => msg)).toEqual([
    "IWNL6520E",
    "IWNL4024E",
    "IWNL5023E",
    "IWNL5221E",
    "IWNL5025E",
  ]);
  expect(await events("setStandbyServer")).toHaveLength(3);
  expect(JSON.stringify([replies, await events(), server.output])).not.toContain("hunter22");
});

test("the console's cookie is not accepted", async () => {
  const cookie = `lockstep-${server.httpPort}=${admin.token}`;
  const overview = await fetch(`${server.httpUrl}/api/trpc/sessions.overview`, {
    headers: { cookie },
  });
  const sessions = await restSender(server)("GET /sessions", undefined, { cookie });
  expect([overview.status, sessions.status]).toEqual([200, 401]);
});

test("a body past its limit is refused unread, and only an operator may send a large one", async () => {
  const declaring = (path, mebibytes, token = "") =>
    new Promise((resolve, reject) => {
      const headers = { "content-length": mebibytes * 2 ** 20 + 1, "x-auth-token": token };
      const sending = request(`${server.httpUrl}/CSM/web${path}`, { method: "POST", headers });
      sending.on("error", reject).on("response", ({ statusCode }) => {
        resolve(statusCode);
        sending.destroy();
      });
      sending.flushHeaders();
    });
  expect(await declaring("/system/v1/tokens", 1)).toBe(413);
  expect(await declaring("/sessions/gm", 1, admin.token)).toBe(413);
  expect(await declaring("/sessions/gm/copysets", 32, admin.token)).toBe(413);
  expect(await declaring("/sessions/gm/copysets", 1)).toBe(401);
  const roomy = `copysets=[['a']${"+".repeat(2 ** 20)}]`;
  expect(await admin.msg("POST /sessions/gm/copysets", roomy)).toBe("IWNL5224E");
});

test("signing in needs the code or an API token, and wrong passwords are limited", async () => {
  const { account } = await server.addUser("careful", "monitor");
  const { token } = await account.tokens.create.mutate({ name: "ansible" });
  const { secret } = await account.totp.begin.mutate({ currentPassword: PASSWORD });
  const codeAt = (timestamp) => new TOTP({ secret }).generate({ timestamp });
  await account.totp.confirm.mutate({ code: codeAt(Date.now()) });
  const signIn = (fields) =>
    restSender(server)("POST /system/v1/tokens", form({ username: "careful", ...fields }));

  expect(await statusAndId(signIn({ password: PASSWORD }))).toEqual([401, "IWNL4220E"]);
  const code = codeAt(Date.now() + 30_000);
  expect((await signIn({ password: PASSWORD, code })).status).toBe(200);
  expect((await signIn({ username: "admin", password: token })).status).toBe(401);
  const byToken = await restClient(server, "Careful", token);
  expect((await byToken.get("/system/version")).product).toBe("Lockstep");

  const statuses = [];
  for (let tries = 0; tries < 6; tries++) statuses.push((await signIn({ password: "no" })).status);
  expect(statuses).toEqual([401, 401, 401, 401, 401, 429]);
});

test("the OpenAPI description has every route, with its fields", async () => {
  const { paths } = await admin.get("/openapi.json");
  const operations = Object.values(paths).flatMap(Object.values);
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(ROUTES.length + 1);
  expect(paths["/sessions/{name}/copysets"].post).toMatchObject({
    "x-permission": "operate",
    parameters: [{ name: "name", in: "path", required: true }],
    requestBody: {
      content: {
        "application/x-www-form-urlencoded": {
          schema: { required: ["copysets"], properties: { roleOrder: { type: "string" } } },
        },
      },
    },
  });
});
