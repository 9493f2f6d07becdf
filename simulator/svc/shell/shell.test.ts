import { describe, expect, it } from "vitest";
import { parseEstate } from "@/simulator/estate";
import { pass } from "@/test/support/sim-bench";
import { svcBench, svcEstate } from "@/test/support/svc-bench";
import { splitWords } from "./words";

describe("the restricted shell", () => {
  it.each([
    [
      String.raw` a  'b "c'd "e \" \$ \x" f\ g '' !`,
      ["a", 'b "cd', String.raw`e " $ \x`, "f g", "", "!"],
    ],
    [String.raw`'it'\''s' '; $(x) *'`, ["it's", "; $(x) *"]],
  ])("splits %s as bash does", (line, words) => {
    expect(splitWords(line)).toEqual(words);
  });

  it.each([...";&|<>()$`*?\n'\"", '"$x"', '"`x`"'])("refuses an unquoted %j", async (text) => {
    const { a } = svcBench();
    const reply = await a.send(`chvdisk -name x 0 ${text}`);
    expect(reply).toEqual({ text: "", stderr: expect.stringMatching(/^rbash: /), exitCode: 1 });
    expect((await a.show("lsvdisk", "0")).name).toBe("v0");
  });

  it.each([
    ["svcinfo mkfcconsistgrp", 6051],
    ["svctask lsvdisk", 6051],
    ["svctask nothing", 6051],
    ["lsvdisk -l", 5709],
    ["lsvdisk 0 -bytes", 5709],
    ["lsvdisk V0", 5754],
    ["lsvdisk -filtervalue colour=red", 5741],
    ["lsvdisk -delim", 5707],
    ["rmvdisk", 5701],
    ["chvdisk -name 1st 0", 6527],
    ["chvdisk -name 'a;b' 0", 6527],
    ["chvdisk -name 'a ' 0", 6527],
    ["chvdisk -name größe 0", 6017],
    [`chvdisk -name ${"x".repeat(64)} 0`, 5738],
    ["chvdisk -name v1 0", 6035],
  ])("refuses %s with %i", async (line, number) => {
    expect(await svcBench().a.refusal(line)).toBe(number);
  });

  it("has no remote copy from 8.7.1, at either end", async () => {
    const { a, b } = svcBench({ codeLevel: "8.7.0.3" }, { codeLevel: "8.10.0.0" });
    expect(await a.refusal("lsrcconsistgrp")).toBe("accepted");
    expect(await b.refusal("lsrcconsistgrp")).toBe(7205);
    expect(await a.refusal("mkrcconsistgrp -cluster SOUTH1")).toBe(7205);
    expect(await b.refusal("mkfcconsistgrp")).toBe("accepted");
  });

  it("keeps a user to the role", async () => {
    const { a } = svcBench({ role: "CopyOperator" });
    expect(await a.refusal("mkfcconsistgrp")).toBe(6253);
    expect(await a.refusal("startfcmap 0")).toBe(5753);
  });
});

