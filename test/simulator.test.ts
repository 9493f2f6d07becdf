import { execFile, spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished } from "vitest";
import { LOCKSTEP } from "./support/server-process";
import { BENCH_ESTATE } from "./support/sim-bench";
import { startSimulator } from "./support/simulator";
import { svcEstate } from "./support/svc-bench";

const ESTATE = { ...BENCH_ESTATE, copySeconds: 0.2 };
const A_TO_B = "-dev IBM.2107-75AAA11 -remotedev IBM.2107-750BB21";
const volumes = (serial) => ["1000", "1100"].map((number) => `DS8000:2107.${serial}:VOL:${number}`);

const run = (file, args, input = "") =>
  new Promise((resolve) => {
    const child = execFile(file, args, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
    child.stdin.on("error", () => undefined).end(input);
  });

function tools({ dataDir, status }) {
  const login = ({ host, port, username, password }) =>
    `-hmc1 ${host} -port ${port} -user ${username} -passwd ${password} -bnr off`.split(" ");
  const dscli = (system, line, input) => run(status.dscli, [...login(system), ...line], input);
  async function mirror() {
    const [a, b] = status.systems;
    const [wwnn] = /5005\w{12}/.exec((await dscli(b, ["lssi"])).stdout);
    const path = (lss) =>
      `mkpprcpath ${A_TO_B} -remotewwnn ${wwnn} -srclss ${lss} -tgtlss ${lss} -consistgrp I0010:I0010`;
    const lines = [path(10), path(11), `mkpprc ${A_TO_B} -type mmir 1000:1000 1100:1100`];
    return dscli(a, [], lines.join("\n"));
  }
  const sim = (...args) => run(process.execPath, [LOCKSTEP, "sim", ...args, "--data", dataDir]);
  return { login, dscli, mirror, sim };
}

describe("the simulator's process", () => {
  let simulator, a, b, login, dscli, mirror, sim;
  beforeAll(async () => {
    simulator = await startSimulator(ESTATE);
    [a, b] = simulator.status.systems;
    ({ login, dscli, mirror, sim } = tools(simulator));
  });
  beforeEach(async () => {
    for (const verb of ["quiesce", "heal", "clear"]) await simulator.control[verb]();
  });
  afterAll(() => simulator.stop());

  it("mirrors through dscli, sends traps, and is checked from the command line", async () => {
    const listener = createSocket("udp4").bind(0, "127.0.0.1");
    onTestFinished(() => listener.close());
    await once(listener, "listening");
    const traps = [];
    listener.on("message", (packet) => traps.push(packet.toString("latin1")));
    await sim("trap-port", String(listener.address().port));

    await sim("write", ...volumes("AAA11"));
    const { code, stdout } = await mirror();
    expect([code, stdout.split("dscli> ").length]).toEqual([0, 5]);
    const duplex = async () =>
      (await simulator.control.status()).pairs.filter(({ state }) => state === "Full Duplex");
    await expect.poll(duplex).toHaveLength(4);

    await sim("cut-link", a.id, b.id, "--lss", "10");
    await expect.poll(() => traps.join()).toContain("Consistency Group PPRC-Pair Error");
    const { held, lastWrite } = JSON.parse((await sim("status", "--json")).stdout);
    expect(held).toEqual(["DS8000:2107.AAA11:LSS:10"]);
    const verify = () => sim("verify", ...volumes("0BB21"));
    const passed = await verify();
    expect(passed).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^consistent at write/),
    });
    expect(Number(/\d+/.exec(passed.stdout))).toBeGreaterThanOrEqual(lastWrite);

    await dscli(a, `unfreezepprc ${A_TO_B} 10:10`.split(" "));
    expect(await verify()).toMatchObject({ code: 1, stdout: "inconsistent\n" });
  });

  it("signs in from a profile and a password file made by a script", async () => {
    const [script, profile, pwfile] = ["s", "p", "pw"].map((name) => join(simulator.dataDir, name));
    const add = `managepwfile -action add -mc1 ${a.host} -name admin -pw "${a.password}"`;
    await writeFile(script, `# offline\n${add} -pwfile '${pwfile}'\n`);
    await writeFile(
      profile,
      `hmc1: ${a.host}\nport: ${a.port2}\nusername: admin\npwfile: ${pwfile}`,
    );
    expect(await run(simulator.status.dscli, ["-script", script])).toMatchObject({ code: 0 });
    expect(await readFile(pwfile, "utf8")).not.toContain(a.password);
    expect((await run(simulator.status.dscli, ["-cfg", profile, "lssi"])).stdout).toContain(
      a.image,
    );
  });

  it("gives the DS CLI's exit codes", async () => {
    expect(await dscli(a, ["lsnothing"])).toMatchObject({ code: 2 });
    expect(await dscli(a, ["mkflash", "1000:1000"])).toMatchObject({ code: 6 });
    expect(await dscli({ ...a, password: "wrong" }, [])).toMatchObject({ code: 5, stdout: "" });
  });

  it.each([
    ["heal drops it", () => simulator.control.heal()],
    ["its input closes", (child) => child.stdin.end()],
  ])("ends a hung dscli with 3 when %s", async (_, release) => {
    const child = spawn(simulator.status.dscli, login(a));
    onTestFinished(() => child.kill());
    await once(child.stdout, "data");
    await sim("mute", a.id, "--hmc", "1");
    child.stdin.write("lssi\n");
    await expect.poll(async () => (await simulator.control.status()).hung).toHaveLength(1);
    const exited = once(child, "exit");
    await release(child);
    expect(await exited).toEqual([3, null]);
  });

  it("refuses a wrong token, a bad verb and a second start", async () => {
    const { port } = JSON.parse(
      await readFile(join(simulator.dataDir, "sim/control.json"), "utf8"),
    );
    const response = await fetch(`http://127.0.0.1:${port}/status`, { method: "POST", body: "{}" });
    expect(response.status).toBe(401);
    const refusal = (cause) => ({ code: 1, stderr: expect.stringContaining(cause) });
    expect(await sim("fail-site", "West")).toMatchObject(refusal("no site West"));
    expect(await sim("cut-link", a.id)).toMatchObject(refusal("Name two systems"));
    expect(await sim("start")).toMatchObject(refusal("already running"));
  });
});

