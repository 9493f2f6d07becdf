/** Hosts and HyperSwap over the wire, through the API and csmcli. The tests follow one another. */
import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { csmcliFor, idsIn } from "./support/csmcli";
import { copySetsFor, estateFor, systemAt } from "./support/estate";
import { refusalOf, startTestServer } from "./support/server";
import { createSession } from "./support/sessions";
import { startSimulator } from "./support/simulator";

const PREPARED = "Prepared, Normal, Yes";

let simulator, server, admin, csmcli, plex, session;

beforeAll(async () => {
  const estate = estateFor({ host: "zos", holdSeconds: 120, copySeconds: 1 });
  estate.systems[0].volumes = [
    ...estate.systems[0].volumes,
    { ids: "5000-5001", format: "FB", gib: 1 },
  ];
  estate.systems[1].volumes = estate.systems[0].volumes;
  simulator = await startSimulator(estate);
  server = await startTestServer({ simulator, addSystems: false });
  const { status } = simulator;
  // The third system is known only to the host.
  await server.addSystems({ status: { ...status, systems: status.systems.slice(0, 2) } });
  [admin, csmcli, plex] = [server.admin, csmcliFor(server), status.hosts[0]];
});
afterAll(() => Promise.all([server?.stop(), simulator?.stop()]));

const theHost = async () => (await admin.hosts.list.query()).rows[0];
const application = async () =>
  (await simulator.control.status({ objects: false })).applications[0];
const obstacle = async () => (await session.view()).hyperSwap.obstacle;
const trustCa = () =>
  admin.certificates.trusted.import.mutate({ files: [readFileSync(plex.caFile, "base64")] });

async function writesOn() {
  const { lastWrite } = await application();
  await expect.poll(async () => (await application()).lastWrite).toBeGreaterThan(lastWrite + 4);
}

/** The application never saw an error, and `role` has every write that was acknowledged. */
async function expectNothingLost(role) {
  await writesOn();
  const { lastWrite, state, stoppedBecause } = await application();
  expect([state === "stopped", stoppedBecause]).toEqual([false, undefined]);
  const found = await session.verify(role);
  expect(found).toMatchObject({ consistent: true });
  expect(found.write).toBeGreaterThanOrEqual(lastWrite);
}

test("a host given only by its address is added, and says why it is not connected", async () => {
  expect(idsIn(await csmcli.ok(`addhost -port ${plex.port} ${plex.host}`))).toEqual([
    "IWNL1401I",
    "IWNL1404W",
  ]);
  const { code, out, err } = await csmcli.run("lshost -fmt delim");
  expect(code).toBe(0);
  expect(out).toContain("Host System,Port,Type,Local Status,Sessions");
  expect(out).toContain(`${plex.host},${plex.port},Unknown,Disconnected,-`);
  expect(err).toContain("no user name and password");
  const again = admin.hosts.add.mutate({ host: plex.host, port: plex.port });
  expect((await refusalOf(again)).id).toBe("IWNL1411E");
});

test("it connects once its CA is trusted, and no longer once that is taken back", async () => {
  const change = `chhost -quiet -oldport ${plex.port} -username ${plex.username} ${plex.host}`;
  expect(await csmcli.ok(change, { input: `${plex.password}\n` })).toContain("not trusted");
  const { id } = await theHost();
  const { untrustedRoot } = (await admin.hosts.test.mutate({ id })).reports[0];
  await trustCa();
  await expect
    .poll(theHost)
    .toMatchObject({ state: "connected", name: "HOST1", members: plex.members });
  await admin.certificates.trusted.remove.mutate({ certificate: untrustedRoot.fingerprint });
  await expect.poll(theHost).toMatchObject({ state: "disconnected", name: "HOST1" });
  await trustCa();
  await expect.poll(theHost).toMatchObject({ state: "connected" });
});

test("the password is sealed, outlasts a restart, and goes to no other address", async () => {
  const { id } = await theHost();
  const stored = await server.services.db.host.findMany();
  expect(JSON.stringify([stored, await theHost()])).not.toContain(plex.password);
  for (const { mutate } of [admin.hosts.update, admin.hosts.test]) {
    expect((await refusalOf(mutate({ id, host: "localhost" }))).id).toBe("IWNL1415E");
  }
  await server.restart();
  await expect.poll(theHost).toMatchObject({ state: "connected" });
});

test("a system with only a z/OS connection is listed, and no session can use it", async () => {
  const far = systemAt(3);
  expect(await csmcli.table("lsstorcandidate -conntype zos")).toContain(`${far}|IBM`);
  const added = await csmcli.ok(`addstorsys -dev ${far} -conntype zos`);
  expect(idsIn(added)).toEqual(["IWNH1619I", "IWNL1420W"]);
  const { messages } = await admin.hosts.storage.add.mutate({ id: systemAt(1) });
  expect(messages).toHaveLength(1);
  expect((await csmcli.table("lsdevice")).slice(1)).toEqual([
    `${systemAt(2)}|HMC|DS8000|Connected`,
    `${systemAt(1)}|HMC;ZOS|DS8000|Connected`,
    `${far}|ZOS|DS8000|Connected`,
  ]);
  expect(await csmcli.table(`lsvol -dev ${far}`)).toHaveLength(1 + 32);
  expect(idsIn(await csmcli.ok(`rmstorsys -quiet -dev ${far} -conntype zos`))).toEqual([
    "IWNH1614I",
  ]);
  const unreported = admin.hosts.storage.add.mutate({ id: "ESS:BOX:2105.NONE1" });
  expect((await refusalOf(unreported)).id).toBe("IWNL1421E");
});