describe("queries", () => {
  it("print columns, a delimiter, or nothing", async () => {
    const { a } = svcBench();
    expect(await a.run("lsfcconsistgrp -delim !")).toBe("");
    expect(await a.run("svctask mkfcconsistgrp")).toBe(
      "FlashCopy Consistency Group, id [1], successfully created\n",
    );
    expect(await a.run("lsfcconsistgrp")).toMatch(
      /^id name {6}status start_time\n1 {2}fccstgrp0 empty +\n$/,
    );
    expect(await a.run("svcinfo lsfcconsistgrp -nohdr -delim :")).toBe("1:fccstgrp0:empty:\n");
    expect(await a.run("lsfcconsistgrp 1")).toBe(
      "id 1\nname fccstgrp0\nstatus empty\nstart_time \nautodelete off\n",
    );
  });

  it("filter, and give exact sizes", async () => {
    const { a } = svcBench();
    const ids = async (filter) =>
      (await a.run(`lsvdisk -nohdr -filtervalue '${filter}'`)).match(/^\d+/gm);
    expect(await ids("name=v1*")).toEqual(["1", "10", "11"]);
    expect(await ids("name=*ay:IO_group_name=io_grp1")).toEqual(["13"]);
    expect(await a.show("lsvdisk", "'Far away'")).toMatchObject({
      capacity: "16.00GB",
      mdisk_grp_name: "Slow",
      se_copy_count: "1",
      vdisk_UID: expect.stringMatching(/^[0-9A-F]{32}$/),
    });
    expect((await a.show("lsvdisk -bytes", "small")).capacity).toBe("1073741824");
  });

  it("tell the models apart, and give times in the system's zone", async () => {
    const { a, b } = svcBench({ timeZone: "Asia/Tokyo" });
    expect(await a.show("lssystem")).toMatchObject({
      name: "North1",
      product_name: "IBM SAN Volume Controller",
    });
    expect((await b.show("lssystem")).product_name).toBe("IBM Storwize V7000");
    await a.run(
      `mkrcrelationship -master 0 -aux 0 -sync -cluster ${(await b.show("lssystem")).id}`,
    );
    expect((await a.show("lsrcrelationship", "0")).freeze_time).toBe("2026/01/05/21/00/00");
    expect((await b.show("lsrcrelationship", "0")).freeze_time).toBe("2026/01/05/12/00/00");
  });
});

describe("a volume", () => {
  it("is the same by ID and by name, and after a change of name", async () => {
    const { sim, a } = svcBench();
    expect(() => sim.write({ volumes: a.vols(0, "v0") })).toThrow("named twice");
    expect(() => sim.write({ volumes: a.vols("V0") })).toThrow("no volume");
    sim.write({ volumes: ["svc:vol:north1:v0"] });
    await a.run("chvdisk -name 'New name' v0");
    await pass(1);
    expect(sim.status().applications).toMatchObject([{ volumes: a.vols(0), state: "writing" }]);
    expect(sim.verify({ volumes: a.vols("New name") }).write).toBe(sim.status().lastWrite);
  });

  it("takes its copies with it when deleted, and its ID goes to a new volume", async () => {
    const { sim, a } = svcBench();
    const old = await a.show("lsvdisk", "3");
    await a.run("mkrcrelationship -master 3 -aux 3 -cluster SOUTH1", "mkfcmap -source 3 -target 4");
    sim.write({ volumes: a.vols(3) });
    await a.run("startfcmap -prep 0", "rmvdisk -force 3", "rmvdisk 7");
    await pass(1);
    expect(sim.status()).toMatchObject({
      svc: { relationships: [], mappings: [] },
      applications: [{ stoppedBecause: "SVC:VOL:NORTH1:3 was deleted" }],
    });
    expect(sim.verify({ volumes: a.vols(4) }).consistent).toBe(false);
    expect(await a.run("mkvdisk -mdiskgrp Pool0 -iogrp 0 -size 16 -unit gb -name v3")).toContain(
      "id [3]",
    );
    expect((await a.show("lsvdisk", "v3")).vdisk_UID).not.toBe(old.vdisk_UID);
  });
});

it("refuses the verbs that do not suit the family", () => {
  const { sim, a, b } = svcBench();
  expect(() => sim.cutLink({ systems: [a.id, b.id], lss: "10" })).toThrow("has no LSSs");
  expect(() => sim.mute({ system: a.id, hmc: 2 })).toThrow("no management address 2");
  expect(() => sim.hang({ system: a.id, command: "mkpprc" })).toThrow("no command mkpprc");
});

it.each([
  [{ volumes: [{ names: ["a", "a"], gib: 1 }] }, "Two volumes are named a"],
  [{ volumes: [{ names: ["7up"], gib: 1 }] }, "names[0]: Expected a letter"],
  [{ volumes: [{ prefix: "v", gib: 1 }] }, "either names, or prefix and count"],
  [{ type: "storwize-v3700", volumes: [{ prefix: "v", count: 2049, gib: 1 }] }, "limit is 2048"],
  [{ timeZone: "Mars" }, "timeZone: Expected a zone"],
  [{ publicKey: "secret" }, "a line of authorized_keys"],
])("refuses an estate with %j", (north, cause) => {
  expect(() => parseEstate(svcEstate(north))).toThrow(cause);
});
