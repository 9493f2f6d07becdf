import { describe, expect, it } from "vitest";
import { bench, PAIRS, pass, TWO } from "@/test/support/sim-bench";

/** Metro Mirror from a to b on two LSSs, in duplex, under a writing application. */
async function mirrored(pathFlags = "-consistgrp") {
  const kit = bench();
  const { sim, a, b, to, paths } = kit;
  await paths(a, b, pathFlags);
  sim.write({ volumes: a.vols(...TWO) });
  await a.run(`mkpprc ${to(a, b)} -type mmir ${PAIRS}`);
  await pass(3);
  return {
    ...kit,
    ab: to(a, b),
    ba: to(b, a),
    copy: () => sim.verify({ volumes: b.vols(...TWO) }),
  };
}

const both = (state) => [`1000:1000 ${state}`, `1100:1100 ${state}`];

describe("Metro Mirror", () => {
  it("is inconsistent while it copies, then has every write", async () => {
    const { sim, a, b, ab, copy } = await mirrored();
    expect(await a.pairs()).toEqual(both("Full Duplex"));
    expect(await b.pairs()).toEqual(both("Target Full Duplex"));
    expect(copy()).toEqual({ consistent: true, write: sim.status().lastWrite });

    await a.run(`pausepprc ${ab} ${PAIRS}`);
    await a.run(`resumepprc ${ab} -type mmir ${PAIRS}`);
    expect(copy().reason).toContain("partly copied");
    await pass(1);
    expect(copy()).toEqual({ consistent: true, write: sim.status().lastWrite });
    expect(sim.status().fullCopies).toBe(2);
  });

  it("is inconsistent when pairs are paused one by one", async () => {
    const { sim, a, b, ab, copy } = await mirrored();
    await a.run(`pausepprc ${ab} ${PAIRS}`);
    expect(await a.pairs()).toEqual(both("Suspended (Host Source)"));
    expect(await b.pairs()).toEqual(both("Target Suspended (Update Target)"));
    expect(sim.status().holds).toEqual([]);
    expect(copy().consistent).toBe(false);
  });

  it("holds writes after a cut, and is consistent if all is frozen before the thaw", async () => {
    const { sim, a, b, ab, copy, traps } = await mirrored();
    sim.cutLink({ systems: [a.id, b.id], lss: "11" });
    await pass(10);
    const { lastWrite, lastWriteBeforeFault, held } = sim.status();
    expect(lastWrite - lastWriteBeforeFault).toBeLessThan(2);
    expect(held).toEqual(["DS8000:2107.AAA11:LSS:11"]);
    expect(traps.map(({ number }) => number)).toEqual([101, 200, 202]);
    expect(traps[2].text).toContain("PRI: IBM 2107-961 75-AAA11 11 00 06");

    for (const verb of ["freeze", "freeze", "unfreeze", "unfreeze"]) {
      await a.run(`${verb}pprc ${ab} 10:10 11:11`);
    }
    await pass(5);
    expect(await a.pairs()).toEqual([
      "1000:1000 Suspended (Freeze)",
      "1100:1100 Suspended (Internal Conditions Both)",
    ]);
    expect(await b.pairs()).toEqual(both("Target Full Duplex"));
    expect(await a.rows("lspprcpath 10")).toMatchObject([{ State: "Failed", Port: "-" }]);
    expect(sim.status().holds.map((hold) => hold.releasedBy)).toEqual(["command", "command"]);
    expect(sim.status().lastWrite).toBeGreaterThan(lastWrite + 100);
    expect(copy()).toEqual({ consistent: true, write: lastWrite });
    expect(await a.send(`resumepprc ${ab} -type mmir 1000:1000`)).toContain("no working path");
  });

  it("is inconsistent if one LSS is thawed before the other is frozen", async () => {
    const { a, ab, copy } = await mirrored();
    await a.run(`freezepprc ${ab} 10:10`);
    await a.run(`unfreezepprc ${ab} 10:10`);
    await a.run(`freezepprc ${ab} 11:11`);
    expect(copy().consistent).toBe(false);
  });

  it("ends a hold by the timer, which a freeze does not restart", async () => {
    const { sim, a, b, ab, copy, traps } = await mirrored();
    sim.holdTime({ seconds: 20 });
    sim.dropTraps();
    sim.cutLink({ systems: [a.id, b.id], lss: "10" });
    await pass(19);
    await a.run(`freezepprc ${ab} 10:10`);
    expect(copy().consistent).toBe(true);
    await pass(2);
    const [{ start, end, releasedBy }] = sim.status().holds;
    expect([end - start, releasedBy, traps]).toEqual([20_000, "timer", []]);
    expect(copy().consistent).toBe(false);
  });

  it("does not hold without the consistency-group option", async () => {
    const { sim, a, b, copy } = await mirrored("");
    sim.cutLink({ systems: [a.id, b.id], lss: "10" });
    await pass(1);
    expect(sim.status().holds).toEqual([]);
    expect(copy().consistent).toBe(false);
  });

  it("notices an idle dead link within a second, and does not resume by itself", async () => {
    const { sim, a, b } = await mirrored();
    sim.quiesce();
    sim.failSite({ site: "south" });
    await pass(1);
    expect(sim.status().held).toHaveLength(2);
    sim.heal();
    await pass(5);
    expect(await a.pairs()).toEqual(both("Suspended (Internal Conditions Both)"));
    expect(await b.pairs()).toEqual(both("Target Full Duplex"));
  });

  it("is paused at the target through the target's console, and the primary holds", async () => {
    const { sim, a, b, ab, copy } = await mirrored();
    expect(await a.send(`pausepprc ${ab} -at tgt ${PAIRS}`)).toContain("does not manage");
    await b.run(`pausepprc ${ab} -at tgt ${PAIRS}`);
    expect(await a.pairs()).toEqual(both("Suspended (Host Target)"));
    expect(sim.status().held).toHaveLength(2);
    expect(copy().consistent).toBe(true);
  });

  it("needs -unconditional to remove a pair without its link, one side at a time", async () => {
    const { sim, a, b, ab } = await mirrored();
    sim.cutLink({ systems: [a.id, b.id] });
    expect(await a.send(`rmpprc ${ab} -quiet 1000:1000`)).toContain(
      "1000:1000: There is no working",
    );
    await a.run(`rmpprc ${ab} -quiet -at src -unconditional ${PAIRS}`);
    expect([await a.pairs(), await b.pairs()]).toEqual([[], both("Target Full Duplex")]);
    await b.run(`rmpprc ${ab} -quiet -at tgt -unconditional ${PAIRS}`);
    expect(sim.status().pairs).toEqual([]);
  });

  it("fails over with the source dead, and back without a full copy", async () => {
    const { sim, a, b, ba, paths, copy } = await mirrored();
    expect(() => sim.write({ volumes: b.vols("1000") })).toThrow("secondary");
    sim.failSystem({ system: a.id });
    await b.run(`failoverpprc ${ba} -type mmir ${PAIRS}`);
    expect(copy()).toEqual({ consistent: true, write: sim.status().lastWriteBeforeFault });
    sim.write({ volumes: b.vols(...TWO) });
    await pass(100);

    sim.heal();
    expect(await a.pairs()).toEqual(both("Suspended (Power)"));
    expect(await b.send(`failbackpprc ${ba} -type mmir ${PAIRS}`)).toContain("no working path");
    await paths(b, a);
    await b.run(`failbackpprc ${ba} -type mmir ${PAIRS}`);
    await pass(1);
    expect(await a.pairs()).toEqual(both("Target Full Duplex"));
    expect(sim.verify({ volumes: a.vols(...TWO) }).write).toBe(sim.status().lastWrite);
    expect(sim.status()).toMatchObject({ fullCopies: 2, holds: [] });
  });

  it("leaves the source unaware of a failover until it writes, and failback discards", async () => {
    const { sim, a, b, ab, ba } = await mirrored();
    sim.quiesce();
    await b.run(`failoverpprc ${ba} -type mmir ${PAIRS}`);
    sim.write({ volumes: b.vols(...TWO) });
    await pass(5);
    expect(await a.pairs()).toEqual(both("Full Duplex"));
    expect(await a.send(`failbackpprc ${ab} -type mmir 1000:1000`)).toContain("not Suspended");
    sim.write({ volumes: a.vols(...TWO) });
    expect(sim.status().held).toEqual(["DS8000:2107.AAA11:LSS:10"]);

    const [before] = sim.read({ volumes: b.vols("1000") });
    expect(await a.send(`resumepprc ${ab} -type mmir 1000:1000`)).toContain("no longer");
    await a.run(`failbackpprc ${ab} -type mmir 1000:1000`);
    await pass(1);
    expect(sim.read({ volumes: b.vols("1000") })[0].writes).toEqual([before.writes[0]]);
    expect(sim.status().applications[1].stoppedBecause).toMatch(/VOL:1000 was overwritten/);
  });

  it("never matches if -mode nocp skipped data that differed", async () => {
    const { sim, a, b, to, paths } = bench();
    await paths(a, b);
    sim.write({ volumes: a.vols("1000") });
    await a.run(`mkpprc ${to(a, b)} -type mmir -mode nocp ${PAIRS}`);
    await pass(5);
    expect(sim.read({ volumes: b.vols(...TWO) })).toMatchObject([{ torn: true }, { torn: false }]);
  });

  it.each([
    ["1001:1400", "smaller"],
    ["1001:1401", "-tgtse"],
    ["1001:1402", "-tgtonline"],
    ["1001:1403", "-resetreserve"],
    ["1001:2000", "one is CKD"],
    ["1001:1200", "no working path"],
    ["1001:1000", "secondary of another"],
    ["1000:1001", "primary of another"],
    ["1000:1000", "already exists"],
    ["1001:1777", "no volume 1777"],
  ])("refuses the pair %s and makes the rest", async (pair, cause) => {
    const { a, b, ab, paths } = await mirrored();
    await paths(a, b, "", ["10:14"]);
    expect((await a.send(`mkpprc ${ab} -type mmir ${pair} 1002:1002`)).split("\n")).toEqual([
      expect.stringMatching(new RegExp(`E mkpprc: ${pair}: .*${cause}`)),
      expect.stringMatching(/^CMUC00153I .* 1002:1002 /),
      "",
    ]);
    await a.run(`mkpprc ${ab} -type mmir -tgtse -tgtonline -resetreserve 1005-1007:1401-1403`);
  });

  it("checks paths, and replaces one without disturbing its pairs", async () => {
    const { sim, a, b, c, ab, wwnn, paths } = await mirrored();
    const make = async (rest) => a.send(`mkpprcpath ${await wwnn(a, b)} -srclss 10 ${rest}`);
    expect(await make("-tgtlss 20 I0010:I0110")).toContain("the other is CKD");
    expect(await make("-tgtlss 10 I0010:I0330")).toContain("no working link");
    expect(await make(`-tgtlss 10 ${"I0010:I0110 ".repeat(9)}`)).toContain("at most 8");
    const wrong = (await wwnn(a, c)).split(" ").at(-1);
    expect(await a.send(`lsavailpprcport ${ab} -remotewwnn ${wrong} 10:10`)).toContain("WWNN");
    expect(await a.send(`rmpprcpath ${await wwnn(a, b)} -quiet 10:10`)).toContain("still use");

    await paths(a, b, "");
    await pass(2);
    expect((await a.rows("lspprc -l 1000"))[0]).toMatchObject({
      State: "Full Duplex",
      "PPRC CG": "Disabled",
    });
    sim.clear();
    expect(sim.status()).toMatchObject({ pairs: [], paths: [] });
  });
});

