import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { csmcliFor, idsIn } from "./support/csmcli";
import { twoArrays } from "./support/estate";
import { refusalOf, startTestServer } from "./support/server";
import { startSimulator } from "./support/simulator";

const [NORTH, SOUTH] = ["AAA11", "0BB21"].map((serial) => `DS8000:BOX:2107.${serial}`);
const between = (lss) => ({
  source: `DS8000:2107.AAA11:LSS:${lss}`,
  target: `DS8000:2107.0BB21:LSS:${lss}`,
});
const ports = (...names) =>
  names.map((name) => ({ source: name.slice(0, 5), target: name.slice(6) }));
const [A, B, C] = ["I0010:I0010", "I0230:I0330", "I0110:I0010"];

let simulator, server, paths, cli;

beforeAll(async () => {
  simulator = await startSimulator({
    copySeconds: 0.3,
    systems: twoArrays("1000-19FF"),
  });
  server = await startTestServer({ simulator });
  paths = server.admin.paths;
  cli = csmcliFor(server);
  await server.addUser("monitor", "monitor");
  await server.addUser("operator", "operator");
});
afterEach(() => simulator.control.heal());
afterAll(async () => {
  await server?.stop();
  await simulator?.stop();
});

/** The ports as the array has them. */
async function onArray({ source, target }) {
  const all = (await simulator.control.status()).paths;
  return all.find((path) => path.source === source && path.target === target)?.ports.toSorted();
}

const listed = async (lssPair) => (await paths.list.query(lssPair)).rows[0];
const stateOf = (lssPair) => expect.poll(async () => (await listed(lssPair))?.state);
const add = (lssPair, ...names) => paths.change.mutate({ ...lssPair, add: ports(...names) });
const remove = (lssPair, ...names) => paths.change.mutate({ ...lssPair, remove: ports(...names) });
const idsOf = ({ messages }) => messages.map(({ id }) => id);

async function run(name, action, state) {
  await server.admin.sessions.run.mutate({ name, action });
  await expect
    .poll(async () => (await server.admin.sessions.get.query({ name })).state)
    .toBe(state);
}

async function startMirror(name, lss) {
  await server.admin.sessions.create.mutate({ name, type: "mmfofb" });
  const [H1, H2] = ["AAA11", "0BB21"].map((serial) => `DS8000:2107.${serial}:VOL:${lss}00`);
  await server.admin.copySets.add.mutate({ session: name, copySets: [{ H1, H2 }] });
  await run(name, "start_h1:h2", "Prepared");
}

