import { describe, expect, it } from "vitest";
import { pass } from "@/test/support/sim-bench";
import { svcBench } from "@/test/support/svc-bench";

/** Volumes 0 and 1, mapped to 4 and 5 as m0 and m1. */
async function mapped(flags = "", north = {}) {
  const bench = svcBench(north);
  const { a, sim } = bench;
  await a.run("mkfcconsistgrp -name g");
  await a.run(...[0, 1].map((n) => `mkfcmap -source ${n} -target ${n + 4} -name m${n} ${flags}`));
  return {
    ...bench,
    m0: () => a.show("lsfcmap", "m0"),
    write: () => sim.write({ volumes: a.vols(0, 1) }),
    verify: () => sim.verify({ volumes: a.vols(4, 5) }),
  };
}

describe.each(["fcmap", "fcconsistgrp"])("the state table, for %s", (noun) => {
  const name = noun === "fcmap" ? "m0" : "g";
  const ACTIONS = [
    ...["prestart", "start", "start -prep", "stop"].map(
      (action) => `${action.replace(/^\w+/, `$&${noun}`)} ${name}`,
    ),
    "rmfcmap m0",
    "rmfcmap -force m0",
  ];
  const [prestart, , start, stop] = ACTIONS;
  const GONE = "deleted";

  // How to get there (a number is seconds), and what each of ACTIONS leads to.
  it.each([
    ["idle_or_copied", [], ["preparing", 5905, "copying", 5910, GONE, GONE]],
    ["preparing", [prestart], [5901, 5906, 5906, 5911, 5896, 5896]],
    ["prepared", [prestart, 1], [5902, "copying", "copying", "stopped", 5897, 5897]],
    ["copying", [start], [5903, 5907, 5907, "stopping", 5898, GONE]],
    ["stopping", [start, stop], [9920, 9920, 9920, "stopping", 9920, GONE]],
    ["stopped", [start, stop, 1], ["preparing", 5908, "copying", 5912, 5899, GONE]],
    ["idle_or_copied", [start, 3], ["preparing", 5905, "copying", 5910, GONE, GONE]],
  ])("from %s (%#)", async (from, steps, expected) => {
    const { sim, a } = svcBench();
    const status = async () => (await a.show(`ls${noun}`, name)).status;
    const outcomes = [];
    for (const action of ACTIONS) {
      sim.clear();
      await a.run(
        "mkfcconsistgrp -name g",
        `mkfcmap -source 0 -target 4 -name m0 ${name === "g" ? "-consistgrp g" : ""}`,
      );
      for (const step of steps) await (typeof step === "number" ? pass(step) : a.run(step));
      expect(await status()).toBe(from);
      const refusal = await a.refusal(action);
      if (refusal !== "accepted") outcomes.push(refusal);
      else outcomes.push(sim.status().svc.mappings.length === 0 ? GONE : await status());
    }
    expect(outcomes).toEqual(expected);
  });
});

describe("a FlashCopy under load", () => {
  it("is consistent from a group, twice running, but not one by one", async () => {
    const { sim, a, write, verify } = await mapped("-consistgrp g");
    write();
    for (let round = 0; round < 2; round++) {
      await a.run("startfcconsistgrp -prep g");
      const { lastWrite } = sim.status();
      await pass(3);
      expect(verify()).toEqual({ consistent: true, write: lastWrite });
    }
    await a.run("rmfcconsistgrp -force g", "startfcmap -prep m0", "startfcmap -prep m1");
    expect(verify().consistent).toBe(false);
  });

  it.each([[["prestartfcconsistgrp g"]], [["startfcconsistgrp -prep g", "stopfcconsistgrp g"]]])(
    "is lost, and its targets are offline, after %s",
    async (lines) => {
      const { sim, a, write, verify } = await mapped("-consistgrp g");
      write();
      await a.run("startfcconsistgrp -prep g");
      await pass(3);
      await a.run(...lines);
      await pass(1);
      expect(verify().consistent).toBe(false);
      expect((await a.show("lsvdisk", "4")).status).toBe("offline");
      expect(sim.unwritable({ volumes: a.vols(0, 4, 5) })).toHaveLength(2);
    },
  );

  it("can be taken from running Global Mirror secondaries, but not onto them", async () => {
    const { sim, a, b } = svcBench();
    await a.run("mkrcconsistgrp -name rc -cluster SOUTH1");
    await b.run("mkfcconsistgrp -name g");
    for (const n of [0, 1]) {
      await a.run(`mkrcrelationship -master ${n} -aux ${n} -cluster SOUTH1 -global -consistgrp rc`);
      await b.run(`mkfcmap -source ${n} -target ${n + 4} -consistgrp g`);
    }
    sim.write({ volumes: a.vols(0, 1) });
    await a.run("startrcconsistgrp rc");
    await pass(3);
    await b.run("startfcconsistgrp -prep g", "mkfcmap -source 8 -target 0 -name onto");
    const { write } = sim.verify({ volumes: b.vols(0, 1) });
    expect(write).toBeGreaterThan(100);
    expect(await a.refusal("mkrcrelationship -master 4 -aux 4 -cluster SOUTH1")).toBe(9905);
    await pass(3);
    expect(sim.verify({ volumes: b.vols(4, 5) })).toEqual({ consistent: true, write });
    expect(await b.refusal("prestartfcmap onto")).toBe(9907);
  });

  it("restores its source, with -restore while the copy still runs", async () => {
    const { sim, a, write } = await mapped("-copyrate 0");
    write();
    await a.run("startfcmap -prep m0", "mkfcmap -source 4 -target 0 -name back");
    const then = sim.verify({ volumes: a.vols(4) });
    await pass(1);
    expect(await a.refusal("startfcmap -prep back")).toBe(9906);
    await a.run("startfcmap -prep -restore back");
    expect(await a.show("lsfcmap", "back")).toMatchObject({
      restoring: "yes",
      partner_FC_name: "m0",
    });
    await pass(1);
    expect(sim.verify({ volumes: a.vols(0) })).toEqual(then);
  });

  it("takes the copies of its target with it when it is stopped", async () => {
    const { sim, a, write } = await mapped("-copyrate 0");
    write();
    await a.run(
      "startfcmap -prep m0",
      "mkfcmap -source 4 -target 8 -name next",
      "startfcmap -prep next",
    );
    expect(await a.refusal("stopfcmap m0")).toBe(9908);
    expect(await a.refusal("stopfcmap -split m0")).toBe(9909);
    await a.run("stopfcmap -force m0");
    expect(sim.verify({ volumes: a.vols(8) }).consistent).toBe(false);
  });
});

