import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createTRPCClient, httpLink } from "@trpc/client";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import type { LabRouter } from "@/cli/lockstep/demo/lab/router";
import type { AppRouter } from "@/server/api/trpc/router";
import { findSimulator } from "@/simulator/control/client";
import { DEMO_ESTATE } from "@/simulator/demo-estate";
import { PASSWORD, refusalOf, startTestServer } from "./support/server";
import { addressesIn, spawnLockstep } from "./support/server-process";
import { startSimulator } from "./support/simulator";
import { lastingFilesIn } from "./support/stores";

const [NORTH, SOUTH, FAR] = ["AAA11", "0BB21", "DDD41"].map((one) => `DS8000:BOX:2107.${one}`);

const scratch = mkdtempSync(join(tmpdir(), "lockstep-demo-"));
afterAll(() => rmSync(scratch, { recursive: true }));

const newFolder = () => join(mkdtempSync(join(scratch, "test-")), "demo data");

function estateFlag(estate) {
  const file = `${newFolder()}.json`;
  writeFileSync(file, JSON.stringify(estate));
  return `--estate=${file}`;
}

const ds8000 = (serial, site, ids = "1000-1103") => {
  return { type: "ds8000", serial, site, volumes: [{ ids, format: "FB", gib: 16 }] };
};

const spawnDemo = (data, ...flags) =>
  spawnLockstep(["demo", "--data", data, "--port=0", ...flags], {
    LOCKSTEP_INITIAL_PASSWORD: PASSWORD,
  });

async function startDemo(data, ...flags) {
  const demo = spawnDemo(data, ...flags);
  await demo.ready();
  const origin = `http://127.0.0.1:${addressesIn(demo.output()).httpPort}`;
  const links = (path, token?) => ({
    links: [
      httpLink({ url: origin + path, headers: token && { authorization: `Bearer ${token}` } }),
    ],
  });
  const clients = (token?) => ({
    api: createTRPCClient<AppRouter>(links("/api/trpc", token)),
    lab: createTRPCClient<LabRouter>(links("/api/extensions/lab", token)),
  });
  const nobody = clients();
  const as = async (username) =>
    clients((await nobody.api.auth.issueToken.mutate({ username, password: PASSWORD })).token);
  return { ...demo, ...(await as("admin")), as, nobody, stop: () => demo.signal("SIGINT") };
}

async function demoForTest(data, ...flags) {
  const demo = await startDemo(data, ...flags);
  onTestFinished(async () => void (await demo.stop()));
  return demo;
}

const statesIn = async ({ api }) =>
  Object.fromEntries(
    (await api.sessions.list.query({})).rows.map(({ name, state, status }) => [
      name,
      `${state}, ${status}`,
    ]),
  );

