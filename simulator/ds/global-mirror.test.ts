import { describe, expect, it } from "vitest";
import { bench, JOURNALS, PAIRS, pass, TWO } from "@/test/support/sim-bench";

const MASTER = "-lss 10 -session 01";
const JOURNAL_FLAGS = "-record -persist -nocp -tgtinhibit";

async function startGm(source, target) {
  await target.run(`mkflash ${JOURNAL_FLAGS} ${JOURNALS}`);
  for (const volume of TWO) {
    await source.run(`mksession -lss ${volume.slice(0, 2)} -volume ${volume} 01`);
  }
  await source.run(`mkgmir ${MASTER}`);
}

async function running() {
  const kit = bench();
  const { sim, a, b, to, paths } = kit;
  await paths(a, b);
  sim.write({ volumes: a.vols(...TWO) });
  await a.run(`mkpprc ${to(a, b)} -type gcp ${PAIRS}`);
  await startGm(a, b);
  await pass(10);
  return kit;
}

/** Fails over and restores from the journals. Gives the checker's verdict. */
async function restore({ sim, to }, target, source) {
  await target.run(`failoverpprc ${to(target, source)} -type gcp -cascade ${PAIRS}`);
  await target.run(`reverseflash -fast -tgtpprc ${JOURNALS}`);
  expect(sim.verify({ volumes: target.vols(...TWO) }).consistent).toBe(false);
  await pass(2);
  expect(await target.rows("lsflash 0000-FFFF")).toEqual([]);
  return sim.verify({ volumes: target.vols(...TWO) });
}

async function stalled(steps) {
  const kit = await running();
  kit.sim.stopGm({ steps });
  await pass(5);
  expect(kit.sim.status().masters).toMatchObject([{ stalled: true }]);
  kit.sim.failSite({ site: "North" });
  await pass(1);
  return kit;
}

async function exposure(master) {
  const shown = await master.fields("showgmir -session 01 10");
  return (Date.parse(shown["Current Time"]) - Date.parse(shown["CG Time"])) / 1000;
}

