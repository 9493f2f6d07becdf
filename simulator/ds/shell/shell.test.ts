import { describe, expect, it } from "vitest";
import { bench, PAIRS } from "@/test/support/sim-bench";

describe("the command language", () => {
  it("prints tables in each format, after a banner", async () => {
    const { a } = bench();
    const session = a.open({ banner: "on" });
    expect((await session.execute("lslss 10-11")).split("\n")).toEqual([
      "Date/Time: January 5, 2026 12:00:00 PM UTC IBM DSCLI Version: 7.8.51.148 DS: IBM.2107-75AAA11",
      "ID Group addrgrp stgtype confgvols",
      "==================================",
      "10 0     1       fb      32",
      "11 1     1       fb      4",
      "",
    ]);
    await session.execute("setenv -banner off -header off -format delim -delim |");
    expect(await session.execute("lslss 20")).toBe("20|0|2|ckd|2\n");
    expect(await session.execute("lslss -fmt stanza 20")).toMatch(/^ID {8}20\nGroup {5}0\n/);
  });

  it("takes qualified IDs and ranges, and prints them with fullid", async () => {
    const { a, b, paths } = bench();
    await paths(a, b);
    const session = a.open({ fullid: "on", format: "delim", header: "off" });
    await session.execute(`mkpprc -type gcp ${a.image}/1000-1001:${b.image}/1002-${b.image}/1003`);
    expect(await session.execute("lspprc 1001")).toContain(`${a.image}/1001:${b.image}/1003,Copy`);
    expect(await session.execute("lspprcpath 10")).toContain(
      `${b.image}/10,Success,FF10,${a.image}/I0010`,
    );
  });

  it("lists the inventory", async () => {
    const { a, ess } = bench();
    expect(await ess.rows("lssi")).toMatchObject([{ ID: "IBM.2105-CCC31" }]);
    expect(await a.rows("lsfbvol -l 1400-1401")).toMatchObject([
      { sam: "Standard", "cap (2^30B)": "1.0", "cap (blocks)": "2097152" },
      { sam: "ESE" },
    ]);
    expect(await a.rows("lsckdvol")).toMatchObject([{ "cap (cyl)": "10106" }, { ID: "2001" }]);
    expect(await a.rows("lsioport")).toHaveLength(4);
    expect(await a.send("lsflash 0000-FFFF")).toBe("CMUC00234I lsflash: No Flash Copy found.\n");
  });

  it("shows the consistency-group option of an ESS only on its LSS", async () => {
    const { ess, b, to, paths } = bench();
    await paths(ess, b);
    await ess.run(`mkpprc ${to(ess, b)} -type mmir ${PAIRS}`);
    await paths(ess, b, "", ["11:11"]);
    await ess.run("chlss -extlongbusy 90 10");
    expect((await ess.rows("lspprc -l 1000"))[0]).not.toHaveProperty("PPRC CG");
    expect(await ess.fields("showlss 10")).toMatchObject({
      pprcconsistgrp: "Enabled",
      xtndlbztimout: "90 secs",
    });
    expect(await ess.fields("showlss 11")).toMatchObject({ pprcconsistgrp: "Disabled" });
  });

  it("asks before removing, and takes the next line as the answer", async () => {
    const { sim, a } = bench();
    await a.run("mkflash -persist 1000:1001");
    const session = a.open();
    expect(await session.execute("rmflash 1000:1001")).toMatch(/\[y\/n\]:$/);
    expect(await session.execute("lssi")).toBe("");
    expect(sim.status().flashes).toHaveLength(1);
    await session.execute("rmflash 1000:1001");
    expect(await session.execute("y")).toContain("CMUC00140I");
  });

  it.each([
    ["constructor", "no such command"],
    ["lssi -x", "-x is not valid"],
    ["lslss -dev", "needs a value"],
    ["lslss -l -l", "given twice"],
    ['lslss "10', "quote"],
    ["lspprc", "IDs to act on are missing"],
    ["lslss -fmt xml", "does not support"],
    ["lslss -dev IBM.2107-750BB21", "does not manage"],
    ["lslss -dev IBM.2107-75AAA11 IBM.2107-750BB21/10", "qualified with"],
    ["mkpprc -type mmir 1000:1000", "-remotedev is required"],
    ["mkpprc -remotedev IBM.2107-750BB21 1000:1000", "-type is required"],
    ["mkflash 1000:1001 1002-1004:1005-1006", "differ in length"],
    ["mkflash 1000:1001 100G:1002", "not a valid volume ID"],
    ["mksession -lss 10 00", "from 01 to FF"],
    ["showlss 20", "is an LCU"],
  ])("refuses %s", async (line, cause) => {
    const { sim, a } = bench();
    expect(await a.send(line)).toMatch(new RegExp(`^CMU[CN]\\d{5}E .*${cause}.*\n$`));
    expect(sim.status()).toMatchObject({ flashes: [], pairs: [], sessions: [] });
  });
});