describe("the demo's own estate", () => {
  const SETTLED = {
    "payments-db": "Prepared, Normal",
    "core-banking": "Prepared, Normal",
    "data-warehouse": "Prepared, Normal",
    "nightly-backup": "Target Available, Normal",
    crm: "Defined, Inactive",
    mainframe: "Prepared, Normal",
    erp: "Prepared, Normal",
    mail: "Prepared, Normal",
    "virtual-machines": "Target Available, Normal",
  };
  const data = newFolder();
  let demo: Awaited<ReturnType<typeof startDemo>>;
  beforeAll(async () => {
    demo = await startDemo(data, estateFlag({ ...DEMO_ESTATE, copySeconds: 1 }));
  });
  afterAll(() => demo.stop());

  test("the samples reach their states, are written to, and are the operator's", async () => {
    await expect.poll(() => statesIn(demo)).toEqual(SETTLED);
    const { api, lab } = await demo.as("operator");
    const { rows } = await api.sessions.list.query({});
    expect(rows.filter(({ mayOperate }) => !mayOperate)).toEqual([]);
    expect((await lab.status.query()).applications).toMatchObject(
      Object.keys(SETTLED).map((session) => ({
        state: "writing",
        uses: [{ session, role: "H1" }],
      })),
    );
  });

  test("only its DS samples have paths, and each is up", async () => {
    const { rows } = await demo.api.paths.list.query();
    expect(new Set(rows.map(({ state }) => state))).toEqual(new Set(["up"]));
    expect(new Set(rows.flatMap(({ sessions }) => sessions))).not.toContain("erp");
  });

  test("its one runbook fails over a sample of each family, and is sound", async () => {
    const { runbooks } = (await demo.as("operator")).api;
    const { rows } = await runbooks.list.query();
    expect(rows).toMatchObject([{ sessions: ["payments-db", "erp", "mail"], obstacle: null }]);
    expect((await runbooks.dryRun.query({ of: { runbook: rows[0].name } })).isSound).toBe(true);
  });

  test("the Lab links and checks the samples of the other families", async () => {
    const { links } = await demo.lab.status.query();
    expect(links.filter(({ lsss }) => lsss.length === 0).map(({ sessions }) => sessions)).toEqual([
      ["erp"],
      ["mail"],
    ]);
    for (const [session, role] of [
      ["erp", "H2"],
      ["virtual-machines", "Snapshots"],
    ]) {
      expect((await demo.lab.check.mutate({ session, role })).verdict).toBe("consistent");
    }
  });

  test("a second demo is refused the folder, and leaves the first's simulator running", async () => {
    expect(await spawnDemo(data).finished).toEqual({
      code: 1,
      output: expect.stringContaining("Another Lockstep server is using"),
    });
    expect(await findSimulator(data)).toBeDefined();
  });

  test("it stops its simulator, and a second start carries on from there", async () => {
    expect(await demo.stop()).toBe(0);
    expect(await findSimulator(data)).toBeUndefined();
    demo = await startDemo(data);
    expect(demo.output()).not.toContain("First sign-in");
    await expect.poll(() => statesIn(demo)).toEqual(SETTLED);
    expect((await demo.api.storage.systems.list.query({})).total).toBe(8);
  });

  test("the Lab lets a monitor look, and nobody see a password", async () => {
    const { lab } = await demo.as("monitor");
    const shown = JSON.stringify(await lab.status.query());
    const { systems } = await (await findSimulator(data)).status();
    expect(systems.filter(({ id }) => shown.includes(id))).toEqual(systems);
    expect(systems.filter(({ password }) => shown.includes(password))).toEqual([]);
    expect(await refusalOf(lab.failSite.mutate({ site: "North" }))).toMatchObject({
      code: "FORBIDDEN",
    });
    expect(await refusalOf(demo.nobody.lab.status.query())).toMatchObject({ code: "UNAUTHORIZED" });
    expect((await lab.status.query()).faults).toEqual([]);
  });

  test("the Lab stops one session's application, and checks its roles", async () => {
    const { lab } = await demo.as("operator");
    const check = (session, role) => lab.check.mutate({ session, role });
    const writers = async () =>
      (await lab.status.query()).applications.filter(({ state }) => state !== "stopped");
    await lab.stopApplication.mutate({ session: "payments-db" });
    expect(await writers()).toHaveLength(Object.keys(SETTLED).length - 1);
    expect(await check("payments-db", "H2")).toMatchObject({
      verdict: "consistent",
      messages: [{ text: expect.stringContaining("It lacks nothing") }],
    });
    expect(await check("crm", "H2")).toMatchObject({ verdict: "blank" });

    await lab.startApplication.mutate({ session: "payments-db" });
    expect(await writers()).toHaveLength(Object.keys(SETTLED).length);
    await demo.api.sessions.run.mutate({ name: "payments-db", action: "stop" });
    expect(await check("payments-db", "H2")).toMatchObject({ verdict: "inconsistent" });
  });

  test("the Lab names what is wrong with a request", async () => {
    const { api, lab } = demo;
    await api.sessions.create.mutate({ name: "empty", type: "fc" });
    const operator = await demo.as("operator");
    const refused = {
      "has no site Atlantis": () => lab.failSite.mutate({ site: "Atlantis" }),
      "has no LSS FE": () => lab.cutLink.mutate({ systems: [NORTH, SOUTH], lss: "fe" }),
      "two different systems": () => lab.cutLink.mutate({ systems: [NORTH, NORTH] }),
      "at least 0": () => lab.limitLink.mutate({ systems: [NORTH, FAR], mibPerSecond: -1 }),
      "has no role J3": () => lab.check.mutate({ session: "crm", role: "J3" }),
      "has no copy sets": () => lab.stopApplication.mutate({ session: "empty" }),
      "session empty": () => operator.lab.startApplication.mutate({ session: "empty" }),
    };
    for (const [words, call] of Object.entries(refused)) {
      expect((await refusalOf(call())).text).toContain(words);
    }
    expect((await lab.status.query()).faults).toEqual([]);
  });

  test("each fault reaches the simulator and the event log, until it is healed", async () => {
    const { api, lab } = await demo.as("operator");
    await lab.cutLink.mutate({ systems: [NORTH, SOUTH], lss: "1a" });
    await lab.limitLink.mutate({ systems: [NORTH, FAR], mibPerSecond: 0.5 });
    await lab.failSite.mutate({ site: "Far" });
    await lab.failSystem.mutate({ system: "ESS:BOX:2105.CCC31" });
    await lab.mute.mutate({ system: SOUTH });
    await lab.dropTraps.mutate();
    expect((await lab.status.query()).faults).toEqual([
      `Management of ${SOUTH} is muted.`,
      `${FAR} has no power.`,
      "ESS:BOX:2105.CCC31 has no power.",
      `The link between DS8000:2107.AAA11:LSS:1A and ${SOUTH} is cut.`,
      `The link between ${NORTH} and ${FAR} is limited to 0.5 MiB/s.`,
      "SNMP traps are dropped.",
    ]);
    await lab.heal.mutate();
    expect((await lab.status.query()).faults).toEqual([]);
    const { rows } = await api.events.list.query({ user: "operator", limit: 7 });
    expect(rows.map(({ messageId }) => messageId).toReversed()).toEqual(
      [1, 2, 3, 4, 5, 6, 7].map((n) => `IWNL900${n}I`),
    );
  });

  test("the sysplex swaps when its storage fails, without a member that cannot", async () => {
    const { api, lab } = demo;
    const view = () => api.sessions.get.query({ name: "mainframe" });
    await expect.poll(view).toMatchObject({ status: "Normal", hyperSwap: { obstacle: null } });
    await lab.failMember.mutate({ host: "PLEX1", member: "SYSC" });
    expect((await lab.status.query()).faults).toEqual(["SYSC of PLEX1 fails every swap."]);
    await lab.failSystem.mutate({ system: NORTH });
    await expect.poll(view).toMatchObject({ run: { state: "done", swap: { unplanned: true } } });
    expect(JSON.stringify((await view()).run.steps)).toContain("Partitioned out. SYSC");
    await expect
      .poll(async () => (await lab.status.query()).applications)
      .toContainEqual(
        expect.objectContaining({ state: "writing", uses: [{ session: "mainframe", role: "H2" }] }),
      );
  });
});