describe("Global Copy", () => {
  it("is inconsistent under load, never holds, resumes by itself and goes to sync", async () => {
    const { sim, a, b, to, paths } = bench();
    const copy = () => sim.verify({ volumes: b.vols(...TWO) });
    const firstPass = async () => (await a.rows("lspprc 1000"))[0]["First Pass Status"];
    await paths(a, b);
    sim.write({ volumes: a.vols(...TWO) });
    await a.run(`mkpprc ${to(a, b)} -type gcp 1000:1000`);
    await a.run(`mkpprc ${to(a, b)} -type gcp -disableautoresync 1100:1100`);
    expect(await firstPass()).toBe("False");
    await pass(3);
    expect([await firstPass(), copy().consistent]).toEqual(["True", false]);

    sim.cutLink({ systems: [a.id, b.id] });
    await pass(3);
    sim.heal();
    await pass(1);
    expect(await a.pairs()).toEqual([
      "1000:1000 Copy Pending",
      "1100:1100 Suspended (Internal Conditions Both)",
    ]);
    await a.run(`resumepprc ${to(a, b)} -type gcp 1100:1100`);
    await a.run(`mkpprc ${to(a, b)} -type mmir ${PAIRS}`);
    await pass(1);
    expect(copy()).toEqual({ consistent: true, write: sim.status().lastWrite });
    expect(sim.status()).toMatchObject({ holds: [], fullCopies: 2 });
  });
});
