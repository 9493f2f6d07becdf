import { afterAll, beforeAll, expect, test } from "vitest";
import { csmcliFor, idsIn } from "./support/csmcli";
import { PASSWORD, startTestServer } from "./support/server";
import { startSimulator } from "./support/simulator";

const NORTH = "DS8000:BOX:2107.AAA11";
const ESS = "ESS:BOX:2105.CCC31";
const volume = (number) => `DS8000:2107.AAA11:VOL:${number}`;

let simulator, server, cli, north, ess;

beforeAll(async () => {
  simulator = await startSimulator({
    systems: [
      {
        type: "ds8000",
        serial: "AAA11",
        site: "North",
        volumes: [
          { ids: "1000-23FF", format: "FB", gib: 16 },
          { ids: "4000-4001", format: "CKD", gib: 8 },
        ],
      },
      {
        type: "ess",
        serial: "CCC31",
        site: "North",
        volumes: [{ ids: "1500-1501", format: "FB", gib: 1 }],
      },
    ],
  });
  [north, ess] = simulator.status.systems;
  server = await startTestServer({ simulator, addSystems: false });
  cli = csmcliFor(server);
});
afterAll(async () => {
  await server?.stop();
  await simulator?.stop();
});

const address = ({ host, port, port2, username }) =>
  `-ip ${host};${host} -port ${port};${port2} -username ${username}`;

// These tests are one story, and run in order.

test("addmc and adddevice take the password from standard input, and never show it", async () => {
  const addmc = `addmc -devtype ds -ip ${north.host} -port ${north.port} -username ${north.username}`;
  expect(await cli.run(addmc)).toMatchObject({
    code: 6,
    err: expect.stringMatching(/No password/),
  });
  expect((await cli.run(addmc, { input: "not-this-one\n" })).code).toBe(6);

  const added = [
    await cli.ok(addmc, { input: `${north.password}\n` }),
    await cli.ok(`adddevice -devtype ESS ${address(ess)}`, { input: `${ess.password}\n` }),
  ];
  for (const out of added) expect(idsIn(out)[0]).toBe("IWNH1612I");
  expect(added.join("") + server.output).not.toContain(north.password);
});

test("systems, consoles and locations list under TPC-R's headers", async () => {
  const located = await cli.run(
    `chlocation -location Tucson DS8000:BOX:2107.NONE1 ${NORTH.toLowerCase()}`,
  );
  expect([located.code, idsIn(located.out)]).toEqual([6, ["IWNH1222I"]]);

  await expect
    .poll(() => cli.table("lsdevice -devtype ds"))
    .toEqual([
      "Device ID|Connection Type|Device Type|Local Server Connection",
      `${NORTH}|HMC|DS8000|Connected`,
    ]);
  expect(await cli.table("lsdevice -l -mcid hmc:127.0.0.1")).toEqual([
    "Device ID|Connection Type|Device Type|Device IP Address|Local Server Connection|Remote Server Connection|Management Console ID|Location|Manufacturer|Device Name",
    expect.stringContaining(`${NORTH}|HMC|DS8000|127.0.0.1|Connected|-|HMC:127.0.0.1|Tucson|IBM|`),
  ]);
  expect(await cli.table("lsmc -l")).toEqual([
    "MC ID|MC IP address|Local Server Connection|Location",
    "HMC:127.0.0.1|127.0.0.1|Connected|Tucson",
  ]);
  const out = await cli.batch([
    "lslocation -fmt delim",
    `showdevice ${ESS}`,
    "showmc HMC:127.0.0.1",
    `refreshdevice ${ESS}`,
  ]);
  expect(out).toMatch(/^Location,Details\n=+\n1,Tucson\n/);
  expect(out).toMatch(new RegExp(`^Port +${ess.port};${ess.port2}$`, "m"));
  expect(out).toMatch(new RegExp(`^Attached Devices +${NORTH}$`, "m"));
  expect(out).toContain(`${ESS} has 2 volumes`);
});

test("lsvol lists past one page of the server, and by ID", async () => {
  const all = await cli.table(`lsvol -devtype ds -dev ${NORTH}`);
  expect(all[0]).toBe("Name|ID|Device|Manufacturer|Type|Protected|Space Efficient");
  expect([all.length, new Set(all).size]).toEqual([5123, 5123]);

  const [header, fb, ckd] = await cli.table(
    `lsvol -l ${volume(1000)} ${volume(4000).toLowerCase()}`,
  );
  expect(header).toBe(`${all[0]}|Format|LSS/IO Group/Pool|Size|Size Unit|Is Z Attached|Locked`);
  expect(fb).toContain(
    `|${volume(1000)}|2107-AAA11|IBM|FB|No|No|FB|DS8000:2107.AAA11:LSS:10|16.000|GB|No|No`,
  );
  expect(ckd).toMatch(/\|CKD\|.*\|\d+\|Cylinders\|/);

  expect(await cli.run(`lsvol ${volume("9999")}`)).toMatchObject({ code: 6, out: "" });
  expect(await cli.table("lsvol -devtype xiv")).toHaveLength(1);
});

test("a reader that leaves early, as head does, is no error", async () => {
  const { child, finished } = cli.spawnBuilt("lsvol -l");
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await finished).toMatchObject({ code: 0, err: "" });
});

