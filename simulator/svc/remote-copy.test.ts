import { deserialize, serialize } from "node:v8";
import { describe, expect, it } from "vitest";
import { pass } from "@/test/support/sim-bench";
import { svcBench } from "@/test/support/svc-bench";

const THREE = [0, 1, 2];
const make = (number, flags = "") =>
  `mkrcrelationship -master ${number} -aux v${number} -cluster SOUTH1 -name r${number} ${flags}`;

/** A group g of three relationships, not yet started. */
async function grouped(flags = "", north = {}) {
  const bench = svcBench(north);
  const { a, b, sim } = bench;
  await a.run("mkrcconsistgrp -name g -cluster SOUTH1");
  await a.run(...THREE.map((number) => make(number, `-consistgrp g ${flags}`)));
  return {
    ...bench,
    states: async () => [
      (await a.show("lsrcconsistgrp", "g")).state,
      (await b.show("lsrcconsistgrp", "g")).state,
    ],
    write: (at = a) => sim.write({ volumes: at.vols(...THREE) }),
    verify: (at = b) => sim.verify({ volumes: at.vols(...THREE) }),
  };
}

async function synchronized(flags = "") {
  const bench = await grouped(flags);
  await bench.a.run("startrcconsistgrp g");
  await pass(3);
  return bench;
}

const [IS, IC, SYNC, CC, CS, IDLE] = [
  "inconsistent_stopped",
  "inconsistent_copying",
  "consistent_synchronized",
  "consistent_copying",
  "consistent_stopped",
  "idling",
];
const [ID, CD, XD] = ["idling", "consistent", "inconsistent"].map((word) => `${word}_disconnected`);
const NO = "refused";

describe.each(["rcrelationship", "rcconsistgrp"])("the state table, for %s", (noun) => {
  const name = noun === "rcconsistgrp" ? "g" : "r0";
  const ACTIONS = [
    "start",
    "start -primary aux",
    "start -force -primary master",
    "stop",
    "stop -access",
    "switch -primary aux",
  ];

  // How to get there, where the commands are given, and what each of ACTIONS leads to.
  it.each([
    ["", "a", [IC, NO, IC, IS, NO, NO]],
    ["start", "a", [IC, NO, IC, IS, NO, NO]],
    ["start,wait", "b", [SYNC, NO, SYNC, CS, IDLE, SYNC]],
    ["start,wait,stop", "a", [SYNC, NO, SYNC, CS, IDLE, SYNC]],
    ["start,wait,stop,write", "a", [NO, NO, IC, CS, IDLE, NO]],
    ["start,wait,stop -access", "b", [NO, SYNC, SYNC, IDLE, IDLE, SYNC]],
    ["start,wait,stop -access,write", "a", [NO, NO, IC, IDLE, IDLE, NO]],
    ["start,wait,cut", "a", [NO, NO, NO, ID, ID, NO]],
    ["start,wait,cut", "b", [NO, NO, NO, NO, ID, NO]],
    ["start,cut", "b", [NO, NO, NO, NO, NO, NO]],
    ["start,wait,stop -access,cut", "b", [NO, NO, NO, ID, ID, NO]],
  ])("after [%s], at %s", async (steps, at, expected) => {
    const bench = svcBench();
    const { sim, a, cut } = bench;
    const line = (action) => `${action.replace(/^\w+/, `$&${noun}`)} ${name}`;
    const state = async () => (await bench[at].show(`ls${noun}`, name)).state;
    const others = {
      wait: () => pass(3),
      cut,
      write: () => (sim.write({ volumes: a.vols(0) }), sim.quiesce()),
    };
    const outcomes = [];
    for (const action of ACTIONS) {
      sim.heal();
      sim.clear();
      await a.run(
        "mkrcconsistgrp -name g -cluster SOUTH1",
        make(0, name === "g" ? "-consistgrp g" : ""),
      );
      for (const step of steps.split(",").filter(Boolean))
        await (others[step] ?? (() => a.run(line(step))))();
      const before = await state();
      const isAccepted = (await bench[at].refusal(line(action))) === "accepted";
      if (!isAccepted) expect(await state()).toBe(before);
      outcomes.push(isAccepted ? await state() : NO);
    }
    expect(outcomes).toEqual(expected);
  });
});

