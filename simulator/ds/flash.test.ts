import { describe, expect, it } from "vitest";
import { bench, JOURNALS, PAIRS, pass, TWO } from "@/test/support/sim-bench";

async function writing() {
  const kit = bench();
  kit.sim.write({ volumes: kit.a.vols(...TWO) });
  await pass(1);
  return { ...kit, copy: () => kit.sim.verify({ volumes: kit.a.vols("1200", "1300") }) };
}

describe("FlashCopy", () => {
  it("is inconsistent without -freeze", async () => {
    const { a, copy } = await writing();
    await a.run(`mkflash ${JOURNALS}`);
    expect(copy().consistent).toBe(false);
  });

  it("holds writes with -freeze, and ends with its background copy", async () => {
    const { sim, a, copy } = await writing();
    await a.run(`mkflash -freeze ${JOURNALS}`);
    const { lastWrite } = sim.status();
    await pass(1);
    expect(sim.status()).toMatchObject({ lastWrite, applications: [{ state: "held" }] });
    expect(await a.rows("lsflash -l 1000")).toMatchObject([{ ActiveCopy: "Enabled" }]);
    await a.run("unfreezeflash 10 11");
    await pass(2);
    expect(sim.status()).toMatchObject({ flashes: [], applications: [{ state: "writing" }] });
    expect(copy()).toEqual({ consistent: true, write: lastWrite });
  });

  it("ruins a no-copy target that is removed, unless it was copied first", async () => {
    const { sim, a } = await writing();
    await a.run(`mkflash -nocp ${JOURNALS}`);
    await a.run("rmflash -quiet -cp 1100:1300");
    await pass(3);
    await a.run("rmflash -quiet 1000:1200");
    expect(sim.status().flashes).toEqual([]);
    expect(sim.read({ volumes: a.vols("1200", "1300") }).map((v) => v.torn)).toEqual([true, false]);
  });

  it("replaces its flags on a resync, and its direction on a reverse", async () => {
    const { sim, a } = await writing();
    await a.run("mkflash -record -tgtinhibit -seqnum 1F 1000:1200");
    expect(await a.rows("lsflash 1200")).toMatchObject([
      { SequenceNum: "1F", Persistent: "Enabled" },
    ]);
    expect(await a.send("reverseflash 1000:1200")).toContain("not complete");
    await a.run("resyncflash -record 1000:1200");
    await pass(3);
    const [{ lastWrite }] = sim.read({ volumes: a.vols("1200") });
    expect(sim.status().flashes).toMatchObject([{ inhibitTarget: false, sequence: 0 }]);
    await a.run("reverseflash -persist 1000:1200");
    expect(sim.read({ volumes: a.vols("1000") })).toMatchObject([{ lastWrite }]);
    expect(await a.send("resyncflash 1000:1200")).toContain("no such FlashCopy");
    expect(await a.send("resyncflash 1200:1000")).toContain("not made with -record");
  });

  it("drops a mirror of its target to Copy Pending, unless told to preserve it", async () => {
    const { sim, a, b, to, paths } = await writing();
    await paths(a, b);
    await a.run(`mkpprc ${to(a, b)} -type mmir ${PAIRS} 1001:1001`);
    await pass(3);
    expect(await b.send("mkflash 1002:1001")).toContain("PPRC secondary");
    expect(await a.send("mkflash 1000:1001")).toContain("-tgtpprc");
    expect(await a.send("mkflash -tgtpprc -pmir required 1002:1001")).toContain(
      "not in Full Duplex",
    );
    await a.run("mkflash -tgtpprc -record -pmir required 1000:1001");
    expect(await a.pairs()).toContain("1001:1001 Full Duplex");
    await a.run("resyncflash -tgtpprc -record 1000:1001");
    expect(await a.pairs()).toContain("1001:1001 Copy Pending");
    expect(sim.status().holds).toEqual([]);
  });

  it.each([
    ["mkflash 1002:1001", "already a FlashCopy target"],
    ["mkflash 1002:1000", "is a FlashCopy source"],
    ["mkflash 1001:1002", "source is a FlashCopy target"],
    ["mkflash -record 1000:1002", "already records"],
    ["mkflash 1000:1401", "-tgtse"],
    ["mkflash -tgtoffline 1000:1402", "online"],
    ["commitflash 1000", "not the source of a revertible"],
  ])("refuses %s", async (line, cause) => {
    const { a } = bench();
    await a.run("mkflash -record 1000:1001");
    expect(await a.send(line)).toContain(cause);
  });

  it("has at most twelve targets", async () => {
    const { a } = bench();
    const pairs = Array.from({ length: 13 }, (_, index) => `1000:101${index.toString(16)}`);
    const lines = (await a.send(`mkflash ${pairs.join(" ")}`)).trimEnd().split("\n");
    expect(lines.filter((line) => !line.includes("success"))).toEqual([lines[12]]);
  });
});