test("it uses a simulator that was running, follows its passwords, and leaves it", async () => {
  const dataDir = newFolder();
  const estate = { systems: [ds8000("AAA11", "North"), ds8000("0BB21", "South")] };
  const { control, stop } = await startSimulator(estate, { dataDir });
  onTestFinished(() => stop());
  await control.failSystem({ system: SOUTH });
  const first = await demoForTest(dataDir, "--no-sessions");
  expect(first.output()).toContain(`Skipped ${SOUTH}: it does not answer`);
  expect(await statesIn(first)).toEqual({});
  expect(await first.stop()).toBe(0);

  await control.heal();
  await control.changePassword({ system: NORTH });
  const { api, lab } = await demoForTest(dataDir);
  await expect
    .poll(async () => (await api.storage.systems.list.query({})).rows.map((s) => s.health.state))
    .toEqual(["connected", "connected"]);
  await stop();
  expect((await refusalOf(lab.status.query())).text).toContain("The simulator is not running");
});

test("it says which samples have no room, and which entries are not simulated", async () => {
  const odd = [{ ids: "1000-1003", format: "FB", gib: 1 }];
  const estate = {
    copySeconds: 1,
    systems: [
      { type: "ds6000", serial: "SMALL", site: "Annex", volumes: odd },
      ds8000("AAA11", "North"),
      ds8000("0BB21", "South"),
      { type: "xiv", serial: "7800001", site: "North", volumes: [] },
    ],
    hosts: [{ type: "zos", name: "PLEX1", site: "North" }],
  };
  const demo = await demoForTest(newFolder(), estateFlag(estate));
  expect(demo.output().match(/^Skipped .+?(?=: )/gm)).toEqual([
    "Skipped the samples core-banking, data-warehouse, nightly-backup, crm, mainframe, erp, mail and virtual-machines",
  ]);
  await expect.poll(() => statesIn(demo)).toEqual({ "payments-db": "Prepared, Normal" });
});