describe("a lost link", () => {
  it.each([
    ["copying", "", [ID, XD], IC],
    ["copying", "stop", [ID, XD], IS],
    ["synchronized", "", [ID, CD], SYNC],
    ["synchronized", "stop", [ID, CD], CS],
    ["synchronized", "write", [ID, CD], CS],
    ["synchronized", "access", [ID, ID], IDLE],
  ])("while %s, then [%s], reads %s and ends as %s", async (from, event, during, after) => {
    const { sim, a, b, cut, states, write } = await grouped();
    await a.run("startrcconsistgrp g");
    if (from === "synchronized") await pass(3);
    cut();
    if (event === "stop") await a.run("stoprcconsistgrp g");
    if (event === "access") await b.run("stoprcconsistgrp -access g");
    if (event === "write") write();
    await pass(5);
    expect(await states()).toEqual(during);
    expect((await a.show("lsrcconsistgrp", "g")).primary).toBe("master");
    sim.heal();
    expect(await states()).toEqual([after, after]);
  });

  it("is also caused by stopping the partnership", async () => {
    const { a, b, states } = await synchronized();
    await b.run("chpartnership -stop North1");
    expect(await states()).toEqual([ID, CD]);
    expect((await a.show("lspartnership", "SOUTH1")).partnership).toBe(
      "fully_configured_remote_stopped",
    );
    expect((await b.show("lsrcconsistgrp", "g")).freeze_time).toBe("2026/01/05/12/00/03");
    expect(await a.refusal(make(5))).toBe(5980);
    await b.run("chpartnership -start North1");
    expect(await states()).toEqual([SYNC, SYNC]);
  });

  it("keeps a deletion to one side until it returns", async () => {
    const { sim, a, b, cut } = await synchronized();
    cut();
    await b.run("rmrcrelationship r0", "rmrcconsistgrp -force g");
    expect((await a.show("lsrcconsistgrp", "g")).relationship_count).toBe("3");
    expect((await b.show("lsrcrelationship", "r1")).consistency_group_name).toBe("");
    expect(sim.unwritable({ volumes: b.vols(0, 1) })).toMatchObject([{ volume: b.vols(1)[0] }]);
    sim.heal();
    const { groups, relationships } = sim.status().svc;
    expect(groups).toEqual([]);
    expect(relationships.map(({ name, group }) => [name, group])).toEqual(
      ["r1", "r2", "r1", "r2"].map((name) => [name, undefined]),
    );
  });
});

describe("data", () => {
  it.each(["", "-global"])("survives a disaster and comes home [%s]", async (flags) => {
    const { sim, a, b, states, write, verify } = await grouped(flags);
    write();
    await a.run("startrcconsistgrp g");
    await pass(1);
    expect(verify().consistent).toBe(false);
    expect((await a.show("lsrcrelationship", "r0")).progress).toBe("50");
    await pass(3);
    expect(() => write(b)).toThrow("it is the secondary");
    sim.failSite({ site: "North" });
    await b.run("stoprcconsistgrp -access g");
    const lost = sim.status().lastWrite - verify().write;
    expect(lost).toBe(flags ? 10 : 0);

    write(b);
    sim.heal();
    expect(await b.refusal("startrcconsistgrp -primary aux g")).toBe(5973);
    await b.run("startrcconsistgrp -primary aux -force g");
    expect(verify(a).consistent).toBe(false);
    await pass(1);
    sim.quiesce();
    await a.run("switchrcconsistgrp -primary master g");
    expect(await states()).toEqual([SYNC, SYNC]);
    expect(verify(a)).toEqual({ consistent: true, write: sim.status().lastWrite });
    expect(sim.unwritable({ volumes: [...a.vols(0), ...b.vols(0)] })).toMatchObject([
      { volume: b.vols(0)[0] },
    ]);
    expect(sim.status().fullCopies).toBe(3);
  });

  it.each(["", "-global"])(
    "is consistent after a group stops, but not one by one [%s]",
    async (flags) => {
      const { a, write, verify } = await synchronized(flags);
      write();
      await a.run("stoprcconsistgrp g");
      expect(verify().consistent).toBe(true);
      await a.run("startrcconsistgrp -force g", "rmrcconsistgrp -force g");
      await pass(1);
      expect(verify().consistent).toBe(!flags);
      await a.run(...THREE.map((number) => `stoprcrelationship r${number}`));
      expect(verify()).toMatchObject({
        consistent: false,
        reason: expect.stringContaining("lacks"),
      });
    },
  );

  it("is wrong, though called consistent, after a false -sync or -clean", async () => {
    const { sim, a, b, write, verify } = await synchronized();
    await a.run("stoprcconsistgrp -access g");
    write(b);
    sim.write({ volumes: a.vols(5) });
    await a.run(
      "startrcconsistgrp -primary master -clean g",
      make(5, "-sync"),
      "startrcrelationship -force r5",
    );
    write();
    await pass(1);
    expect(sim.status().svc.relationships.map(({ state }) => state)).toEqual(Array(8).fill(SYNC));
    expect(verify().consistent).toBe(false);
    expect(sim.verify({ volumes: b.vols(5) }).consistent).toBe(false);
  });

  it("is copied no faster than the link allows", async () => {
    const { sim, a, b } = await grouped();
    sim.bandwidth({ systems: [a.id, b.id], mibPerSecond: 3 * 1024 });
    await a.run("startrcconsistgrp g");
    await pass(4);
    expect(await b.run("lsrcrelationshipprogress -delim ! r2")).toBe("id!progress\n2!25\n");
  });

  it("moves once in each cycle, and stays consistent through a resync", async () => {
    const { sim, a, b, states, write, verify } = await grouped("-global -cyclingmode multi");
    await a.run("chrcconsistgrp -cycleperiodseconds 60 g");
    expect(await a.refusal("startrcconsistgrp g")).toBe(9910);
    expect(await a.refusal("chrcrelationship -auxchange 6 r0")).toBe(9911);
    await a.run(
      ...THREE.map((number) => `chrcrelationship -masterchange ${6 + number} r${number}`),
    );
    await b.run(...THREE.map((number) => `chrcrelationship -auxchange ${6 + number} r${number}`));
    expect(await a.refusal("rmfcmap 0")).toBe(7154);
    write();
    await a.run("startrcconsistgrp g");
    const first = sim.status().lastWrite;
    await pass(59);
    expect(await states()).toEqual([CC, CC]);
    expect(verify()).toEqual({ consistent: true, write: first });
    await pass(3);
    expect((await b.show("lsrcconsistgrp", "g")).freeze_time).toBe("2026/01/05/12/01/00");
    expect(verify().write).toBe(first + 3000);
    expect(await a.refusal("switchrcconsistgrp -primary aux g")).toBe(5977);
    await a.run("stoprcconsistgrp g", "startrcconsistgrp g");
    expect(await states()).toEqual([CC, CC]);
    expect(verify()).toEqual({ consistent: true, write: first + 3000 });
    await a.run("rmrcrelationship r0");
    expect(sim.status().svc.mappings).toHaveLength(8);
  });
});