describe("Global Mirror", () => {
  it("forms groups once the first pass is done", async () => {
    const { a, b } = await running();
    expect(await a.rows("lssession 00-FF")).toMatchObject([
      { Volume: "1000", VolumeStatus: "Active", PrimaryStatus: "Primary Copy Pending" },
      { Volume: "1100", VolumeStatus: "Active", FirstPassComplete: "True" },
    ]);
    expect(await a.fields("showgmir -metrics 10")).toMatchObject({
      "First Failure Reason": "First Pass Not Complete",
      "Failed CG after Last Success": "0",
    });
    expect(await exposure(a)).toBeLessThan(4);
    expect(await b.fields("showgmir 10")).toMatchObject({ "Copy State": "-" });
  });

  it.each([
    [0, [], 1, undefined],
    [1, ["1000"], 2, "revertflash"],
    [2, ["1000", "1100"], 1, "revertflash"],
    [3, ["1100"], 1, "commitflash"],
    [4, [], 1, undefined],
  ])(
    "is recovered by the table after %i journal steps",
    async (steps, sources, numbers, action) => {
      const kit = await stalled(steps);
      const journals = await kit.b.rows("lsflash 0000-FFFF");
      const revertible = journals.filter((row) => row.Revertible === "Enabled");
      expect(revertible.map(({ ID }) => ID.slice(0, 4))).toEqual(sources);
      expect(new Set(journals.map((row) => row.SequenceNum)).size).toBe(numbers);
      if (action) await kit.b.run(`${action} ${sources.join(" ")}`);
      expect(new Set(kit.sim.status().flashes.map(({ sequence }) => sequence)).size).toBe(1);
      const { write } = await restore(kit, kit.b, kit.a);
      expect(write).toBeGreaterThan(kit.sim.status().lastWrite - 8 * 50);
    },
  );

  it.each([
    [1, "commitflash 1000"],
    [3, "revertflash 1100"],
  ])("is inconsistent after %i steps and the wrong action", async (steps, action) => {
    const kit = await stalled(steps);
    await kit.b.run(action);
    expect((await restore(kit, kit.b, kit.a)).consistent).toBe(false);
  });

  it("restores only a settled journal onto a failed-over volume with no other FlashCopy", async () => {
    const { sim, a, b, to } = await stalled(1);
    const reverse = (rest) => b.send(`reverseflash -fast ${rest}`);
    expect(await reverse("-tgtpprc 1000:1200")).toContain("revertible");
    expect(await reverse("-tgtpprc 1100:1300")).toContain("PPRC secondary");
    await b.run(`failoverpprc ${to(b, a)} -type gcp ${PAIRS}`);
    expect(await reverse("1100:1300")).toContain("-tgtpprc");
    await b.run("mkflash -nocp 1100:1301");
    expect(await reverse("-tgtpprc 1100:1300")).toContain("other FlashCopy");

    await b.run("revertflash 1000");
    sim.corruptJournal({ volume: b.vols("1200")[0] });
    const [one, other] = await b.rows("lsflash 1200 1300");
    expect(one.SequenceNum).not.toBe(other.SequenceNum);
  });

  it("settles an interrupted group by itself when the link returns", async () => {
    const { sim, a, b } = await running();
    sim.stopGm({ steps: 1 });
    await pass(5);
    sim.cutLink({ systems: [a.id, b.id] });
    await pass(30);
    expect(await exposure(a)).toBeGreaterThan(30);
    sim.heal();
    await pass(5);
    expect(await exposure(a)).toBeLessThan(4);
  });

  it("falls behind on a narrow link", async () => {
    const { sim, a, b } = await running();
    sim.bandwidth({ systems: [b.id, a.id], mibPerSecond: 1 });
    await pass(120);
    // 50 tracks a second are written, and 16 sent.
    const { OutOfSyncTracks } = await a.fields("showgmiroos -scope si -lss 10 01");
    expect(OutOfSyncTracks / 120).toBeCloseTo(34, 0);
    expect(await exposure(a)).toBeGreaterThan(90);
    expect((await a.fields("showgmir -metrics 10"))["Last Failure Reason"]).toContain("Drain");
  });

  it("pauses after the present group, and resumes with one at once and default tuning", async () => {
    const { sim, a, b } = await running();
    const state = async () => (await a.fields("showgmir 10"))["Copy State"];
    expect(await a.send(`mkgmir ${MASTER}`)).toMatch(/^CMUN03055E/);
    await a.run(`pausegmir ${MASTER}`);
    await pass(30);
    const { lastWrite } = sim.status();
    await a.run(`resumegmir ${MASTER} -cginterval 600`);
    await a.run(`pausegmir ${MASTER} -withsecondary`);
    expect(await state()).toBe("Pause in Progress");
    await pass(2);
    expect(await state()).toBe("Paused");
    const volumes = b.vols(...TWO, "1200", "1300");
    expect(sim.verify({ volumes })).toEqual({ consistent: true, write: lastWrite });

    await a.run(`resumegmir ${MASTER}`);
    expect(sim.status().masters).toMatchObject([{ intervalSeconds: 0 }]);
    await a.run(`rmgmir ${MASTER} -quiet`);
    expect(await a.send("rmsession -lss 10 -quiet 01")).toContain("has volumes");
    await a.run("chsession -lss 10 -action remove -volume 1000 01");
    await a.run("rmsession -lss 10 -quiet 01");
  });

  it("spans a subordinate over a control path, and can orphan it", async () => {
    const { sim, a, b, ess, to, paths } = bench();
    const topology = `${a.image}/10:${ess.image}/11`;
    sim.write({ volumes: [...a.vols("1000"), ...ess.vols("1100")] });
    for (const [source, lss] of [
      [a, "10"],
      [ess, "11"],
    ]) {
      await paths(source, b);
      await source.run(`mkpprc ${to(source, b)} -type gcp ${lss}00:${lss}00`);
      await source.run(`mksession -lss ${lss} -volume ${lss}00 01`);
    }
    await b.run(`mkflash ${JOURNAL_FLAGS} ${JOURNALS}`);
    expect(await a.send(`mkgmir ${MASTER} ${topology}`)).toContain("no control path");
    await paths(a, ess, "", ["10:11"]);
    await a.run(`mkgmir ${MASTER} ${topology}`);
    await pass(10);
    await a.run(`pausegmir ${MASTER} ${topology}`);
    await pass(2);
    expect(sim.verify({ volumes: b.vols("1200", "1300") }).write).toBeGreaterThan(300);

    sim.cutLink({ systems: [a.id, ess.id] });
    expect(await a.send(`rmgmir ${MASTER} -quiet`)).toContain("-force");
    await a.run(`rmgmir ${MASTER} -quiet -force`);
    expect(await ess.fields("showgmir 11")).toMatchObject({ "Copy State": "Unowned" });
    await ess.run("rmgmir -lss 11 -session 01 -quiet");
    expect(sim.status().orphanedSubordinates).toEqual([]);
  });
});