describe("paths", () => {
  test("each change keeps the other ports, even when changes come at once", async () => {
    const path = between("10");
    const linked = await paths.availablePorts.query(path);
    expect(linked).toHaveLength(8);
    await Promise.all(linked.map((one) => paths.change.mutate({ ...path, add: [one] })));
    expect(await onArray(path)).toHaveLength(8);
    expect((await refusalOf(add(path, "I0001:I0001"))).text).toContain("at most 8");
    expect(idsOf(await add(path, A))).toEqual(["IWNL7004I"]);

    await paths.change.mutate({ ...path, remove: linked.slice(1) });
    expect(await onArray(path)).toEqual([A]);
    await paths.change.mutate({ ...path, add: ports(B), remove: ports(A) });
    expect(await listed(path)).toMatchObject({ state: "up", ports: ports(B), automatic: false });

    await remove(path, B);
    expect([await onArray(path), await listed(path)]).toEqual([undefined, undefined]);
    await startMirror("after-removal", "10");
    expect(await listed(path)).toMatchObject({ ports: ports(A), automatic: true });
  });

  test("a request that cannot be met names its cause and changes nothing", async () => {
    const path = between("11");
    await add(path, A);
    const causes = [
      [() => add(path, "I0010:I0330"), /No working link joins I0010:I0330.*I0230:I0330/],
      [() => add(path, "I0010:eth0"), /"eth0" is not a port/],
      [() => add(path), /Choose a port pair/],
      [() => remove(path, B), /does not use I0230:I0330. It has I0010:I0010/],
      [() => paths.change.mutate({ ...path, add: ports(A), remove: ports(A) }), /both added/],
      [() => paths.remove.mutate(between("19")), /There is no path/],
      [() => add({ ...path, target: path.source }, A), /two different LSSs/],
      [() => add({ ...path, target: "ESS:2105.NOONE:LSS:11" }, A), /ESS:BOX:2105.NOONE/],
      [() => add(between("F0"), A), /The array says/],
    ];
    for (const [call, cause] of causes) expect((await refusalOf(call())).text).toMatch(cause);
    expect(await onArray(path)).toEqual([A]);
  });

  test("running pairs keep their last port, and a freeze loses none", async () => {
    const path = between("12");
    await startMirror("payroll", "12");
    for (const call of [() => remove(path, A), () => paths.remove.mutate(path)]) {
      expect((await refusalOf(call())).text).toContain("carries 1 running pair (payroll)");
    }
    await add(path, B, C);
    await remove(path, A);
    expect((await server.admin.sessions.get.query({ name: "payroll" })).status).toBe("Normal");

    await run("payroll", "suspend", "Suspended");
    expect(await onArray(path)).toEqual([]);
    expect((await paths.list.query()).rows[0]).toMatchObject({
      ...path,
      state: "missing",
      ports: ports(B, C),
      sessions: ["payroll"],
    });
    expect(idsOf(await remove(path, C))).toEqual(["IWNL7005I"]);
    await server.restart();
    await stateOf(path).toBe("missing");
    await add(path, A);
    expect(await onArray(path)).toEqual([A, B]);
    await run("payroll", "start_h1:h2", "Prepared");
    expect(await onArray(path)).toEqual([A, B]);
  });

  test("a cut link reads Down, and a silent source Unknown with its age", async () => {
    const path = between("13");
    await add(path, A);
    await simulator.control.cutLink({ systems: [NORTH, SOUTH], lss: "13" });
    await stateOf(path).toBe("down");
    expect((await paths.list.query({ state: "down" })).rows).toMatchObject([path]);
    await simulator.control.heal();
    await stateOf(path).toBe("up");

    const before = Date.now();
    await simulator.control.mute({ system: NORTH });
    await stateOf(path).toBe("unknown");
    const { lastHeardAt, ports: last } = await listed(path);
    expect(last).toEqual([{ ...ports(A)[0], state: "unknown" }]);
    expect(lastHeardAt).toBeGreaterThan(before - 30_000);
    expect(lastHeardAt).toBeLessThan(Date.now() - 2_000);
    expect((await refusalOf(add(path, B))).text).toContain(NORTH);
    await simulator.control.heal();
    await stateOf(path).toBe("up");
    expect(await onArray(path)).toEqual([A]);
  });
});

describe("csmcli", () => {
  const { source, target } = between("14");
  const ends = (port) => `-src ${source}.${port} -tgt ${target}.${port}`;

  test("lists LSSs and ports, and makes and removes paths as an operator", async () => {
    const lsss = await cli.table(`lslss -dev ${SOUTH.toLowerCase()}`, { user: "monitor" });
    expect(lsss.slice(0, 2)).toEqual(["Device|LSS", `${SOUTH}|DS8000:2107.0BB21:LSS:10`]);
    expect([lsss.length, (await cli.table("lslss")).length]).toEqual([11, 21]);
    expect(await cli.table(`lsavailports -src ${source}.0x0230 -tgt ${target}`)).toEqual([
      "Source|Target|Type",
      `${source}.0x0230|${target}.0x0230|Fibre Channel`,
      `${source}.0x0230|${target}.0x0330|Fibre Channel`,
    ]);

    const made = await cli.batch(
      [`mkpath ${ends("0x0010")}`, "mkpath -src 2107.75AAA11:14.230 -tgt 2107.0BB21:14.230"],
      { user: "operator" },
    );
    expect(idsIn(made)).toEqual(["IWNL7001I", "IWNL7001I"]);
    expect((await cli.run(`rmpath ${ends("0010")}`, { input: "n" })).code).toBe(6);
    expect(await onArray({ source, target })).toHaveLength(2);
    await cli.ok(`rmpath -quiet ${ends("0010")}`, { user: "operator" });
    expect(await cli.table(`lspath -src ${source}`, { user: "monitor" })).toEqual([
      "Source|Target|Type|Status|Auto-Generated",
      `${source}.0x0230|${target}.0x0230|Fibre Channel|Established|No`,
    ]);
  });

  test("refuses a monitor, and a path without ports", async () => {
    expect(await cli.run(`mkpath ${ends("0x0110")}`, { user: "monitor" })).toMatchObject({
      code: 6,
      err: expect.stringContaining("IWNL4024E"),
    });
    expect(await cli.run(`mkpath -src ${source} -tgt ${target}`)).toMatchObject({
      code: 2,
      err: expect.stringContaining("an LSS and a port"),
    });
  });
});

