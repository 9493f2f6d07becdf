import { deserialize, serialize } from "node:v8";
import { describe, expect, it, onTestFinished } from "vitest";
import { hostDriversOver } from "@/server/drivers/host/driver";
import { createWorld, World } from "@/simulator/world";
import { fakeClock } from "@/test/rig/clock";
import { dialHostOver } from "@/test/rig/host-transport";
import { sendAsOutsider } from "@/test/rig/transports";
import { hostsOf } from "@/test/rig/wire";

const [NORTH, SOUTH] = ["DS8000:BOX:2107.AAA11", "DS8000:BOX:2107.0BB21"];
const THERE = "-dev IBM.2107-75AAA11 -remotedev IBM.2107-750BB21";
const BACK = "-dev IBM.2107-750BB21 -remotedev IBM.2107-75AAA11";
const PAIRS = "4000:4000 4100:4100";
const on = (serial) => ["4000", "4100"].map((number) => `DS8000:2107.${serial}:VOL:${number}`);
const [H1, H2] = [on("AAA11"), on("0BB21")];
const SWAP = { config: "c", swap: "s" };
const CONFIG = {
  id: "c",
  name: "one",
  revision: "1",
  pairs: H1.map((source, index) => ({ source, target: H2[index] })),
  awaitsSwap: true,
  freeze: null,
  timeOutMs: 10_000,
};

/** A mirror in sync under load, and its configuration on the first of two sysplexes. */
async function mirrored(choices = {}) {
  const clock = fakeClock();
  const volumes = ["4000", "4100"].map((ids) => ({ ids, format: "CKD", gib: 1 }));
  const world = createWorld({
    copySeconds: 1,
    systems: [
      { type: "ds8000", serial: "AAA11", site: "North", volumes },
      { type: "ds8000", serial: "0BB21", site: "South", volumes },
    ],
    hosts: [
      { type: "zos", name: "PLEX1", site: "North" },
      { type: "zos", name: "PLEX2", site: "East", members: ["SYSX"], freezes: false },
    ],
  });
  onTestFinished(() => {
    world.stop();
    clock.uninstall();
  });
  const cues = [];
  const drivers = hostDriversOver(dialHostOver(world, (line, send) => send(line)));
  const [host, other] = hostsOf(world).map((settings) => {
    const driver = drivers.connect(settings, () => cues.push(settings.id));
    return new Proxy(driver, {
      get:
        (_, call) =>
        (...input) =>
          clock.finish(driver[call](...input)),
    });
  });
  async function dscli(system, line) {
    expect(await sendAsOutsider(world, system, line)).toContain("successfully");
  }
  const { wwnn } = world.families.ds.model.arrays[1];
  for (const lss of ["40", "41"]) {
    const lsss = `-srclss ${lss} -tgtlss ${lss}`;
    await dscli(NORTH, `mkpprcpath ${THERE} -remotewwnn ${wwnn} ${lsss} -consistgrp I0010:I0010`);
  }
  await dscli(NORTH, `mkpprc ${THERE} -type mmir ${PAIRS}`);
  await clock.pass(3);
  await host.load({ ...CONFIG, ...choices });
  const sim = world.verbs;
  sim.write({ volumes: H1 });
  await clock.pass(1);
  return {
    ...{ world, sim, clock, host, other, cues, dscli },
    failOver: () => dscli(SOUTH, `failoverpprc ${BACK} -type mmir ${PAIRS}`),
    application: () => sim.status().applications[0],
    config: () => sim.status().hosts[0].configs[0],
  };
}

async function finishSwap({ host, failOver }) {
  await host.quiesce(SWAP);
  await failOver();
  await host.swap(SWAP);
  await host.resume(SWAP, "target");
}

async function expectWritingTo(volumes, { clock, sim, application }) {
  const before = application().lastWrite;
  await clock.pass(1);
  expect(application()).toMatchObject({ state: "writing", volumes });
  expect(application().lastWrite).toBeGreaterThan(before);
  expect(sim.verify({ volumes })).toEqual({ consistent: true, write: application().lastWrite });
}