test("volumes and options that hosts cannot work with are refused, whichever comes first", async () => {
  const fixedBlock = [{ H1: "DS8000:2107.AAA11:VOL:5000", H2: "DS8000:2107.0BB21:VOL:5000" }];
  const create = (name, type, options) => admin.sessions.create.mutate({ name, type, options });
  const add = (name, copySets) => admin.copySets.add.mutate({ session: name, copySets });
  const set = (name, options) => admin.sessions.update.mutate({ name, options });
  const why = async (call) => (await refusalOf(call)).text;

  await create("basic", "hs", { onPlannedErrorHS: "disable" });
  expect(await why(add("basic", fixedBlock))).toContain("Basic HyperSwap needs CKD volumes");
  await create("open", "mmfofb", { manageH1H2withOpenHyperSwap: "yes", disableOHS: "yes" });
  expect(await why(add("open", copySetsFor("mmfofb").slice(0, 1)))).toContain(
    "needs fixed-block DS8000 volumes",
  );
  await create("plain", "mmfofb");
  await add("plain", fixedBlock);
  for (const option of ["manageH1H2withHyperSwap", "enableHardenedFreeze"]) {
    expect(await why(set("plain", { [option]: "yes" }))).toContain("needs CKD volumes");
  }
  expect(await why(set("plain", { disableHS: "yes" }))).toContain("needs manageH1H2withHyperSwap");
  expect(await why(set("plain", { disableOHS: "no" }))).toContain(
    "needs manageH1H2withOpenHyperSwap",
  );
  for (const name of ["basic", "open", "plain"]) await admin.sessions.remove.mutate({ name });
});

test("a planned swap under load loses nothing, and the reverse Start protects again", async () => {
  session = await createSession(server, simulator, "hs");
  await session.write("H1");
  await session.run("start_h1:h2");
  await session.reach(PREPARED);
  await expect.poll(obstacle).toBeNull();
  await csmcli.ok("cmdsess -quiet -action hyperswap hs");
  expect(await session.view()).toMatchObject({
    run: { swap: { unplanned: false, pausedMs: expect.any(Number) } },
    hyperSwap: { last: { outcome: "done" } },
  });
  await expectNothingLost("H2");
  await session.run("start_h2:h1");
  await session.reach(PREPARED);
  await expect.poll(obstacle).toBeNull();
  expect(await csmcli.ok("showsess hs")).toMatch(/Type +Basic HyperSwap[^]*Active Host +H2/);
});

test("the operator can disable swaps, and enable them again", async () => {
  expect(idsIn(await csmcli.ok("chsess -quiet -disableHS yes hs"))).toContain("IWNL1320W");
  expect((await refusalOf(session.run("hyperswap"))).text).toContain("disabled HyperSwap");
  await admin.sessions.update.mutate({ name: "hs", options: { disableHS: "no" } });
  await expect.poll(obstacle).toBeNull();
  const loaded = async () => (await simulator.control.status({ objects: false })).hosts[0].configs;
  await expect.poll(loaded).toMatchObject([{ awaitsSwap: true }]);
});

test("an unplanned swap under load loses nothing, and the reverse Start protects again", async () => {
  await writesOn();
  await simulator.control.failSystem({ system: systemAt(2) });
  await expect
    .poll(async () => (await session.view()).run)
    .toMatchObject({ state: "done", swap: { unplanned: true } });
  await expectNothingLost("H1");
  await simulator.control.heal({});
  await expect
    .poll(async () =>
      (await session.view()).sites.flatMap(({ systems }) => systems.map(({ silent }) => silent)),
    )
    .toEqual([false, false]);
  await session.run("start_h1:h2");
  await session.reach(PREPARED);
  await expect.poll(obstacle).toBeNull();
  await expectNothingLost("H2");
});

test("a host in use keeps settings that work, and goes only with consent", async () => {
  const { id, sessions } = await theHost();
  expect(sessions).toEqual(["hs"]);
  await refusalOf(admin.hosts.update.mutate({ id, password: "a wrong one" }));
  expect((await refusalOf(admin.hosts.remove.mutate({ id }))).text).toContain("session hs");
  expect(await theHost()).toMatchObject({ state: "connected" });

  const where = `-port ${plex.port} ${plex.host}`;
  expect(idsIn(await csmcli.ok(`rmassoc -quiet -session_name hs ${where}`))).toEqual(["IWNL1405W"]);
  expect((await simulator.control.status({ objects: false })).hosts[0].configs).toEqual([]);
  expect(await obstacle()).toContain("No z/OS host");
  await csmcli.ok(`rmhost -quiet ${where}`);
  expect(await theHost()).toBeUndefined();
});
