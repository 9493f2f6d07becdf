import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { refusalOf, startTestServer } from "./support/server";
import { startSimulator } from "./support/simulator";

const NORTH = "DS8000:BOX:2107.AAA11";
const SOUTH = "DS8000:BOX:2107.BBB21";
const OLD = "ESS:BOX:2105.CCC31";
const ARRAY_PASSWORD = "array secret $1";
const north = (number) => `DS8000:2107.AAA11:VOL:${number}`;
const south = (number) => `DS8000:2107.BBB21:VOL:${number}`;

const volumes = [
  { ids: "1000-1007", format: "FB", gib: 16 },
  { ids: "2000-2001", format: "CKD", gib: 8 },
];
const system = (type, serial, site, volumes) => ({
  type,
  serial,
  site,
  volumes,
  password: ARRAY_PASSWORD,
});

let simulator, server, storage;
beforeAll(async () => {
  simulator = await startSimulator({
    systems: [
      system("ds8000", "AAA11", "North", volumes),
      system("ds8000", "BBB21", "South", volumes),
      system("ess", "CCC31", "North", volumes.slice(0, 1)),
    ],
  });
  server = await startTestServer({ simulator, addSystems: false });
  storage = server.admin.storage;
});
afterAll(async () => {
  await server?.stop();
  await simulator?.stop();
});

function endpointsOf(id) {
  const { host, port, port2, username, password } = simulator.status.systems.find(
    (s) => s.id === id,
  );
  return [port, port2].map((port) => ({ host, port, username, password }));
}
const add = (id, more = {}) =>
  storage.connections.add.mutate({ kind: "HMC", endpoints: endpointsOf(id), ...more });
const get = (id) => storage.systems.get.query({ id });
const stateOf = (id) => async () => (await get(id)).health.state;
const idsOf = ({ messages }) => messages.map(({ id }) => id);

// One estate is built up and taken down, so these run in order.
describe("adding a connection", () => {
  test("says where dscli was looked for, if it is missing", async () => {
    const bare = await startTestServer();
    onTestFinished(() => bare.stop());
    const { connections } = bare.admin.storage;
    const adding = connections.add.mutate({ kind: "HMC", endpoints: endpointsOf(NORTH) });
    expect(await refusalOf(adding)).toMatchObject({
      id: "IWNL3501E",
      text: expect.stringContaining(`dscli was not found at ${bare.data}`),
    });
  });

  test("stores nothing if the password or the type is wrong", async () => {
    const endpoints = endpointsOf(NORTH).map((endpoint) => ({ ...endpoint, password: "wrong" }));
    expect(await refusalOf(add(NORTH, { endpoints }))).toMatchObject({
      id: "IWNL3502E",
      text: expect.stringContaining("refused the password of admin"),
    });
    expect((await simulator.control.status()).systems[0].failedLogins).toBe(1);
    expect((await refusalOf(add(NORTH, { deviceTypes: ["ESS"] }))).id).toBe("IWNL3027E");
    expect((await storage.systems.list.query()).total).toBe(0);
  });

  test.each([
    ["host", "-cfg"],
    ["host", "localhost; quit"],
    ["port", 70_000],
    ["username", "admin -passwd x"],
    ["password", "two\nlines"],
  ])("refuses the %s %j at its field", async (field, value) => {
    const endpoints = [{ ...endpointsOf(NORTH)[0], [field]: value }];
    expect(Object.keys((await refusalOf(add(NORTH, { endpoints }))).fields)).toEqual([
      `endpoints.0.${field}`,
    ]);
  });

  test("finds the system and its volumes, once", async () => {
    expect(idsOf(await add(NORTH, { location: "North" }))).toEqual(["IWNH1612I", "IWNL3001I"]);
    expect((await refusalOf(add(NORTH))).id).toBe("IWNL3023E");
    await expect.poll(stateOf(NORTH)).toBe("connected");
    expect(await get(NORTH.toLowerCase())).toMatchObject({
      location: "North",
      volumeCount: 10,
      connection: { kind: "HMC", endpoints: [{ username: "admin", state: "connected" }, {}] },
    });
    expect(await storage.lss.list.query({ system: NORTH })).toMatchObject([
      { id: "DS8000:2107.AAA11:LSS:10", number: "10", format: "FB", volumeCount: 8 },
      { id: "DS8000:2107.AAA11:LSS:20", number: "20", format: "CKD", volumeCount: 2 },
    ]);
  });

  test("works through the second HMC when the first is down", async () => {
    const [first, second] = endpointsOf(SOUTH);
    const broken = createServer((socket) => socket.destroy()).listen(0, first.host);
    await once(broken, "listening");
    onTestFinished(() => void broken.close());
    await add(SOUTH, { endpoints: [{ ...first, port: broken.address().port }, second] });
    const states = async () => (await get(SOUTH)).connection.endpoints.map(({ state }) => state);
    await expect.poll(states).toEqual(["disconnected", "connected"]);
  });

  test("keeps a system whose volumes cannot be listed, for a later rediscovery", async () => {
    await simulator.control.dropReply({ command: "lsfbvol", system: OLD, times: 100 });
    expect(idsOf(await add(OLD, { kind: "Direct" }))).toEqual(["IWNH1612I", "IWNL3002W"]);
    expect(await get(OLD)).toMatchObject({ volumeCount: 0, discoveredAt: null });
    await simulator.control.heal();
    await expect.poll(stateOf(OLD)).toBe("connected");
    const { messages } = await storage.systems.rediscover.mutate({ id: OLD });
    expect(messages[0].text).toBe(`${OLD} has 8 volumes: 8 new, 0 changed, 0 gone.`);
  });

  test("leaves the array's password in no file, reply or log", async () => {
    const monitor = await server.addUser("monitor", "monitor");
    const files = readdirSync(server.data).filter((name) => name.startsWith("lockstep.db"));
    const everything = [
      // Closing a database file would drop this process's locks on it, so cat reads them.
      execFileSync("cat", files, { cwd: server.data, encoding: "latin1", maxBuffer: Infinity }),
      JSON.stringify([await storage.systems.list.query(), await server.admin.events.list.query()]),
      server.output,
    ].join();
    expect(everything).toContain(NORTH);
    expect(everything).not.toContain(ARRAY_PASSWORD);
    expect(
      (await monitor.storage.systems.get.query({ id: NORTH })).connection.endpoints[0].username,
    ).toBeNull();
  });
});

