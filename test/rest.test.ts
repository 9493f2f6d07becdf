/** The CSM REST API, with requests encoded as pyCSM 1.0.8 sends them. The tests follow one another. */
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { estateFor } from "./support/estate";
import { form, restClient, statusAndId } from "./support/rest";
import { startTestServer } from "./support/server";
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