describe("port pairings", () => {
  const fileOf = (...lines) => ({ file: Buffer.from(lines.join("\r\n")).toString("base64") });
  const stored = async () => (await paths.pairings.list.query()).rows;
  const elsewhere = { first: "ESS:BOX:2105.CCC31", second: NORTH, ports: ports("I000C:I0010") };

  test("an import stores the sound lines, loses nothing, and reads its own export", async () => {
    expect(idsOf(await paths.pairings.save.mutate(elsewhere))).toEqual(["IWNL7101I", "IWNL7111W"]);
    const file = fileOf("2107.0BB21:2107.AAA11,0x0330:0x0230", "2105.CCC31:2107.AAA11,0x000C");
    const { lines } = await paths.pairings.checkImport.mutate(file);
    expect(lines.map(({ verdict }) => verdict)).toEqual(["new", "error"]);
    expect(await stored()).toEqual([elsewhere]);

    expect((await paths.pairings.import.mutate(file)).messages).toMatchObject([
      { text: "1 port pairing added, 0 changed, and 0 already stored." },
      { text: "Line 2 could not be read, and changed nothing." },
    ]);
    const both = [{ first: SOUTH, second: NORTH, ports: ports("I0330:I0230") }, elsewhere];
    expect(await stored()).toEqual(both);

    const again = await paths.pairings.import.mutate(await paths.pairings.export.query());
    expect(again.lines.map(({ verdict }) => verdict)).toEqual(["same", "same"]);
    const many = Array.from({ length: 999 }, (_, n) => `2107.${10_000 + n}:2107.AAA11,0x1:0x1`);
    expect((await refusalOf(paths.pairings.import.mutate(fileOf(...many)))).id).toBe("IWNL7132E");
    expect(await stored()).toEqual(both);
  });

  test("a pairing is in force for the next Start, also after a restart", async () => {
    const path = between("15");
    await paths.pairings.save.mutate({ first: SOUTH, second: NORTH, ports: ports("I0330:I0230") });
    await startMirror("paired", "15");
    expect(await onArray(path)).toEqual([B]);
    expect(idsOf(await add(path, A))).toEqual(["IWNL7001I", "IWNL7010W"]);

    await paths.pairings.save.mutate({ first: NORTH, second: SOUTH, ports: ports(C) });
    expect(await onArray(path)).toEqual([A, B]);
    await run("paired", "suspend", "Suspended");
    await server.restart();
    await run("paired", "start_h1:h2", "Prepared");
    expect(await onArray(path)).toEqual([C]);

    await paths.pairings.remove.mutate({ first: SOUTH, second: NORTH });
    await startMirror("unpaired", "16");
    expect([await onArray(path), await onArray(between("16"))]).toEqual([[C], [A]]);
  });

  test("a Start that a restart cut short takes the pairing when it resumes", async () => {
    await paths.pairings.save.mutate({ first: NORTH, second: SOUTH, ports: ports(B) });
    await simulator.control.hang({ command: "mkpprcpath" });
    const cutShort = startMirror("resumed", "17").catch(() => undefined);
    await expect.poll(async () => (await simulator.control.status()).hung).toHaveLength(1);
    await server.halt();
    await cutShort;
    await simulator.control.heal();
    await server.start();
    await expect.poll(() => onArray(between("17"))).toEqual([B]);
  });
});