test("locations are set for all the systems named, or none", async () => {
  const setLocation = (ids, location) => storage.systems.setLocation.mutate({ ids, location });
  expect((await refusalOf(setLocation([OLD, "ESS:BOX:2105.99999"], "Attic"))).id).toBe("IWNL3021E");
  expect((await get(OLD)).location).toBeNull();
  expect(idsOf(await setLocation([SOUTH, OLD], "Süd 2"))).toEqual(["IWNH1222I", "IWNH1222I"]);
  expect(await storage.locations.list.query()).toEqual([
    { name: "North", systems: [NORTH] },
    { name: "Süd 2", systems: [SOUTH, OLD] },
  ]);
  expect(
    (await storage.systems.list.query({ search: "SÜD", deviceTypes: ["ESS"] })).rows,
  ).toMatchObject([{ id: OLD }]);
});

test("protection is set for all the volumes named, or none, and outlasts rediscovery", async () => {
  const protect = (ids) => storage.volumes.setProtection.mutate({ ids, protected: true });
  expect((await refusalOf(protect([north(1006), north(3000)]))).text).toContain(north(3000));
  expect(idsOf(await protect([north(1007).toLowerCase()]))).toEqual(["IWNE9300I", "IWNE9302I"]);
  await storage.systems.rediscover.mutate({ id: NORTH });
  expect((await storage.volumes.list.query({ protected: true })).rows).toMatchObject([
    { id: north(1007), sizeBytes: 16 * 2 ** 30 },
  ]);
});

test("a session holds on to its volumes and systems", async () => {
  await server.admin.sessions.create.mutate({ name: "payroll", type: "mmfofb" });
  await server.admin.copySets.add.mutate({
    session: "payroll",
    copySets: [{ H1: north(1000), H2: south(1000) }],
  });
  expect((await storage.volumes.list.query({ inSession: true })).rows).toMatchObject([
    { id: north(1000), sessions: [{ name: "payroll", role: "H1" }] },
    { id: south(1000), sessions: [{ name: "payroll", role: "H2" }] },
  ]);
  const protect = storage.volumes.setProtection.mutate({ ids: [south(1000)], protected: true });
  expect((await refusalOf(protect)).id).toBe("IWNL3025E");

  const { id } = (await get(SOUTH)).connection;
  expect((await refusalOf(storage.connections.remove.mutate({ id }))).text).toContain(
    "session payroll",
  );
  const elsewhere = storage.connections.update.mutate({ id, endpoints: endpointsOf(OLD) });
  expect((await refusalOf(elsewhere)).id).toBe("IWNL3024E");
});

test("a saved password is reused only for the address that it was saved for", async () => {
  const { id } = (await get(SOUTH)).connection;
  const [first, second] = endpointsOf(SOUTH);
  const update = (...endpoints) => storage.connections.update.mutate({ id, endpoints });
  const blank = { password: undefined };
  expect((await refusalOf(update({ ...first, ...blank }))).fields).toHaveProperty([
    "endpoints.0.password",
  ]);
  expect(idsOf(await update(first, { ...second, ...blank }))).toEqual(["IWNH1613I"]);
  await server.restart();
  await expect.poll(async () => (await get(SOUTH)).connection.endpoints[0].state).toBe("connected");
});

test("removing a connection forgets its volumes, and signs out of the array", async () => {
  const { id } = (await get(OLD)).connection;
  expect(idsOf(await storage.connections.remove.mutate({ id }))).toEqual(["IWNH1614I"]);
  expect((await storage.volumes.list.query({ deviceTypes: ["ESS"] })).total).toBe(0);
  expect((await refusalOf(storage.connections.remove.mutate({ id }))).code).toBe("NOT_FOUND");
  await expect.poll(async () => (await simulator.control.status()).systems[2].connections).toBe(0);
});

test("after losing secret.key, the server starts, says so, and takes the passwords again", async () => {
  await server.halt();
  rmSync(join(server.data, "secret.key"));
  await server.start();
  expect(server.output).toContain("IWNL3005E");
  const { health, connection } = await get(NORTH);
  expect(health).toMatchObject({ state: "silent", problem: expect.stringContaining("secret.key") });
  expect((await server.admin.sessions.list.query({})).total).toBe(1);
  await storage.connections.update.mutate({ id: connection.id, endpoints: endpointsOf(NORTH) });
  await expect.poll(stateOf(NORTH)).toBe("connected");
});