describe("three sites", () => {
  async function cascaded(incremental = "-incrementalresync enable") {
    const kit = bench();
    const { sim, a, b, c, to, paths } = kit;
    await Promise.all([paths(a, b), paths(b, c), paths(a, c)]);
    sim.write({ volumes: a.vols(...TWO) });
    await a.run(`mkpprc ${to(a, b)} -type mmir ${incremental} ${PAIRS}`);
    expect(await b.send(`mkpprc ${to(b, c)} -type gcp ${PAIRS}`)).toContain("needs -cascade");
    await b.run(`mkpprc ${to(b, c)} -type gcp -cascade ${PAIRS}`);
    await startGm(b, c);
    await pass(15);
    return kit;
  }

  it("runs on from the middle site after the first is lost", async () => {
    const kit = await cascaded();
    const { sim, a, b, c, to } = kit;
    expect((await b.pairs()).slice(0, 2)).toEqual([
      "1000:1000 Target Full Duplex",
      "1000:1000 Copy Pending",
    ]);
    sim.failSite({ site: "North" });
    await b.run(`failoverpprc ${to(b, a)} -type mmir -cascade ${PAIRS}`);
    sim.write({ volumes: b.vols(...TWO) });
    await pass(10);
    await b.run(`rmgmir ${MASTER} -quiet`);
    expect((await restore(kit, c, b)).write).toBeGreaterThan(sim.status().lastWriteBeforeFault);
  });

  it("forms groups even from an inconsistent middle site", async () => {
    const kit = await cascaded();
    const { a, b, c, to } = kit;
    await a.run(`pausepprc ${to(a, b)} ${PAIRS}`);
    await pass(10);
    expect(await exposure(b)).toBeLessThan(4);
    await b.run(`rmgmir ${MASTER} -quiet`);
    expect((await restore(kit, c, b)).consistent).toBe(false);
  });

  it.each([
    ["-incrementalresync enable", /successfully created/],
    ["", /not enabled/],
  ])("bypasses a lost middle site only with %j", async (incremental, outcome) => {
    const { sim, a, b, c, to } = await cascaded(incremental);
    const bypass = () => a.send(`mkpprc ${to(a, c)} -type gcp -incrementalresync recover ${PAIRS}`);
    await b.run(`rmgmir ${MASTER} -quiet`);
    sim.failSite({ site: "South" });
    await pass(70);
    expect(await bypass()).not.toContain("successfully");
    await c.run(`failoverpprc ${to(c, b)} -type gcp -cascade ${PAIRS}`);
    expect(await bypass()).toMatch(outcome);
    sim.quiesce();
    await pass(1);
    const { lastWrite, fullCopies, pairs } = sim.status();
    expect(sim.verify({ volumes: c.vols(...TWO) }).write === lastWrite).toBe(incremental !== "");
    expect([fullCopies, pairs.length]).toEqual([4, 8]);
  });
});
