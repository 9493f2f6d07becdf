/** The CSM REST API, with requests encoded as pyCSM 1.0.8 sends them. The tests follow one another. */
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { gunzipSync } from "node:zlib";
import { TOTP } from "otpauth";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ROUTES } from "@/server/api/rest/routes";
import { estateFor } from "./support/estate";
import { form, restClient, restSender } from "./support/rest";
import { PASSWORD, startTestServer } from "./support/server";
import { startSimulator } from "./support/simulator";

const SESSION = "/sessions/MM%20HS";
const H1 = ["DS8000:2107.AAA11:VOL:1000", "DS8000:2107.AAA11:VOL:1100"];
const H2 = ["DS8000:2107.0BB21:VOL:1000", "DS8000:2107.0BB21:VOL:1100"];
/** A volume's ID between Python's quotes, in a form. */
const sent = (volume) => `%27${volume.replaceAll(":", "%3A")}%27`;

let simulator, server, admin, operator;

beforeAll(async () => {
  const estate = estateFor({ sites: 2, host: "zos", holdSeconds: 120, copySeconds: 0.1 });
  simulator = await startSimulator(estate);
  server = await startTestServer({ simulator, addSystems: false });
  await server.addUser("operator", "operator");
  [admin, operator] = [await restClient(server), await restClient(server, "operator")];
});
afterAll(() => Promise.all([server?.stop(), simulator?.stop()]));

const events = async (search) => (await server.admin.events.list.query({ search })).rows;
const statusAndId = async (reply) => [(await reply).status, (await (await reply).json()).msg];
const command = (label, by = admin) => by.call(`POST ${SESSION}`, form({ cmd: label }));

async function reach(state, ...labels) {
  for (const label of labels) expect((await command(label)).msg, label).toBe("IWNR1026I");
  await expect.poll(async () => (await admin.get(SESSION)).state).toBe(state);
}