it("keeps pairs, data, passwords and ports across a restart", async () => {
  const dataDir = await mkdtemp(join(tmpdir(), "lockstep-sim-"));
  onTestFinished(() => rm(dataDir, { recursive: true }));
  const first = await startSimulator(ESTATE, { dataDir });
  onTestFinished(() => first.stop());
  const { mirror, dscli, sim } = tools(first);
  await first.control.write({ volumes: volumes("AAA11") });
  await mirror();
  const { lastWrite } = await first.control.status();
  await first.stop();

  expect((await sim("heal")).stderr).toContain("No simulator is running");
  expect((await dscli(first.status.systems[0], ["lssi"])).code).toBe(3);
  const other = { ...ESTATE, holdSeconds: 5 };
  await expect(startSimulator(other, { dataDir })).rejects.toThrow("another estate");

  const second = await startSimulator(ESTATE, { dataDir });
  onTestFinished(() => second.stop());
  expect(second.status.systems).toEqual(first.status.systems);
  const copied = async () =>
    (await second.control.verify({ volumes: volumes("0BB21") })).write ?? 0;
  await expect.poll(copied).toBeGreaterThan(lastWrite);
});

it("keeps an SVC's host key across a restart, until it is told to change it", async () => {
  const dataDir = await mkdtemp(join(tmpdir(), "lockstep-sim-"));
  onTestFinished(() => rm(dataDir, { recursive: true }));
  const first = await startSimulator(svcEstate(), { dataDir });
  await first.stop();
  const second = await startSimulator(svcEstate(), { dataDir });
  onTestFinished(() => second.stop());
  expect(second.status.systems).toEqual(first.status.systems);

  const [{ id, fingerprint }] = second.status.systems;
  expect(await tools(second).sim("change-identity", id)).toMatchObject({ code: 0 });
  expect((await second.control.status()).systems[0].fingerprint).not.toBe(fingerprint);
});
