/** Each finding is caused on the simulated arrays, and then cleared by its own remedy. */
import { expect, test } from "vitest";
import { lssId, volumeId } from "@/server/domain/ids";
import { Readiness } from "@/server/services/readiness/readiness";
import * as kept from "@/test/rig/kept-scenes";
import { cutOneLss, defined, NORTH, NORTH_TO_SOUTH, prepared } from "@/test/rig/scenes";
import { PREPARED, SOUTH } from "@/test/rig/scenes";
import { copySetsFor } from "@/test/support/estate";

const TWO_SITES = { estate: { sites: 2 } };
const TWO_PORTS = [
  { source: "I0010", target: "I0010" },
  { source: "I0230", target: "I0230" },
];

function watch(rig, ofServer = {}) {
  const readiness = new Readiness(rig.engine, {
    server: async () => {
      const backups = { newestAt: Date.now(), failure: null };
      return { now: Date.now(), certificateWarnings: [], backups, standby: null, ...ofServer };
    },
    listedAt: async () => new Map(rig.engine.arrays.systems.map((system) => [system, 0])),
    drilledAt: async () => new Map(),
    async sizes(system) {
      const volumes = await rig.engine.arrays.listVolumes(system);
      return new Map(volumes.map(({ id, sizeBytes }) => [id, sizeBytes]));
    },
  });
  async function assess() {
    await rig.finish(rig.engine.observer.look(rig.session()));
    return rig.finish(readiness.of(rig.session()));
  }
  const said = async (check) =>
    (await assess()).findings.flatMap((one) => (one.check === check ? one.text : [])).join(" ");
  const blockers = async () =>
    (await assess()).findings.flatMap(({ blocks, check }) => (blocks ? check : []));
  return { assess, said, blockers };
}

async function join(rig, from, to, ports) {
  for (const lss of ["10", "11"]) {
    const lssPair = { source: lssId(from, lss), target: lssId(to, lss) };
    await rig.finish(rig.engine.arrays.driver(from).paths.establish(lssPair, ports));
  }
}

test("a new mirror has one path, none back and volumes left out, until each is mended", () =>
  prepared(
    "mmfofb",
    async (rig) => {
      const { assess, said } = watch(rig);
      expect((await assess()).ready).toBe(true);
      expect(await said("single-path")).toMatch(/AAA11:10 to .*0BB21:10 and .* from H1 to H2\.$/);
      expect(await said("no-way-back")).toMatch(/0BB21:10 to .*AAA11:10 and .* from H2 to H1\.$/);
      expect(await said("loose-volumes")).toMatch(/copies 4 volumes .*AAA11:VOL:1002\.$/);

      await join(rig, NORTH, SOUTH, TWO_PORTS);
      await join(rig, SOUTH, NORTH, TWO_PORTS.slice(1));
      expect(await said("no-way-back")).toBe("");
      expect(await said("single-path")).toMatch(
        /^One port pair [^.]*(\.\w[^.]*)* from H2 to H1\.$/,
      );

      await join(rig, SOUTH, NORTH, TWO_PORTS);
      await rig.add(copySetsFor("mmfofb", { numbers: [2, 3] }));
      await rig.reach(PREPARED);
      expect(await assess()).toEqual({ ready: true, findings: [] });

      const deafTo = (system) => watch(rig, { standby: { address: "dr:9559", silent: [system] } });
      expect(await deafTo(NORTH).said("standby-cannot-reach")).toBe("");
      expect(await deafTo(SOUTH).said("standby-cannot-reach")).toContain(SOUTH);
    },
    TWO_SITES,
  ));

test("an LSS pair that is shared with another tool, or another session", () =>
  prepared(
    "mmsd",
    async (rig) => {
      const { said } = watch(rig);
      expect(await said("no-way-back")).toBe("");
      await rig.outsider(NORTH, `mkpprc ${NORTH_TO_SOUTH} -type mmir 1003:1003`);
      expect(await said("shared-lss-pair")).toContain("with 1 pair that no session holds");
      await rig.outsider(NORTH, `rmpprc ${NORTH_TO_SOUTH} -quiet 1003:1003`);
      expect(await said("shared-lss-pair")).toBe("");

      await rig.create("mmsd", { name: "two", numbers: [2] });
      await rig.command("Start H1->H2", "two");
      expect(await said("shared-lss-pair")).toContain("with two. A freeze of one");
      await rig.command("Terminate", "two");
      expect(await said("shared-lss-pair")).toBe("");
    },
    TWO_SITES,
  ));

