import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { csmcliFor, idsIn } from "./support/csmcli";
import { twoArrays } from "./support/estate";
import { startTestServer } from "./support/server";
import { startSimulator } from "./support/simulator";

const h1 = (number) => `DS8000:2107.AAA11:VOL:${number}`;
const h2 = (number) => `DS8000:2107.0BB21:VOL:${number}`;
const csv = (numbers) => ["H1,H2", ...numbers.map((n) => `${h1(n)},${h2(n)}`)].join("\r\n");

let simulator, server, cli;

beforeAll(async () => {
  simulator = await startSimulator({
    copySeconds: 0.3,
    systems: twoArrays("1000-17FF"),
  });
  server = await startTestServer({ simulator });
  cli = csmcliFor(server);
});
afterAll(async () => {
  await server?.stop();
  await simulator?.stop();
});

const save = (name, text) => writeFileSync(join(server.data, name), text);
const session = (name) => server.admin.sessions.get.query({ name });
const prepared = (name) => expect.poll(async () => (await session(name)).state).toBe("Prepared");

/** Sends the actions as a script, with no wait between them, and answers what showsess then says. */
async function send(name, ...actions) {
  const lines = actions.map((action) => `cmdsess -quiet -action ${action} ${name}`);
  save("script.txt", [...lines, `showsess ${name}`].join("\n"));
  const out = await cli.ok("-script script.txt");
  expect(idsIn(out).filter((id) => id === "IWNR1026I")).toHaveLength(actions.length);
  const shown = (label) => new RegExp(`^${label} +(.*)$`, "m").exec(out)[1];
  return ["State", "Active Host", "Recoverable"].map(shown);
}

async function mirror(name, numbers) {
  save("sets.csv", csv(numbers));
  await cli.batch([`mksess -cptype mmfofb ${name}`, `importcsv -file sets.csv ${name}`]);
}

test("a session is made, changed, listed and removed", async () => {
  expect(await cli.table("lscptypes -devtype ds")).toEqual(
    expect.arrayContaining([
      "Copy Type|Full Name|Device Types",
      "fc|FlashCopy|DS8000, DS6000, ESS, SVC, STORWIZE-V7000, STORWIZE-V7000-Unified, STORWIZE-V3500, STORWIZE-V3700",
    ]),
  );
  const made = await cli.ok(
    `mksess -cptype MMFOFB -desc "Ann's \\* pool" -site2loc South "my session"`,
  );
  expect(idsIn(made)[0]).toBe("IWNR1021I");
  await cli.ok(`chsess -AFTERSUSPEND hold -site1loc North -site2loc "" "my session"`, {
    input: "y",
  });

  expect(await cli.ok("showsess -", { input: "my session\n" })).toMatchInlineSnapshot(`
    "Name            my session
    Type            Metro Mirror Failover/Failback
    State           Defined
    Status          Inactive
    Locations       North, Site2
    Copy sets       0
    Copying         No
    Recoverable     No
    Active Host     H1
    Error count     0
    Description     Ann's * pool
    Transitioning   No
    Detailed Status -
    IWNR1500I Session my session is shown above.
    "
  `);
  expect(await cli.table("lssess -l -status inactive -cptype mmfofb")).toEqual([
    "Name|Status|State|Copy Type|Recoverable|Copying|Copy Sets|Error",
    "my session|Inactive|Defined|Metro Mirror Failover/Failback|No|No|0|No",
  ]);
  expect(await cli.table("lssess -status severe")).toEqual(["Name|Status|State|Copy Type"]);
  expect(await cli.table(`lssessdetails "my session"`)).toContain("aftersuspend|Hold");
  expect(await cli.table(`lsrolescpset "my session"`)).toEqual([
    "Name|Description",
    "H1|Host volume at site 1",
    "H2|Host volume at site 2",
  ]);

  const refused = await cli.run("-noinfo", {
    input: [
      `mksess -cptype fc "my session"`,
      "mksess -cptype tape other",
      `chsess -quiet -aftersuspend maybe "my session"`,
      `chsess -quiet -dsinc yes "my session"`,
      `showsess "MY SESSION"`,
    ].join("\n"),
  });
  expect(idsIn(refused.err)).toEqual([
    "IWNR1019E",
    "IWNL1023E",
    "IWNL1027E",
    "IWNL1026E",
    "IWNR1024E",
  ]);
  expect([refused.code, refused.out]).toEqual([6, ""]);
  expect(idsIn(await cli.ok(`rmsess -quiet "my session"`))).toEqual(["IWNR1022I"]);
});