test("chvol asks first, and takes its volumes from a pipe", async () => {
  expect((await cli.run(`chvol -protected ${volume(1000)}`)).code).toBe(6);
  expect((await cli.run(`chvol -quiet ${volume(1000)}`)).code).toBe(2);
  expect(await cli.table("lsvol -protected")).toHaveLength(1);

  const input = (await cli.table(`lsvol -dev ${NORTH}`)).slice(1).map((row) => row.split("|")[1]);
  await cli.ok("chvol -quiet -protected -", { input: input.join("\n") });
  const out = await cli.ok(`chvol -unprotected ${volume(1000)}`, { input: "y\n" });
  expect(idsIn(out)).toEqual(["IWNE9300I", "IWNE9303I"]);
  expect(await cli.table("lsvol -unprotected -devtype ds8000")).toEqual([
    expect.any(String),
    expect.stringContaining(volume(1000)),
  ]);
});

test("chmc and chdevice store a new password, and keep the ports", async () => {
  for (const system of [NORTH, ESS]) await simulator.control.changePassword({ system });
  [north, ess] = (await simulator.control.status()).systems;
  const out = await cli.batch([
    `chmc -devtype ds -ip 127.0.0.1 -username ${north.username} -password HMC:127.0.0.1`,
    north.password,
    `chdevice -devtype ess -ip 127.0.0.1;127.0.0.1 -username ${ess.username} -password ${ess.password}`,
  ]);
  expect(idsIn(out)).toEqual(["IWNH1613I", "IWNH1613I"]);
  const { connection } = await server.admin.storage.systems.get.query({ id: ESS });
  expect(connection.endpoints.map(({ port }) => port)).toEqual([ess.port, ess.port2]);
});

test("roles are given, changed and taken away, and the server holds to them", async () => {
  await server.admin.access.users.create.mutate({ name: "ann", password: PASSWORD });
  expect((await cli.run("whoami", { user: "ann" })).code).toBe(5);
  const out = await cli.batch([
    "mksess -cptype fc one",
    "mksess -cptype fc two",
    "mkauth -name ann -type user -authlevel operator one two",
    "mkauth -name Night -type GROUP -authlevel monitor",
  ]);
  expect(idsIn(out).slice(2)).toEqual(["IWNR4016I", "IWNR4026I", "IWNR4026I", "IWNR4018I"]);
  expect(await cli.table("lsauth -l")).toEqual([
    "Name|Classification|Role|Session",
    "admin|User|Administrator|-",
    "ann|User|Operator|one",
    "ann|User|Operator|two",
    "Night|Group|Monitor|-",
  ]);

  await cli.ok("chauth -name ann -type user -authlevel operator two", { input: "y" });
  const asAnn = await cli.run("rmsess -quiet one two", { user: "ann" });
  expect([asAnn.code, idsIn(asAnn.err), idsIn(asAnn.out)]).toEqual([
    6,
    ["IWNL4025E"],
    ["IWNR1022I"],
  ]);
  expect((await cli.run(`rmdevice -quiet ${ESS}`, { user: "ann" })).code).toBe(6);

  expect(idsIn(await cli.ok("rmauth -name ann -type user", { input: "y" }))).toEqual(["IWNR4013I"]);
  expect((await cli.run("rmauth -quiet -name admin -type user")).code).toBe(6);
});

test("local users and groups are made, changed and removed", async () => {
  const [first, second, third] = ["one", "two", "three"].map((word) => `${PASSWORD}-${word}`);
  const asBob = (line, password, input?) =>
    cli.run(line, { user: "bob", input, env: { LOCKSTEP_PASSWORD: password } });
  const mistyped = await cli.attended("mkuser bob", first, second);
  expect([mistyped.code, ...idsIn(mistyped.screen)]).toEqual([6, "IWNL6063E"]);
  await cli.batch(["mkusergrp -authlevel monitor day", "mkuser -groups day bob", first]);
  expect(await cli.table("lsuser")).toContain("bob|Monitor|day");
  expect((await asBob("chpassword", first, `${first}\n${second}`)).code).toBe(0);
  expect(idsIn((await asBob("lsuser", second)).err)).toEqual(["IWNL4024E"]);

  await cli.batch(["chuser -password bob", third, "chusergrp -members ann,bob day"]);
  expect((await asBob("whoami", third)).code).toBe(0);
  expect(await cli.table("lsusergrp")).toEqual(["Name|Role|Members", "day|Monitor|ann;bob"]);
  await cli.batch(["rmusergrp -quiet day", "rmuser -quiet ann bob"]);
  expect(await cli.table("lsuser")).toEqual(["Name|Role|Groups", "admin|Administrator|-"]);
});

test("rmdevice and rmmc remove connections", async () => {
  expect((await cli.run(`rmdevice -quiet -port 1 ${ESS}`)).code).toBe(6);
  const out = await cli.batch([`rmdevice -quiet ${ESS}`, "rmmc HMC:127.0.0.1", "y"]);
  expect(idsIn(out)).toEqual(["IWNH1614I", "IWNH1614I"]);
  expect(await cli.table("lsdevice")).toHaveLength(1);
});