test("recovery is blocked until there is a copy, while its site is silent, and after it is used", () =>
  defined(
    "mmfofb",
    async (rig) => {
      const { blockers, said } = watch(rig);
      expect(await blockers()).toEqual(["not-started"]);
      await rig.command("Start H1->H2");
      expect(await blockers()).toEqual(["not-recoverable"]);
      await rig.reach(PREPARED);
      expect(await blockers()).toEqual([]);

      cutOneLss(rig);
      await rig.reach("Suspended, Severe, Yes");
      expect(await said("stopped")).toContain("H1 to H2");
      expect(await blockers()).toEqual([]);
      for (const [system, blocking] of [
        [NORTH, []],
        [SOUTH, ["silent-system"]],
      ]) {
        rig.sim.mute({ system });
        await rig.clock.pass(60);
        expect(await said("silent-system")).toContain(system);
        expect(await blockers()).toEqual(blocking);
        rig.sim.heal();
        await rig.clock.pass(60);
      }

      await rig.command("Recover");
      expect(await blockers()).toEqual(["unprotected"]);
      rig.sim.quiesce();
      for (const command of ["Enable Copy to Site 1", "Start H2->H1"]) await rig.command(command);
      await rig.reach(PREPARED);
      expect(await blockers()).toEqual([]);
    },
    TWO_SITES,
  ));

test("changes made outside Lockstep: a pair, the ports of a path, and Global Mirror's tuning", () =>
  prepared(
    "gmsd",
    async (rig) => {
      const { said, blockers } = watch(rig);
      const restart = async () => {
        for (const command of ["Suspend", "Start H1->H2"]) await rig.command(command);
        await rig.reach(PREPARED);
      };
      const master = "-dev IBM.2107-75AAA11 -lss 10 -session 01";
      await rig.outsider(NORTH, `pausegmir ${master}`);
      await rig.clock.pass(5);
      expect(await said("groups-stopped")).toContain("outside Lockstep");
      await rig.outsider(NORTH, `resumegmir ${master} -cginterval 7`);
      expect(await said("groups-stopped")).toBe("");
      expect(await said("changed-outside")).toContain("an interval of 7 s");
      await restart();
      expect(await said("changed-outside")).toBe("");

      rig.engine.paths.pairing = () => TWO_PORTS;
      await restart();
      await join(rig, NORTH, SOUTH, TWO_PORTS.slice(1));
      expect(await said("changed-outside")).toContain("not those of the port pairing");
      await restart();
      expect(await said("changed-outside")).toBe("");

      await rig.outsider(NORTH, `rmpprc ${NORTH_TO_SOUTH} -quiet 1000:1000`);
      expect(await blockers()).toContain("pairs-missing");
      await rig.command("Start H1->H2");
      await rig.reach(PREPARED);
      expect(await blockers()).toEqual([]);
    },
    TWO_SITES,
  ));

test("an RPO that climbs is told of before it passes its threshold", () =>
  prepared(
    "gmsd",
    async (rig) => {
      const { assess, said } = watch(rig);
      const ofRpo = async () =>
        (await assess()).findings.map(({ check }) => check).filter((one) => /^rpo/.test(one));
      await rig.clock.pass(30);
      expect(await ofRpo()).toEqual([]);
      rig.sim.bandwidth({ systems: [NORTH, SOUTH], mibPerSecond: 0 });
      await rig.clock.pass(45);
      expect(await ofRpo()).toEqual(["rpo-rising"]);
      expect(await said("rpo-rising")).toContain("toward its threshold of 60 s");
      await rig.clock.pass(25);
      expect(await ofRpo()).toContain("rpo-warning");
      await rig.clock.pass(30);
      expect(await ofRpo()).toEqual(["rpo-severe"]);
      rig.sim.heal();
      await rig.clock.pass(45);
      expect(await ofRpo()).toEqual([]);
    },
    { ...TWO_SITES, options: { dsRPOwarning: 60, dsRPOsevere: 90 } },
  ));

test("an XIV's exposure, which rises and falls with each image, is no trend", () =>
  kept.prepared("gmfofbxiv", async (rig) => {
    const { assess } = watch(rig);
    for (let look = 0; look < 10; look++) {
      await rig.clock.pass(7);
      expect(await assess()).toEqual({ ready: true, findings: [] });
    }
  }));

test("an SVC volume that is deleted blocks recovery until its copy set is removed", () =>
  kept.prepared("mmfofb-svc", async (rig) => {
    const { blockers } = watch(rig);
    await rig.outsider(kept.SVC_SOUTH, "rmvdisk -force 0");
    expect(await blockers()).toContain("lost-volume");
    await rig.remove([volumeId(kept.SVC_NORTH, "0")]);
    await rig.reach(PREPARED);
    expect(await blockers()).toEqual([]);
  }));

test("judging sends the arrays nothing", () =>
  prepared("mgm", async (rig) => {
    const readiness = new Readiness(rig.engine, {
      server: async () => ({ now: 0, certificateWarnings: [], backups: {}, standby: null }),
      listedAt: async () => new Map(),
      drilledAt: async () => new Map(),
    });
    const before = rig.sim.status().commandCounts;
    const { findings } = await readiness.of(rig.session());
    expect(findings.map(({ check }) => check)).toContain("single-path");
    expect(rig.sim.status().commandCounts).toEqual(before);
  }));