test("copy sets are checked, imported, exported and removed", async () => {
  await cli.batch(["mksess -cptype mmsd from", "mksess -cptype mmsd to"]);
  save("mixed.csv", `${csv([1000, 1001])}\r\n${h1(1002)},${h2(9999)}`);
  // Built, since this is where csmcli loads a part of itself late.
  const checked = await cli.spawnBuilt("importcsv -check -file mixed.csv from").finished;
  expect([checked.code, checked.err]).toEqual([6, expect.stringMatching(/^IWNL2067E Line 4: /)]);
  expect((await session("from")).copySets).toBe(0);
  const imported = await cli.run("importcsv -file mixed.csv from");
  expect([imported.code, idsIn(imported.out)]).toEqual([
    6,
    ["IWNR2001I", "IWNR2001I", "IWNR1000I"],
  ]);
  const made = await cli.ok(`mkcpset -H1 ${h1(1002).toLowerCase()} -h2 ${h2(1002)} from`);
  expect(idsIn(made)).toEqual(["IWNR1000I", "IWNR2001I"]);
  expect(await cli.ok(`showcpset -h1 ${h1(1002)} from`)).toContain(
    `H1-${h1(1002)}, H2-${h2(1002)}\nLast result  None`,
  );

  const shown = await cli.ok("exportcsv from");
  expect(shown).toMatch(/^Exporting\.\.\.\n#from\n.*\nH1,H2\n(DS8000.*\n){3}IWNR1301I/s);
  save("out.csv", "precious");
  expect((await cli.run("exportcsv -file out.csv from")).code).toBe(6);
  expect(readFileSync(join(server.data, "out.csv"), "utf8")).toBe("precious");
  expect(idsIn(await cli.ok("exportcsv -file out.csv from", { input: "y" }))).toEqual([
    "IWNC6506I",
  ]);

  // Volumes that another session has draw a question.
  expect((await cli.run("importcsv -file out.csv to")).code).toBe(6);
  expect((await session("to")).copySets).toBe(0);
  await cli.ok("importcsv -file out.csv to", { input: "y" });
  expect(idsIn(await cli.ok(`rmcpset -quiet -h1 ${h1(1001)} to`))).toEqual([
    "IWNR1058I",
    "IWNR2002I",
    "IWNR1095I",
  ]);
  expect(await cli.table("lscpset to")).toEqual([
    "H1 Volume ID|Session|Volumes",
    `${h1(1000)}|to|2`,
    `${h1(1002)}|to|2`,
  ]);

  save("shown.csv", shown);
  await cli.ok("importcsv -quiet -file shown.csv to");
  expect((await session("to")).copySets).toBe(3);

  truncateSync(join(server.data, "out.csv"), 33 * 1024 * 1024);
  expect((await cli.run("importcsv -file out.csv to")).err).toMatch(/limit of 32 MiB/);
});

test("cmdsess starts nothing without a yes, or with one that the session has outrun", async () => {
  await mirror("ask", [1100]);
  const unattended = await cli.run("cmdsess -action start_h1:h2 ask");
  expect([unattended.code, unattended.out]).toEqual([
    6,
    expect.stringMatching(/^IWNR1813W .*South.*\[y\/n\]:\n$/),
  ]);

  const { stdin, seen, finished } = cli.start("cmdsess -action start_h1:h2 ask");
  await expect.poll(() => seen.out).toContain("[y/n]:");
  await cli.ok(`mkcpset -h1 ${h1(1101)} -h2 ${h2(1101)} ask`);
  stdin.end("y\n");
  expect(await finished).toMatchObject({ code: 6, err: expect.stringMatching(/^IWNL1021E/) });
  expect((await session("ask")).state).toBe("Defined");

  const invalid = await cli.run("cmdsess -quiet -action recover ask");
  expect([invalid.code, invalid.err]).toEqual([
    6,
    expect.stringMatching(/^IWNC1302E .*start_h1:h2/),
  ]);
  expect(await cli.table("lssessactions ask ask")).toEqual([
    "Action|Description",
    expect.stringMatching(/^start_h1:h2\|/),
    expect.stringMatching(/^startgc_h1:h2\|/),
  ]);
  expect(idsIn(await cli.ok("cmdsess -action Start_H1:H2 ask", { input: "y" }))).toEqual([
    "IWNR1813W",
    "IWNR1026I",
  ]);
  await prepared("ask");

  // A copy set that would start at once draws a question too.
  expect((await cli.run(`mkcpset -h1 ${h1(1102)} -h2 ${h2(1102)} ask`)).out).toContain("IWNL2005W");
  expect((await session("ask")).copySets).toBe(2);

  const isMirrored = async (number) =>
    JSON.stringify((await simulator.control.status()).pairs).includes(h1(number));
  await cli.batch([
    `rmcpset -quiet -keeponhw -h1 ${h1(1100)} ask`,
    `rmcpset -quiet -force -h1 ${h1(1101)} ask`,
  ]);
  expect([await isMirrored(1100), await isMirrored(1101)]).toEqual([true, false]);
});

test("the sequences of real failover scripts run back to back", async () => {
  const numbers = [1200, 1300];
  await mirror("mm", numbers);
  await send("mm", "start_h1:h2");
  await prepared("mm");
  expect(await cli.table("lsrolepairs -l mm")).toEqual([
    "Name|Recoverable|Error|Copying|Copy Type|Progress|Error volumes|Recoverable pairs|Copying pairs|Total pairs|Recovery time",
    "H1-H2|Yes|No|Yes|MM|100|0|2|2|2|n/a",
  ]);
  expect(await cli.table(`lspair -l -cpset ${h1(1300).toLowerCase()} mm`)).toEqual([
    "Source Volume|Target Volume|Role Pair|State|Recoverable|Copying|Progress|New|Copy Set|Timestamp|Last Result",
    `${h1(1300)}|${h2(1300)}|H1-H2|Prepared|Yes|Yes|100|No|${h1(1300)}|n/a|IWNL1101I`,
  ]);

  // Switch to site 2, and back.
  expect((await send("mm", "suspend", "recover", "enable_copy_to_site_1", "start_h2:h1"))[1]).toBe(
    "H2",
  );
  await prepared("mm");
  expect((await cli.table("lspair -rolepair h1-h2 mm"))[1]).toBe(`${h2(1200)}|${h1(1200)}|H1-H2`);
  expect((await send("mm", "suspend", "recover", "enable_copy_to_site_2", "start_h1:h2"))[1]).toBe(
    "H1",
  );
  await prepared("mm");

  // Fail over under load, then fail back and discard site 2's writes.
  await simulator.control.write({ volumes: numbers.map(h1) });
  await expect.poll(async () => (await simulator.control.status()).lastWrite).toBeGreaterThan(10);
  expect(await send("mm", "SUSPEND", "Recover")).toEqual(["Target Available", "H2", "Yes"]);
  await simulator.control.quiesce();
  expect(await simulator.control.verify({ volumes: numbers.map(h2) })).toMatchObject({
    consistent: true,
  });
  expect(await cli.table("lspair -rolepair H1-H2 -state TargetAvailable mm")).toHaveLength(3);
  expect((await cli.table("lsrolepairs -l mm"))[1]).toMatch(/\|\d{4}-\d\d-\d\dT[\d:]{8}Z$/);
  expect((await send("mm", "start_h1:h2"))[1]).toBe("H1");
  await prepared("mm");

  // Fail over, then fail back and keep them.
  await send("mm", "suspend", "recover");
  expect((await send("mm", "enable_copy_to_site_1", "start_h2:h1"))[1]).toBe("H2");
  await prepared("mm");
  expect((await send("mm", "stop", "start_h2:h1", "terminate"))[0]).toBe("Defined");
});

test("cmdsess -wait returns once the session has settled, and exits 6 if it does not", async () => {
  await mirror("slow", [1600]);
  const [north, south] = simulator.status.systems.map(({ id }) => id);
  const start = (flags) => cli.run(`cmdsess -quiet -action start_h1:h2 ${flags} slow`);
  expect((await start("-timeout 5")).code).toBe(2);

  await simulator.control.bandwidth({ systems: [north, south], mibPerSecond: 1 });
  onTestFinished(() => simulator.control.heal({}));
  const late = await start("-wait -timeout 0");
  expect([late.code, ...idsIn(late.out + late.err)]).toEqual([6, "IWNR1026I", "IWNL6061E"]);

  const { seen, finished } = cli.start("cmdsess -quiet -action start_h1:h2 -wait slow");
  await expect.poll(() => seen.out).toContain("IWNR1026I");
  await cli.ok("cmdsess -quiet -action terminate slow");
  expect(await finished).toMatchObject({ code: 6, err: expect.stringMatching(/^IWNL6062E/) });

  await simulator.control.heal({});
  expect((await start("-wait")).out).toContain("IWNL6010I Session slow is Prepared.");
});

test("Tab completes commands, flags, actions and sessions, and history keeps no password", async () => {
  await cli.ok('mksess -cptype fc "tab one"');
  const { stdin, seen, finished } = cli.start("-noinfo", { isTerminal: true });
  const type = async (keys, shown) => {
    const from = seen.err.length;
    // Keys that arrive together are taken for a paste, in which Tab is plain text.
    for (const key of keys) stdin.write(key);
    await expect.poll(() => seen.err.slice(from)).toContain(shown);
  };
  await expect.poll(() => seen.err).toContain("csmcli> ");
  await type("LSSESSD\t", "lssessdetails ");
  await type("-hd\t", "-hdr ");
  await type("of\t", "off ");
  await type("ta\t", '"tab one" ');
  await type("\r", "csmcli> ");
  await type("cmdsess slow -action sus\t", "suspend ");
  await type("-help\r", "csmcli> ");
  await type("a-mistyped-password\r", "csmcli> ");
  await type("chdevice -password secret\r", "csmcli> ");
  stdin.end();
  expect((await finished).out).toMatch(/^dsinc +No$/m);
  expect(readFileSync(join(server.data, "tpcr-cli", "history"), "utf8")).toBe(
    'lssessdetails -hdr off "tab one" \ncmdsess slow -action suspend -help\n',
  );
});

test("FlashCopy flashes and terminates with no start", async () => {
  await cli.batch(["mksess -cptype fc point", `mkcpset -h1 ${h1(1400)} -t1 ${h1(1500)} point`]);
  expect(await send("point", "flash")).toEqual(["Target Available", "H1", "Yes"]);
  expect((await send("point", "terminate", "flash", "terminate"))[0]).toBe("Defined");
});

test("consoles that share an address are told apart by port, and one in use stays", async () => {
  expect(idsIn((await cli.run("rmmc -quiet HMC:127.0.0.1")).err)).toEqual(["IWNL6057E"]);
  const [, { id, port }] = simulator.status.systems;
  const { code, err } = await cli.run(`rmmc -quiet HMC:127.0.0.1:${port}`);
  expect([code, err]).toEqual([6, expect.stringContaining(`IWNL3024E ${id}`)]);
});

test("exportrunbook and exportrun ask before they replace a file", async () => {
  const stages = [{ name: "Ask", steps: [{ do: "pause", text: "Tell the owners." }] }];
  await server.admin.runbooks.create.mutate({ name: "kept", stages });
  const { id } = await server.admin.runbooks.start.mutate({ of: { runbook: "kept" } });
  const read = () => readFileSync(join(server.data, "kept.txt"), "utf8");
  for (const [name, arg] of Object.entries({ exportrunbook: "kept", exportrun: id })) {
    const line = `${name} -file kept.txt ${arg}`;
    save("kept.txt", "mine");
    const declined = await cli.run(line, { input: "n\n" });
    expect([declined.code, ...idsIn(declined.err), read()]).toEqual([6, "IWNL6051E", "mine"]);
    expect(await cli.ok(line, { input: "y\n" })).toContain("kept.txt exists. Replace it?");
    expect(read()).toContain("Tell the owners.");
    save("kept.txt", "mine");
    await cli.ok(line.replace("-file", "-quiet -file"));
    expect(read()).toContain("Tell the owners.");
    await cli.ok(`${name} -file ${name}.txt ${arg}`);
  }
});