describe("a swap", () => {
  it("holds the application, and moves it to the targets", async () => {
    const lab = await mirrored();
    await lab.host.quiesce(SWAP);
    const { lastWrite } = lab.application();
    await lab.clock.pass(2);
    expect(lab.application()).toMatchObject({ state: "held", lastWrite, hosts: ["PLEX1"] });
    expect(lab.sim.status().hosts[0].quiesced).toBe(true);
    await finishSwap(lab);
    await expectWritingTo(H2, lab);
    expect(lab.config().swap.pausedMs).toBeGreaterThan(2_000);
    expect(lab.config().members.every(({ writes }) => writes > 0)).toBe(true);
  });

  it("fails on every member while the targets are secondaries", async () => {
    const lab = await mirrored();
    await lab.host.quiesce(SWAP);
    await lab.host.swap(SWAP);
    expect(lab.config().members[2].reason).toContain("it is the secondary of a pair");
    await expect(lab.host.resume(SWAP, "target")).rejects.toThrow("SYSA has not swapped");
    await lab.host.resume(SWAP, "source");
    await expectWritingTo(H1, lab);
  });

  it("stops the application if the targets lack a write", async () => {
    const lab = await mirrored();
    await lab.dscli(NORTH, `pausepprc ${THERE} 4100:4100`);
    await lab.clock.pass(1);
    await finishSwap(lab);
    expect(lab.application().stoppedBecause).toMatch(
      /4100 lacks write \d+, which was acknowledged/,
    );
  });

  it("stops the application if hosts end on different sides", async () => {
    const lab = await mirrored();
    await lab.other.load(CONFIG);
    await lab.other.quiesce(SWAP);
    await finishSwap(lab);
    await lab.clock.pass(5);
    expect(lab.application().state).toBe("held");
    await lab.clock.pass(6);
    expect(lab.application().stoppedBecause).toContain("SYSA writes to the targets and SYSX to");
  });

  it("times out from its last step, whatever the polls", async () => {
    const lab = await mirrored();
    await lab.host.quiesce(SWAP);
    await lab.clock.pass(8);
    await lab.host.swap(SWAP);
    await lab.clock.pass(8);
    expect((await lab.host.read(1_000)).configs.get("c").swap.phase).toBe("held");
    await lab.clock.pass(3);
    expect(lab.config().swap.phase).toBe("timed-out");
    await expectWritingTo(H1, lab);
  });

  it.each(["load", "quiesce", "swap"])("leaves out a member that fails to %s", async (at) => {
    const lab = await mirrored();
    lab.sim.failMember({ host: "plex1", member: "sysb", at });
    await lab.host.load(CONFIG);
    await expect(finishSwap(lab)).rejects.toThrow("SYSB has not swapped");
    await lab.host.partition("c", ["SYSB"]);
    const { writes } = lab.config().members[1];
    await lab.host.resume(SWAP, "target");
    await expectWritingTo(H2, lab);
    await lab.host.unload("c");
    await lab.host.load(CONFIG);
    expect(lab.config().members[1]).toMatchObject({
      standing: "partitioned",
      on: "source",
      writes,
    });
    lab.sim.heal();
    expect(lab.config().members.map((member) => member.on)).toEqual(["target", "target", "target"]);
  });

  it("is still held after the state is saved and restored", async () => {
    const lab = await mirrored();
    await lab.host.quiesce(SWAP);
    const restored = new World(deserialize(serialize(lab.world.state)));
    onTestFinished(() => restored.stop());
    expect(restored.verbs.status().hosts[0].quiesced).toBe(true);
    await lab.clock.pass(11);
    expect(restored.verbs.status().applications[0].state).toBe("writing");
  });
});