describe("the background copy", () => {
  it.each([
    [0, "0"],
    [40, "20"],
    [50, "40"],
    [51, "80"],
  ])("at rate %i does %s percent in two fifths of copySeconds", async (rate, progress) => {
    const { a, m0 } = await mapped(`-copyrate ${rate}`);
    await a.run("startfcmap -prep m0");
    await pass(0.8);
    expect(await m0()).toMatchObject({ status: "copying", progress, start_time: "260105120000" });
  });

  it("follows a new rate in mid-copy, and can delete its mapping", async () => {
    const { sim, a, m0 } = await mapped("-copyrate 0 -autodelete");
    await a.run("startfcmap -prep m0");
    await pass(60);
    expect((await m0()).status).toBe("copying");
    await a.run("chfcmap -copyrate 150 m0");
    await pass(0.2);
    expect(sim.status().svc.mappings).toMatchObject([{ name: "m1", source: "SVC:VOL:NORTH1:1" }]);
  });

  it.each([
    ["", "copying"],
    ["-incremental", "idle_or_copied"],
  ])("[%s] is %s just after a second start", async (flags, status) => {
    const { a, m0, write } = await mapped(flags);
    write();
    await a.run("startfcmap -prep m0");
    await pass(3);
    await a.run("startfcmap -prep m0");
    await pass(0.2);
    expect((await m0()).status).toBe(status);
  });
});

it.each([
  ["mkfcmap -source 2 -target 2", 6303, {}],
  ["mkfcmap -source 2 -target small", 5924, {}],
  ["mkfcmap -source 0 -target 4", 6466, {}],
  ["mkfcmap -source 2 -target 3 -name m0", 6035, {}],
  ["mkfcmap -source 2 -target 3 -copyrate 151", 5703, {}],
  ["mkfcmap -source 2 -target 3 -copyrate 101", 5703, { codeLevel: "7.8.0.2" }],
  ["mkfcmap -source 2 -target 3 -consistgrp g", 5920, {}],
  ["mkfcmap -source 2 -target 3", 9902, { limits: { mappings: 2 } }],
  ["mkfcmap -source 0 -target 3", 9902, { limits: { mappingsPerSource: 1 } }],
  ["mkfcmap -source 2 -target 3 -incremental", 5917, { limits: { bitmapMib: 3 / 128 } }],
  ["mkfcconsistgrp", 9902, { limits: { flashGroups: 1 } }],
  ["chfcmap -copyrate 10 -force m0", 5920, {}],
  ["stopfcmap m0", 5951, {}],
  ["rmfcconsistgrp g", 5895, {}],
  ["rmvdisk 4", 5840, {}],
])("%s is refused with %i, and changes nothing (%o)", async (line, number, north) => {
  const { sim, a } = await mapped("-consistgrp g", north);
  await a.run("startfcconsistgrp -prep g");
  const before = sim.status().svc;
  expect(await a.refusal(line)).toBe(number);
  expect(sim.status().svc).toEqual(before);
});