describe("making and grouping", () => {
  it.each([
    [make(0).replace("r0", "other"), 5957],
    ["mkrcrelationship -master 5 -aux 0 -cluster SOUTH1", 5958],
    ["mkrcrelationship -master 5 -aux small -cluster SOUTH1", 5954],
    ["mkrcrelationship -master 5 -aux 5 -cluster SOUTH1 -name r0", 5959],
    ["mkrcrelationship -master 5 -aux 'Far away' -cluster North1", 9904],
    ["mkrcrelationship -master 5 -aux 6 -cluster North1 -consistgrp g", 9903],
    [make(5, "-consistgrp g"), 5968],
    [make(5, "-consistgrp g -global"), 9012],
    [make(5, "-cyclingmode multi"), 9913],
    ["mkrcconsistgrp -name g", 5961],
    ["stoprcrelationship r0", 5951],
    ["chrcrelationship -global r0", 5951],
    ["chrcrelationship -name x -noconsistgrp r0", 5713],
    ["chrcconsistgrp -global g", 5977],
    ["rmrcconsistgrp g", 5938],
  ])("%s is refused with %i, and changes nothing", async (line, number) => {
    const { sim, a } = await synchronized();
    const before = sim.status().svc;
    expect(await a.refusal(line)).toBe(number);
    expect(sim.status().svc).toEqual(before);
  });

  it("lets a relationship join a running group once it has caught up", async () => {
    const { sim, a, b } = await synchronized();
    await a.run("mkrcrelationship -master 5 -aux 7 -cluster SOUTH1", "startrcrelationship 5");
    expect(await a.refusal("chrcrelationship -consistgrp g 5")).toBe(5968);
    expect(await a.refusal("rmrcrelationship 5")).toBe(9912);
    await pass(3);
    await b.run("chrcrelationship -consistgrp g 7");
    expect(sim.status().svc.relationships.at(-1)).toEqual({
      system: "STORWIZE-V7000:CLUSTER:SOUTH1",
      name: "rcrel0",
      master: "SVC:VOL:NORTH1:5",
      aux: "STORWIZE-V7000:VOL:SOUTH1:7",
      group: "g",
      state: SYNC,
      primary: "master",
      copyType: "metro",
      cycling: false,
    });
  });

  it.each([
    [{ relationships: 3 }, make(5), 5955],
    [{ groups: 1 }, "mkrcconsistgrp", 5956],
    [{ bitmapMib: 3 / 128 }, make(5), 5970],
    [{ remoteCopyNameLength: 15 }, "mkrcconsistgrp -name sixteen_letters_", 5738],
    [{ cyclingRelationships: 0 }, make(5, "-global -cyclingmode multi"), 5955],
  ])("keeps to the limit %o", async (limits, line, number) => {
    const { a } = await grouped("", { limits });
    expect(await a.refusal(line)).toBe(number);
  });

  it("mirrors 1,000 volumes in one group, and can save them", async () => {
    const volumes = [{ prefix: "v", count: 1000, gib: 16 }];
    const { world, a, b } = svcBench({ volumes }, { volumes });
    const lines = Array.from({ length: 1000 }, (_, number) => make(number, "-consistgrp g"));
    await a.run("mkrcconsistgrp -name g -cluster SOUTH1", ...lines, "startrcconsistgrp g");
    await pass(3);
    expect((await b.run("lsrcrelationship")).match(/consistent_synchronized/g)).toHaveLength(1000);
    expect(deserialize(serialize(world.state)).svc.relationships.size).toBe(1000);
  });
});