describe("a primary that fails", () => {
  async function failed(choices = {}) {
    const lab = await mirrored(choices);
    lab.sim.failSystem({ system: NORTH });
    await lab.clock.pass(1);
    return lab;
  }

  it("is reported, and its write is retried on the target", async () => {
    const lab = await failed();
    expect(lab.cues).toContain("PLEX1");
    expect(H1).toContain(lab.config().failedVolume);
    await lab.host.validate("c");
    await finishSwap(lab);
    await expectWritingTo(H2, lab);
    expect(lab.config().failedVolume).toBeNull();
  });

  it.each([
    ["no swap came in time", ({ clock }) => clock.pass(10)],
    ["was unloaded", ({ host }) => host.unload("c")],
    ["no longer awaits", ({ host }) => host.load({ ...CONFIG, revision: "2", awaitsSwap: false })],
    ["backed out", ({ host }) => host.quiesce(SWAP).then(() => host.resume(SWAP, "source"))],
  ])("gives an I/O error when: %s", async (words, act) => {
    const lab = await failed();
    expect(lab.application().state).toBe("held");
    await act(lab);
    expect(lab.application().stoppedBecause).toMatch(new RegExp(`^I/O error on .*${words}`));
  });

  it("crashes an application that awaits no swap", async () => {
    const lab = await failed({ awaitsSwap: false });
    expect(lab.application().stoppedBecause).toBe(`${NORTH} failed`);
  });

  it("takes the host with it, if the site is lost", async () => {
    const lab = await mirrored();
    lab.sim.failSite({ site: "North" });
    expect(lab.application().stoppedBecause).toBe("its host PLEX1 failed");
    await expect(lab.host.read(1_000)).rejects.toThrow("did not answer");
    lab.sim.heal();
    await lab.clock.pass(1);
    expect((await lab.host.read(1_000)).configs.size).toBe(0);
  });
});

describe("the hardened freeze", () => {
  it.each([
    ["release", "writing", 0],
    ["hold", "held", 2],
  ])("with %s leaves a consistent copy, and the application %s", async (freeze, state, holds) => {
    const lab = await mirrored({ freeze });
    lab.sim.dropTraps();
    lab.sim.cutLink({ systems: [NORTH, SOUTH], lss: "40" });
    await lab.clock.pass(3);
    expect(lab.config().frozeAt).toBeGreaterThan(0);
    expect(lab.application().state).toBe(state);
    expect(lab.sim.status().held).toHaveLength(holds);
    expect(lab.sim.verify({ volumes: H2 }).consistent).toBe(true);
  });

  it("ignores a pause, and then vouches for nothing", async () => {
    const lab = await mirrored({ freeze: "release" });
    await lab.dscli(NORTH, `pausepprc ${THERE} 4100:4100`);
    await lab.clock.pass(1);
    expect(lab.sim.status().holds).toEqual([]);
    lab.sim.cutLink({ systems: [NORTH, SOUTH], lss: "40" });
    await lab.clock.pass(1);
    expect(lab.config().frozeAt).toBeNull();
    expect(lab.sim.verify({ volumes: H2 }).consistent).toBe(false);
  });
});

describe("faults of the connection", () => {
  it("make a change's outcome unknown, while a query is asked again", async () => {
    const { sim, host, config } = await mirrored();
    sim.dropReply({ command: "read" });
    sim.dropReply({ command: "quiesce", system: "PLEX1" });
    expect((await host.read(1_000)).members).toHaveLength(3);
    await expect(host.quiesce(SWAP)).rejects.toMatchObject({ failure: "unknown" });
    expect(config().quiesced).toBe(true);
  });

  it("time out a call that hangs, or is late", async () => {
    const { sim, host, config } = await mirrored();
    sim.hang({ command: "quiesce" });
    await expect(host.quiesce(SWAP)).rejects.toThrow("did not answer within 45 s");
    expect(config().swap).toBeNull();
    sim.delay({ ms: 3_000, command: "read" });
    await expect(host.read(2_000)).rejects.toThrow("did not answer within 2 s");
    sim.muteHost({ host: "PLEX1" });
    await expect(host.validate("c")).rejects.toMatchObject({ failure: "unreachable" });
  });

  it("are refused for what does not exist", async () => {
    const { sim } = await mirrored();
    expect(() => sim.muteHost({ host: "X" })).toThrow("no host X. It has PLEX1, PLEX2.");
    expect(() => sim.failMember({ host: "PLEX2", member: "A", at: "load" })).toThrow("It has SYSX");
    expect(() => sim.hang({ system: "PLEX1", command: "lspprc" })).toThrow("takes no request");
  });
});