describe("a session's life", () => {
  test("devices are added, and answer to each of their names", async () => {
    for (const { host, port, username, password } of simulator.status.systems) {
      const device = { deviceip: host, deviceport: port, deviceusername: username };
      const body = form({ type: "ds8000", ...device, devicepassword: password });
      expect(await admin.msg("PUT /storagedevices", body)).toBe("IWNH1612I");
    }
    expect(await admin.msg("POST /storagedevices/2107.AAA11", "location=North")).toBe("IWNH1222I");
    expect(await admin.msg("PUT /storagedevices/DS8000:BOX:2107.AAA11/refreshconfig")).toMatch(
      /I$/,
    );
    expect(await admin.get("/storagedevices/connectioninfo?type=svc")).toEqual([]);
    expect((await admin.get("/storagedevices?type=ds8000"))[1]).toMatchObject({
      ...{ devicename: "AAA11", deviceid: "DS8000:BOX:2107.AAA11", systemtype: "DS8000" },
      ...{ machinemodelnumber: "2107", location: "North" },
      connections: [{ devicename: "2107.AAA11", conectiontype: "HMC", localstate: "CONNECTED" }],
    });

    const [{ host, port, username, password }] = simulator.status.systems;
    const update = (name, devicepassword) =>
      admin.msg(
        "PUT /storagedevices/updatehmc",
        form({ deviceip: host, devicepassword, deviceusername: username, name }),
      );
    expect(await update(`HMC:${host}`, password)).toBe("IWNL5225E");
    expect(await update(`HMC:${host}:${port}`, password)).toBe("IWNH1613I");
  });

  test("creating answers the result object, and twice the ID that Ansible looks for", async () => {
    const reply = await admin.send(`PUT ${SESSION}`, "type=MM&description=a%2Fb");
    expect([reply.status, await reply.json()]).toMatchObject([
      200,
      {
        msg: "IWNR1021I",
        msgTranslated: expect.stringMatching(
          /^IWNR1021I \[\w{3} \d\d?, \d{4} \d\d?:\d\d:\d\d [AP]M\] Session MM HS was created\.$/,
        ),
        timestamp: expect.any(Number),
      },
    ]);
    expect(await statusAndId(admin.send(`PUT ${SESSION}`, "type=MM"))).toEqual([200, "IWNR1019E"]);
    expect(await (await admin.send(`GET ${SESSION}`)).text()).toContain('"description":"a\\/b"');
    expect(await admin.msg(`POST ${SESSION}/description`, "description=pay")).toBe("IWNR1124I");

    const options = form({ options: '[{"type": "rmreserves", "properties": [{"value": "yes"}]}]' });
    expect(await admin.msg(`PUT ${SESSION}/options`, options)).toMatch(/I$/);
    const asJson = { "content-type": "application/json" };
    expect(await admin.call(`GET ${SESSION}/options`, undefined, asJson)).toContainEqual(
      expect.objectContaining({ type: "rmreserves", properties: [{ value: "yes" }] }),
    );
  });

  test("copy sets come in the session's order of roles, or in the one that is given", async () => {
    const add = (body) => admin.call(`POST ${SESSION}/copysets`, body);
    const first = `copysets=%5B%5B${sent(H1[0])}%2C+${sent(H2[0])}%5D%5D&roleOrder=None`;
    expect((await add(first)).msg).toBe("IWNR1000I");
    const folded = `[['${H2[1]}','${H1[1]}'],\n     ["${H2[0]}", "nonsense"]]`;
    expect(await add(form({ copysets: folded, roleOrder: "['H2', 'H1']" }))).toMatchObject({
      ...{ msg: expect.stringMatching(/E$/), added: 1, refused: 1 },
      msgTranslated: expect.stringMatching(/Copy set 2: .*nonsense/),
    });
    const copySets = await admin.get(`${SESSION}/copysets`);
    expect(copySets.map(({ volumelist }) => volumelist.map((one) => one.elementid))).toEqual([
      [H1[0], H2[0]],
      [H1[1], H2[1]],
    ]);
    expect(copySets[0].volumelist[0]).toMatchObject({
      nickname: "vol_1000",
      spaceefficenttype: "NO",
    });
    expect((await admin.get("/storagedevices/volumes/AAA11"))[0].sessions).toEqual(["MM HS"]);
    expect(await admin.get("/storagedevices/AAA11/sessions")).toEqual(["MM HS"]);
    expect(await admin.get("/system/volcounts")).toMatchObject({
      volumes: 64,
      volumesinsessions: 4,
    });
  });

  test("under dual control a Start is an error until a second person approves it", async () => {
    await server.addUser("second", "admin");
    const second = await restClient(server, "second");
    expect(await admin.msg("POST /system/dualcontrol/True")).toBe("IWNL4301I");
    const rejected = await command("Start H1->H2");
    expect(rejected.msg).toBe("IWNL5220E");
    await second.call(`POST /system/dualcontrol/reject/${rejected.requestid}/not%20today`);
    expect(await events("not today")).toMatchObject([{ messageId: "IWNL4304I", user: "second" }]);

    // As REXX sends it.
    const { requestid } = await admin.call(`POST ${SESSION}`, "cmd=Start%20H1->H2");
    expect(await admin.get("/system/dualcontrol/requests")).toMatchObject([{ id: requestid }]);
    expect(await admin.msg(`POST /system/dualcontrol/approve/${requestid}`)).toBe("IWNL4322E");
    expect((await admin.get(SESSION)).state).toBe("Defined");
    expect(await second.msg(`POST /system/dualcontrol/approve/${requestid}`)).toBe("IWNL4303I");
    await reach("Prepared");

    const off = await admin.call("POST /system/dualcontrol/False");
    await second.call(`POST /system/dualcontrol/approve/${off.requestid}`);
    expect(await admin.get("/system/dualcontrol")).toEqual({ enabled: false, waiting: 0 });
  });

  test("listings have the keys that CSM's clients read", async () => {
    expect(await admin.get("/sessions/short")).toMatchObject([
      {
        ...{ name: "MM HS", status: "Normal", rulesname: "Metro Mirror Failover/Failback" },
        ...{ numcopysets: 2, productionhost: "H1", haserror: false, recoverable: true },
        hyperswapstatus: "off",
      },
    ]);
    expect(await admin.get("/sessions")).toMatchObject([
      {
        sessionprogress: [{ percentComplete: 100 }],
        sites: [{ roles: ["H1"], location: "North" }, { roles: ["H2"] }],
        sequences: [await admin.get(`${SESSION}/sequences/h1-h2`)],
      },
    ]);
    expect(await admin.get(`${SESSION}/availablecommands`)).toContain("Suspend");
    expect((await admin.get(`${SESSION}/pairs/H1-H2`)).map((one) => one.targetid)).toEqual(H2);
    expect((await admin.get("/storagedevices/paths"))[0]).toMatchObject({
      storagetype: "ESS",
      pathsourceid: "2107.AAA11:10",
      numberoferrorpaths: 0,
    });
    expect((await admin.get("/storagedevices/paths/2107.AAA11"))[1]).toMatchObject({
      ...{ sourcelss: 0x11, targetboxname: "2107.0BB21", pathportstates: "19" },
      sourcewwwn: expect.stringMatching(/^\d{19}$/),
    });
    expect(await admin.get("/system/logevents?count=2&session=MM%20HS")).toHaveLength(2);
    expect(await admin.get("/system/ha")).toMatchObject({
      msg: "IWNR3048I",
      islocalactive: true,
      serverinfo: [],
    });
  });

  test("a stale token gets 401 and does nothing, and a new one carries on", async () => {
    await server.client(admin.token).auth.signOut.mutate();
    const suspend = admin.send(`POST ${SESSION}`, "cmd=Suspend");
    expect(await statusAndId(suspend)).toEqual([401, "IWNL4020E"]);
    admin = await restClient(server);
    expect((await admin.get(SESSION)).state).toBe("Prepared");
  });

  test("a failover leaves a consistent copy, and a failback brings its writes home", async () => {
    const { control } = simulator;
    const writeOn = async (volumes) => {
      const { lastWrite } = await control.status();
      await control.write({ volumes });
      await expect
        .poll(async () => (await control.status()).lastWrite)
        .toBeGreaterThan(lastWrite + 4);
    };
    await writeOn(H1);
    await reach("Target Available", "Suspend", "Recover");
    expect((await admin.get(SESSION)).productionhost).toBe("H2");
    expect(await control.verify({ volumes: H2 })).toMatchObject({ consistent: true });
    await control.quiesce();
    await writeOn(H2);
    await control.quiesce();

    await reach("Prepared", "Enable Copy to Site 1", "Start H2->H1");
    await reach("Prepared", "Suspend", "Recover", "Enable Copy to Site 2", "Start H1->H2");
    expect(await control.verify({ volumes: H1 })).toEqual(await control.verify({ volumes: H2 }));
    expect((await admin.get(SESSION)).productionhost).toBe("H1");
  });

  test("files are downloaded, and a refusal is no 200, since pyCSM saves any body", async () => {
    const csv = await admin.send(`GET ${SESSION}/copysets/download`);
    expect(csv.headers.get("content-type")).toBe("application/octet-stream");
    expect(await csv.text()).toContain(`H1,H2\n${H1[0]},${H2[0]}\n${H1[1]},${H2[1]}\n`);
    const missing = admin.send("GET /sessions/none/copysets/download");
    expect(await statusAndId(missing)).toEqual([404, "IWNR1024E"]);

    const backup = await admin.send("GET /system/backupserver/download");
    expect(gunzipSync(await backup.arrayBuffer()).toString()).toContain("MM HS");
    expect(await admin.get("/system/backupserver")).toHaveLength(1);

    await admin.call("PUT /sessions/gm", "type=GM");
    const day = new Date().toISOString().slice(0, 10);
    const period = `starttime=${day}&endtime=${day}`;
    const { csv: history } = await admin.call("PUT /sessions/gm/getrpohistory/H1-J2", period);
    expect(history).toMatch(/^Time,.*Average RPO/);
  });

  test("a z/OS host, its certificate and its storage are added", async () => {
    const [{ caFile, host, port, username, password }] = simulator.status.hosts;
    const upload = new FormData();
    upload.set("file", new File([readFileSync(caFile)], "ca.pem"));
    expect(await admin.msg("POST /storagedevices/zoscert", upload)).toBe("IWNL5640I");
    const address = { hostip: host, hostport: port };
    const body = form({ ...address, password, username });
    expect(await admin.msg("PUT /storagedevices/zoshost", body)).toBe("IWNL1401I");
    expect(await admin.get("/storagedevices/zoshost")).toMatchObject([
      { ...address, localstate: "CONNECTED" },
    ]);
    expect(await admin.msg("PUT /storagedevices/zosdevice", "deviceid=AAA11")).toBe("IWNH1619I");
    expect(await admin.get("/storagedevices/zoscandidate")).toMatchObject([
      { devicename: "2107.0BB21" },
    ]);
    expect(await admin.msg("DELETE /storagedevices/zoshost", form(address))).toBe("IWNL1403I");
    expect(await admin.msg("DELETE /storagedevices/zoshost", form(address))).toBe("IWNL5228E");
  });

  test("scheduled tasks are schedules of runbooks", async () => {
    const TASKS = "/sessions/scheduledtasks";
    const steps = [
      { do: "pause", text: "Look." },
      { do: "command", session: "MM HS", command: "Suspend" },
    ];
    const stages = steps.map((step) => ({ name: step.do, steps: [step] }));
    await server.admin.runbooks.create.mutate({ name: "stop", stages });
    const create = (task) => admin.call(`PUT ${TASKS}`, form({ json: JSON.stringify(task) }));
    expect((await create({ name: "a", actions: [] })).msgTranslated).toContain("runbook, cron");
    const { id } = await create({ name: "yearly", runbook: "stop", cron: "0 0 1 7 *" });
    const task = () => admin.get(`${TASKS}/${id}`);
    const post = (path) => admin.msg(`POST ${TASKS}/${path}`);

    await post(`disable/${id}`);
    expect(await admin.get(TASKS)).toMatchObject([
      { id, enabled: false, nextRun: null, affectedSession: ["MM HS"], actions: [{}, { step: 2 }] },
    ]);
    await post(`enable/${id}/2090-01-02T03-04`);
    expect(await task()).toMatchObject({ enabled: true, nextRun: Date.UTC(2090, 6, 1) });
    expect(await post(`${id}/runat/2080-02-30T03-04`)).toBe("IWNL5020E");
    expect(await post(`${id}/runat/2080-01-02T03-04`)).toBe("IWNR2207I");
    expect((await task()).nextRun).toBe(new Date(2080, 0, 2, 3, 4).getTime());
    expect((await operator.send(`POST ${TASKS}/${id}/False`)).status).toBe(403);

    expect(await post(`${id}/True`)).toBe("IWNL5231E");
    expect((await task()).running).toBe(true);
    await post(`cancel/${id}`);
    await expect.poll(async () => (await task()).lastmessage).toContain("Cancelled");
    expect(await admin.msg(`POST /scheduledtasks/${id}/true/step/2`)).toBe("IWNR2212I");
    expect((await admin.get(SESSION)).state).toBe("Suspended");

    const copy = await admin.call(`PUT ${TASKS}/duplicate/${id}`);
    await post(`delete/${id}`);
    expect(await admin.get(TASKS)).toMatchObject([{ name: "yearly (2)", enabled: false }]);
    await post(`delete/${copy.id}`);
    await server.admin.runbooks.remove.mutate({ name: "stop" });
  });

  test("everything is removed, and deleting twice gives the ID that Ansible looks for", async () => {
    expect(await admin.msg("DELETE /storagedevices/0BB21")).toBe("IWNL3024E");
    const remove = (flags, volume) =>
      admin.msg(`DELETE ${SESSION}/${flags}/copysets`, `copysets=%5B${sent(volume)}%5D`);
    expect(await remove("False/True", H1[0])).toMatch(/[IW]$/);
    expect(await remove("False/False", H1[1])).toBe("IWNR1058I");
    const ends = (await simulator.control.status()).pairs;
    expect(ends.map(({ source }) => source)).toEqual([H1[0], H1[0]]);
    expect(await admin.msg(`DELETE ${SESSION}`)).toBe("IWNR1022I");
    expect(await statusAndId(admin.send(`DELETE ${SESSION}`))).toEqual([200, "IWNR1024E"]);

    // The first has a z/OS connection too.
    for (const name of ["DS8000:BOX:2107.AAA11", "AAA11", "HMC:127.0.0.1"]) {
      expect(await admin.msg(`DELETE /storagedevices/${name}`), name).toMatch(/I$/);
    }
    expect(await admin.get("/storagedevices")).toEqual([]);
  });
});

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