test("a sample that an array refuses does not stop the demo", async () => {
  const south = ds8000("0BB21", "South");
  Object.assign(south.volumes[0], { reserved: true });
  const estate = { systems: [ds8000("AAA11", "North"), south] };
  const demo = await demoForTest(newFolder(), estateFlag(estate));
  expect(demo.output()).toMatch(/The sample payments-db is not complete\. .*reserve/i);
  const { api } = await demo.as("operator");
  expect(await api.sessions.get.query({ name: "payments-db" })).toMatchObject({ mayOperate: true });
});

test("an estate with no volumes gives a console without sessions", async () => {
  const demo = await demoForTest(
    newFolder(),
    estateFlag({ systems: [{ type: "svc", name: "A", site: "North", volumes: [] }] }),
  );
  expect(await demo.lab.status.query()).toMatchObject({
    systems: [{ id: "SVC:CLUSTER:A" }],
    links: [],
  });
});

test.each([
  ["The demo listens on loopback only, not on 0.0.0.0.", "--host=0.0.0.0"],
  ["The demo listens on loopback only, not on console.invalid.", "--host=console.invalid"],
  ["The estate is not valid.", estateFlag({ systems: [] })],
])("a refused start creates nothing: %s", async (words, flag) => {
  const data = newFolder();
  expect(await spawnDemo(data, flag).finished).toEqual({
    code: 1,
    output: expect.stringContaining(words),
  });
  expect(existsSync(data)).toBe(false);
});

test("an ordinary server has no Lab, and the demo refuses its folder", async () => {
  const server = await startTestServer({ ownProcess: true });
  onTestFinished(() => server.stop());
  expect((await server.admin.server.about.query()).extensions).toEqual([]);
  const headers = { authorization: `Bearer ${await server.token("admin")}` };
  const response = await fetch(`${server.httpUrl}/api/extensions/lab/status`, { headers });
  expect(response.status).toBe(404);

  await server.halt();
  // `sim start` and `serve` have the same folder by default, which does not make it a demo's.
  await (
    await startSimulator({ systems: [ds8000("AAA11", "North")] }, { dataDir: server.data })
  ).stop();
  const files = lastingFilesIn(server.data);
  expect(await spawnDemo(server.data).finished).toEqual({
    code: 1,
    output: expect.stringContaining("belongs to a server that is not a demo"),
  });
  expect(lastingFilesIn(server.data)).toEqual(files);
});
