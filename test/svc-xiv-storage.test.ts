/** SVC and XIV systems over the wire: pins, keys, the inventory, and volumes by name. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ssh2 from "ssh2";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { numberOf } from "@/server/domain/ids";
import { csmcliFor, idsIn } from "./support/csmcli";
import { refusalOf, startTestServer } from "./support/server";
import { startSimulator } from "./support/simulator";
import { onSvc } from "./support/svc-admin";

const PASSPHRASE = "open sesame";
const KEY = ssh2.utils.generateKeyPairSync("ecdsa", {
  bits: 256,
  cipher: "aes256-ctr",
  passphrase: PASSPHRASE,
  rounds: 1,
});
const WRONG_PIN = `SHA256:${"A".repeat(43)}`;
const volumes = [{ names: ["db_data", "db log", "scratch", "spare"], gib: 1 }];
const inNorth = (volume) => `SVC:VOL:NORTH:${volume}`;
const inSouth = (volume) => `STORWIZE-V7000-UNIFIED:VOL:SOUTH:${volume}`;

let simulator, server, cli, storage, copySets, sessions, north, south, modern, xiv;

beforeAll(async () => {
  simulator = await startSimulator({
    systems: [
      { type: "svc", name: "NORTH", site: "North", volumes },
      {
        type: "storwize-v7000-unified",
        name: "SOUTH",
        site: "South",
        volumes,
        publicKey: KEY.public,
      },
      {
        type: "svc",
        name: "MODERN",
        site: "South",
        volumes: [...volumes, ...["a", "b"].map((prefix) => ({ prefix, count: 8, gib: 1 }))],
        codeLevel: "8.7.1.0",
      },
      {
        type: "xiv",
        serial: "7800001",
        name: "Mail store",
        site: "North",
        volumes: [
          { names: ["mail 1", "2024"], pool: "gold", gib: 16 },
          { names: ["files"], pool: "silver", gib: 16 },
        ],
      },
    ],
  });
  [north, south, modern, xiv] = simulator.status.systems;
  server = await startTestServer({ simulator, addSystems: false });
  ({ storage, copySets, sessions } = server.admin);
  cli = csmcliFor(server);
});
afterAll(async () => {
  await server?.stop();
  await simulator?.stop();
});

const at = ({ host, port, username }) => `-ip ${host} -port ${port} -username ${username}`;
const add = ({ family, host, port, username, password }, rest = {}, typed = {}) =>
  storage.connections.add.mutate({
    family,
    kind: "Direct",
    endpoints: [{ host, port, username, password, ...typed }],
    ...rest,
  });
const system = ({ id }) => storage.systems.get.query({ id });
const simulated = async ({ id }) =>
  (await simulator.control.status({ objects: false })).systems.find((one) => one.id === id);
const logged = async (search) => (await server.admin.events.list.query({ search })).rows;
const volume = async (id) => (await storage.volumes.list.query({ ids: [id] })).rows[0];

describe("adding a system", () => {
  test("another fingerprint than the one demanded is sent no password", async () => {
    const refusal = await refusalOf(add(north, { fingerprint: WRONG_PIN }, { password: "wrong" }));
    expect(refusal).toMatchObject({
      id: "IWNL3034E",
      text: expect.stringContaining(north.fingerprint),
    });
    expect((await simulated(north)).failedLogins).toBe(0);
    expect((await storage.systems.list.query({})).total).toBe(0);
  });

  test("a script's adddevice pins on first use, prints the pin, and is audited", async () => {
    const out = await cli.ok(`adddevice -devtype svc ${at(north)}`, { input: north.password });
    expect(idsIn(out)).toEqual(["IWNH1612I", "IWNL3007I", "IWNL3001I"]);
    expect(out).toContain(north.fingerprint);
    expect(await logged(north.fingerprint)).toContainEqual(
      expect.objectContaining({ user: "admin", messageId: "IWNH1612I" }),
    );
  });

  test("a wrong key file is refused at its field", async () => {
    const keyFile = Buffer.from(KEY.public).toString("base64");
    expect((await refusalOf(add(south, {}, { keyFile }))).fields).toEqual({
      "endpoints.0.keyFile": expect.stringContaining("public key"),
    });
    expect((await refusalOf(add(xiv, {}, { keyFile }))).id).toBe("IWNL3032E");
  });

  test("a private key signs in, and is stored only sealed", async () => {
    const file = join(simulator.dataDir, "key");
    writeFileSync(file, KEY.private.replaceAll("\n", "\r\n"));
    const flags = `-keyfile ${file} -fingerprint ${south.fingerprint}`;
    const out = await cli.ok(`adddevice -devtype storwize-v7000 ${at(south)} ${flags}`, {
      input: PASSPHRASE,
    });
    expect(idsIn(out)).toContain("IWNL3006I");
    expect((await system(south)).connection.usesKey).toBe(true);
    const stored = readdirSync(server.data, { withFileTypes: true })
      .filter((entry) => entry.isFile() && entry.name.includes(".db"))
      .map(({ name }) => readFileSync(join(server.data, name), "latin1"));
    expect(stored.join()).toContain(south.fingerprint);
    expect(stored.join() + server.output).not.toMatch(/PRIVATE KEY|open sesame/);
  });

  test("at a terminal, the certificate is shown before the password is asked for", async () => {
    const adddevice = `adddevice -devtype xiv ${at(xiv)}`;
    const declined = await cli.attended(adddevice, "n");
    expect(declined).toMatchObject({ code: 6, screen: expect.stringContaining(xiv.fingerprint) });
    expect(declined.screen).not.toContain("password");
    const { code, screen } = await cli.attended(adddevice, "y", xiv.password);
    expect({ code, said: idsIn(screen) }).toMatchObject({
      code: 0,
      said: expect.arrayContaining(["IWNL3006I"]),
    });
  });

  test("an XIV's other addresses are learnt", async () => {
    const { host, port, fingerprint } = xiv;
    expect((await system(xiv)).connection).toMatchObject({
      name: host,
      fingerprint,
      endpoints: ["127.0.0.1", "127.0.0.2", "127.0.0.3"].map((host) => ({ host, port })),
    });
  });

  test("code without mirroring is told apart", async () => {
    expect((await add(modern)).messages.map(({ id }) => id)).toContain("IWNL3009W");
    expect(await system(modern)).toMatchObject({ mirrors: false, codeLevel: "8.7.1.0" });
  });

  test("pins, keys and traits outlast a restart", async () => {
    await server.restart();
    const states = async () =>
      (await storage.systems.list.query({})).rows.map((s) => s.health.state);
    await expect.poll(states).toEqual(Array(4).fill("connected"));
    expect((await system(modern)).mirrors).toBe(false);
  });
});

test("a changed host key stops the connection until it is accepted by name", async () => {
  await simulator.control.changeIdentity({ system: south.id });
  const { fingerprint } = await simulated(south);
  await expect
    .poll(async () => (await system(south)).health)
    .toMatchObject({ identityChanged: true, problem: expect.stringContaining(fingerprint) });

  const chdevice = `chdevice -devtype storwize-v7000 ${at(south)}`;
  expect(await cli.run(`${chdevice} -quiet -password x`)).toMatchObject({
    code: 6,
    err: expect.stringContaining(fingerprint),
  });
  const { id } = (await system(south)).connection;
  const update = (rest) => refusalOf(storage.connections.update.mutate({ id, ...rest }));
  expect((await update({})).id).toBe("IWNL3515E");
  expect((await update({ fingerprint: WRONG_PIN })).id).toBe("IWNL3034E");

  expect(idsIn(await cli.ok(`${chdevice} -fingerprint ${fingerprint}`))).toContain("IWNL3008I");
  expect(await system(south)).toMatchObject({
    health: { state: "connected" },
    connection: { fingerprint, usesKey: true },
  });
});

test("at a terminal, chdevice shows a new certificate, by any address, and asks", async () => {
  await simulator.control.changeIdentity({ system: xiv.id });
  const { fingerprint } = await simulated(xiv);
  const chdevice = `chdevice -devtype xiv ${at({ ...xiv, host: "127.0.0.2" })}`;
  expect(await cli.attended(chdevice, "y", xiv.password)).toEqual({
    code: 0,
    screen: expect.stringContaining(`shows the certificate ${fingerprint}`),
  });
  const { connection } = await system(xiv);
  expect([connection.fingerprint, connection.endpoints.length]).toEqual([fingerprint, 3]);
});

test("rediscovery learns that new code has brought mirroring", async () => {
  const traits = JSON.stringify({ codeLevel: "6.4.1", mirrors: false, hosts: [], limits: {} });
  await server.services.db.storageSystem.update({ where: { id: north.id }, data: { traits } });
  await storage.systems.rediscover.mutate({ id: north.id });
  expect(await system(north)).toMatchObject({
    mirrors: true,
    codeLevel: "8.4.2.0",
    health: { state: "connected" },
  });
});

test("volumes and copy sets are listed in the order of their numbers", async () => {
  await sessions.create.mutate({ name: "bulk", type: "fc" });
  const selection = {
    H1: { system: modern.id, ranges: "a*" },
    T1: { system: modern.id, ranges: "b*" },
  };
  await copySets.add.mutate({ session: "bulk", selection });
  const { rows } = await copySets.list.query({ session: "bulk" });
  expect(rows.map(({ h1 }) => numberOf(h1)).join()).toBe("4,5,6,7,8,9,10,11");
  const page = await storage.volumes.list.query({ system: modern.id, offset: 9, limit: 2 });
  expect(page.rows.map(({ id }) => numberOf(id))).toEqual(["9", "10"]);
});

test("paths and LSSs are refused for these families", async () => {
  const path = { source: "SVC:IOGROUP:NORTH:0", target: "SVC:IOGROUP:MODERN:0" };
  for (const call of [
    () => storage.lss.list.query({ system: xiv.id }),
    () => server.admin.paths.list.query({ system: north.id }),
    () => server.admin.paths.remove.mutate(path),
  ]) {
    expect((await refusalOf(call())).text).toContain("Only DS and ESS systems have");
  }
});

test("csmcli takes names, and shows them where TPC-R does", async () => {
  const out = await cli.batch([
    "setoutput -fmt delim -delim | -hdr off",
    "lslss",
    'lspool -devicename "Mail store"',
    "lsdevice -devtype storwize-v7000-unified",
    `chvol -quiet -protected ${inNorth("spare")}`,
    `lsvol -l ${inNorth("spare")}`,
    "mksess -cptype mmfofb db",
    `mkcpset -h1 "${inNorth("db log")}" -h2 "${inSouth("1(db log)")}" db`,
    `lscpset -h1 "${inNorth("db log")}" db`,
    `lspair -cpset "${inNorth("db log")}" db`,
    "exportcsv db",
    `rmcpset -quiet -h1 "${inNorth("db log")}" db`,
  ]);
  expect(out).toMatch(/^Mail store\|XIV:BOX:7800001\|gold\|XIV:POOL:7800001:\d+$/m);
  for (const text of [
    `${south.id}|Direct|STORWIZE-V7000-Unified|Connected`,
    `IWNE9302I ${inNorth("3(spare)")} is protected`,
    `spare|${inNorth(3)}|NORTH|IBM|FB|Yes|No|FB|SVC:IOGROUP:NORTH:0|1.000|GB|No|No`,
    `new pair, with source ${inNorth("1(db log)")} and target ${inSouth("1(db log)")}`,
    `${inNorth(1)}|db|2`,
    `${inNorth(1)}|${inSouth(1)}|H1-H2`,
    `H1,H2\n${inNorth("db log")},${inSouth("db log")}\n`,
    `IWNR2002I The pair with source ${inNorth("1(db log)")}`,
  ]) {
    expect(out).toContain(text);
  }
});

describe("a session", () => {
  const refusedBy = async (session, H1, H2?) =>
    (await refusalOf(copySets.add.mutate({ session, copySets: [{ H1, H2 }] }))).id;

  test("is refused a family that cannot honour its options", async () => {
    await sessions.update.mutate({ name: "db", options: { aftersuspend: "hold" } });
    expect(await refusedBy("db", inNorth("db_data"), inSouth("db_data"))).toBe("IWNL2079E");
    await sessions.update.mutate({ name: "db", options: { aftersuspend: "release" } });
    expect(await refusedBy("db", inNorth("db_data"), "SVC:VOL:MODERN:db_data")).toBe("IWNL2080E");
  });

  test("keeps to one pool, even when two additions race", async () => {
    await sessions.create.mutate({ name: "mail", type: "snap" });
    const from = (container) =>
      copySets.add.mutate({ session: "mail", selection: { H1: { system: xiv.id, container } } });
    const reports = await Promise.all([from("gold"), from("silver")]);
    const loser = reports.find(({ added }) => added === 0);
    expect(loser.rows[0].messages[0].id).toBe("IWNL2082E");
  });

  test("follows a renamed volume, which keeps its protection", async () => {
    const selection = {
      H1: { system: north.id, ranges: "db*, scratch" },
      H2: { system: south.id },
    };
    expect((await copySets.add.mutate({ session: "db", selection })).added).toBe(3);
    await onSvc(north, "chvdisk -name ledger db_data", "chvdisk -name kept spare");
    await expect
      .poll(() => volume(inNorth("ledger")))
      .toMatchObject({ id: inNorth(0), sessions: [{ name: "db", role: "H1" }] });
    await expect.poll(() => volume(inNorth("kept"))).toMatchObject({ protected: true });
    expect(await sessions.pairs.query({ name: "db", search: "LEDG" })).toMatchObject({
      total: 1,
      names: { [inNorth(0)]: "ledger", [inSouth(0)]: "db_data" },
    });
  });

  test("does not take a volume that reuses an ID for its own", async () => {
    const make = (name) => `mkvdisk -name ${name} -mdiskgrp Pool0 -iogrp 0 -size 1 -unit gb`;
    await onSvc(north, "rmvdisk scratch", "rmvdisk kept", make("payroll"), make("fresh"));
    expect(await refusedBy("db", inNorth("payroll"), inSouth("spare"))).toBe("IWNL2076E");
    const free = await storage.volumes.list.query({ system: north.id, inSession: false });
    expect(free.rows).toMatchObject([
      { id: inNorth(2), name: "payroll", sessions: [] },
      { id: inNorth(3), name: "fresh", protected: false },
    ]);
    expect(await logged(`no longer has ${inNorth(2)}`)).toHaveLength(1);

    const listed = await copySets.list.query({ session: "db", h1: inNorth(2) });
    expect(listed.names).toEqual({ [inSouth(2)]: "scratch" });
    const { file, messages } = await copySets.export.query({ session: "db" });
    expect(Buffer.from(file, "base64").toString()).toContain(`${inNorth(2)},${inSouth("scratch")}`);
    expect(messages.at(-1).id).toBe("IWNL2009W");

    const remove = (h1) => copySets.remove.mutate({ session: "db", h1s: [h1] });
    expect((await refusalOf(remove(inNorth("payroll")))).code).toBe("NOT_FOUND");
    await remove(inNorth(2));
    expect((await copySets.list.query({ session: "db" })).total).toBe(2);
  });
});

test("polls that show no change write nothing", async () => {
  const { discoveredAt } = await system(north);
  await server.services.inventory.catchUp([north.id]);
  expect((await system(north)).discoveredAt).toBe(discoveredAt);
});
