/** What every driver promises, over its real transport. */
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { lssOf } from "@/server/domain/ids";
import { failureOf, startBench } from "./support/drivers";

const GIB = 2 ** 30;
const ds = (serial, site) => ({
  ...{ type: "ds8000", serial, site },
  volumes: [{ ids: "1000-1007", format: "FB", gib: 1 }],
});
const NAMES = ["db data", "db_log", "v2", "v3", "v4", "v5", "v6", "v7"];
const named = (rest) => ({ volumes: [{ names: NAMES, gib: 1 }], ...rest });

const ESTATE = {
  copySeconds: 0.4,
  systems: [
    ds("AAA11", "North"),
    ds("0BB21", "South"),
    named({ type: "svc", name: "North", site: "North", timeZone: "America/St_Johns" }),
    named({ type: "storwize-v7000", name: "South", site: "South", timeZone: "Asia/Tokyo" }),
    named({ type: "xiv", serial: "7800001", site: "North", timeZone: "-05:00" }),
    named({ type: "xiv", serial: "7800002", site: "South", timeZone: "+05:45" }),
  ],
};

const pair = (source, target) => ({ source: source.id, target: target.id });

/** `make` copies one volume with `command`, which `refusal` answers for a volume that is missing. */
const FAMILIES = [
  {
    family: "ds",
    ids: ["DS8000:BOX:2107.AAA11", "DS8000:BOX:2107.0BB21"],
    first: { id: "DS8000:2107.AAA11:VOL:1000", groupId: "DS8000:2107.AAA11:LSS:10", uid: null },
    command: "mkflash",
    refusal: /CMU\w{6}E/,
    missing: { id: "DS8000:2107.AAA11:VOL:10FF" },
    make: (array, from, to) => array.flashes.make([pair(from, to)], { persist: true }),
    made: (reading) => reading.flashes.size,
  },
  {
    family: "svc",
    ids: ["SVC:CLUSTER:NORTH", "STORWIZE-V7000:CLUSTER:SOUTH"],
    first: { id: "SVC:VOL:NORTH:0", groupId: "SVC:IOGROUP:NORTH:0", groupName: "io_grp0" },
    command: "mkfcmap",
    refusal: /CMMVC\d{4}E/,
    missing: { id: "SVC:VOL:NORTH:99" },
    make: (array, from, to) => array.flashGroups.create("copies", [pair(from, to)], { rate: 0 }),
    made: (reading) => reading.flashes.size,
  },
  {
    family: "xiv",
    ids: ["XIV:BOX:7800001", "XIV:BOX:7800002"],
    first: { id: "XIV:VOL:7800001:100001", name: "db data", groupName: "default" },
    command: "cg_add_vol",
    refusal: /VOLUME_BAD_NAME/,
    missing: { id: "XIV:VOL:7800001:9", name: "missing", groupName: "default" },
    make: (array, _from, to) => array.snapshots.gather("copies", [to]),
    made: (reading) => [...reading.volumes.values()].filter((one) => one.volumeGroup).length,
  },
];
const [DS, SVC, XIV] = FAMILIES;

let bench;
beforeAll(async () => (bench = await startBench(ESTATE)));
afterEach(() => bench.reset());
afterAll(() => bench.stop());

const counts = async () => (await bench.sim.status({ objects: false })).commandCounts;
const idsOf = (volumes) => volumes.map(({ id }) => id);
const eventually = (look) => expect.poll(look);
const verify = (volumes) => bench.sim.verify({ volumes: idsOf(volumes) });

async function openWithVolumes(id) {
  const array = await bench.open(id);
  return { ...array, volumes: await array.listVolumes() };
}

/** Starts an application, and gives a write that it has made. */
async function write(volumes) {
  const lastWrite = async () => (await bench.sim.status({ objects: false })).lastWrite;
  const before = await lastWrite();
  await bench.sim.write({ volumes: idsOf(volumes), rate: 100 });
  await eventually(lastWrite).toBeGreaterThan(before + 4);
  return before + 4;
}

async function expectCopy(volumes, atLeast) {
  const verdict = await verify(volumes);
  expect(verdict).toMatchObject({ consistent: true });
  expect(verdict.write).toBeGreaterThanOrEqual(atLeast);
  return verdict.write;
}

describe.each(FAMILIES)("the $family driver", ({ ids: [id], first, command, ...family }) => {
  test("discovers its system and volumes, and reads an array with no copies", async () => {
    const { system, volumes, look, connection } = await openWithVolumes(id);
    expect(system).toMatchObject({ id, deviceType: id.split(":")[0] });
    expect(volumes).toHaveLength(8);
    expect(volumes[0]).toMatchObject({ format: "FB", sizeBytes: GIB, ...first });
    expect(connection.endpoints()).toEqual(["connected"]);

    const reading = await look();
    expect([reading.asSource.size, reading.mirrorEnds.size, family.made(reading)]).toEqual([
      0, 0, 0,
    ]);
    if (reading.volumes) expect([...reading.volumes.keys()]).toEqual(idsOf(volumes));
  });

  test("tries a wrong password once, at one address", async () => {
    const { failedLogins } = await bench.statusOf(id);
    const connection = await bench.connect(id, { addresses: 3, login: { password: "not-it" } });
    const tries = [1, 2].map(() => failureOf(connection.discover()));
    for (const error of [...(await Promise.all(tries)), await failureOf(connection.discover())]) {
      expect(error).toMatchObject({ failure: "unreachable", id: "IWNL3502E" });
      expect(error.message).not.toContain("not-it");
    }
    expect((await bench.statusOf(id)).failedLogins).toBe(failedLogins + 1);
  });

  test("gives up on an array that hangs, and reads it again once it answers", async () => {
    const array = await bench.open(id);
    await array.look();
    await bench.sim.delay({ system: id, ms: 600_000 });
    // DS CLI signs in afresh for a second try, which only a delay lets it do.
    expect(await failureOf(array.read([], 200))).toMatchObject({ id: "IWNL3503E" });
    await bench.sim.heal();
    expect(family.made(await array.look())).toBe(0);
  });

  test("calls a change whose reply is lost unknown, and does not send it again", async () => {
    const array = await openWithVolumes(id);
    const before = (await counts())[command] ?? 0;
    await bench.sim.dropReply({ system: id, command });
    const error = await failureOf(family.make(array, ...array.volumes));
    expect(error).toMatchObject({ failure: "unknown", id: "IWNL3505E" });
    expect(family.made(await array.look())).toBe(1);
    expect((await counts())[command]).toBe(before + 1);
  });

  test("gives the array's own words for a refusal, by volume", async () => {
    const array = await openWithVolumes(id);
    const error = await failureOf(family.make(array, array.volumes[0], family.missing));
    expect(error).toMatchObject({ failure: "refused" });
    expect(error.message).toMatch(family.refusal);
    expect(error.refusals.get(family.missing.id)).toMatch(family.refusal);
  });

  test("polls with as many commands for four copies as for none, and not behind a change", async () => {
    const array = await openWithVolumes(id);
    const total = async () => {
      // A DS poll keeps its freeze session ready with lssi, in the background.
      return Object.values({ ...(await counts()), lssi: 0 }).reduce((sum, count) => sum + count);
    };
    async function cost() {
      const before = await total();
      await array.look();
      return (await total()) - before;
    }
    await array.look();
    const idle = await cost();
    for (const at of [0, 1, 2]) await family.make(array, ...array.volumes.slice(at * 2));
    await bench.sim.hang({ system: id, command, after: true });
    const hung = failureOf(family.make(array, ...array.volumes.slice(6)));
    await eventually(async () => family.made(await array.look())).toBe(4);
    expect(await cost()).toBe(idle);
    await bench.sim.heal();
    expect(await hung).toMatchObject({ failure: "unknown" });
  });
});

describe("pairs between LSSs", () => {
  async function linked() {
    const [north, south] = await Promise.all(DS.ids.map(openWithVolumes));
    const [from, to] = [north.volumes.slice(0, 2), south.volumes.slice(0, 2)];
    const lssPair = { source: lssOf(from[0].id), target: lssOf(to[0].id) };
    await north.paths.establish(lssPair, await north.paths.availablePorts(lssPair));
    return { north, south, from, to, lssPair, pairs: from.map((one, at) => pair(one, to[at])) };
  }

  test("are frozen and failed over as a consistent copy, which is then flashed", async () => {
    const { north, south, from, to, lssPair, pairs } = await linked();
    const written = await write(from);
    await north.mirrors.establish(pairs, { synchronous: true });
    await eventually(async () => [...(await north.look()).asSource.values()]).toMatchObject([
      { state: "synced" },
      { state: "synced" },
    ]);
    await north.mirrors.freeze([lssPair], 30_000);
    await north.mirrors.thaw([lssPair], 30_000);
    const reversed = pairs.map(({ source, target }) => ({ source: target, target: source }));
    await south.mirrors.failover(reversed, { synchronous: true });
    const last = await expectCopy(to, written);

    const copies = south.volumes.slice(2, 4);
    await south.flashes.make(
      to.map((one, at) => pair(one, copies[at])),
      { backgroundCopy: true },
    );
    await expectCopy(copies, last);
  });

  test("form Global Mirror groups in their journals", async () => {
    const { north, south, from, to, lssPair, pairs } = await linked();
    const journals = south.volumes.slice(2, 4);
    const group = { master: lssPair.source, number: 1, subordinates: [] };
    await north.mirrors.establish(pairs, { synchronous: false });
    await south.flashes.make(
      to.map((one, at) => pair(one, journals[at])),
      { record: true, inhibitTarget: true, backgroundCopy: false },
    );
    await north.groups.open(group.master, 1);
    await north.groups.change("add", group.master, 1, idsOf(from));
    const written = await write(from);
    await north.groups.start(group, { intervalSeconds: 0, coordinationMs: 0, drainSeconds: 0 });
    await eventually(async () => (await north.groups.metrics(group)).formed).toBeGreaterThan(0);
    await north.groups.pause(group);
    await eventually(async () => (await north.groups.master(group)).state).toBe("paused");
    await expectCopy(journals, written);
  });
});

const PACE = { rpoSeconds: 30, intervalSeconds: 20 };

describe.each([
  { ...SVC, synchronous: true, pace: null },
  { ...SVC, synchronous: false, pace: null },
  { ...XIV, synchronous: true, pace: null },
  { ...XIV, synchronous: false, pace: PACE },
])("a mirrored $family group, synchronous: $synchronous", ({ ids, synchronous, pace }) => {
  const name = "pay roll";
  const groupAt = async (array) => (await array.look()).mirrorGroups.get(name);
  const endsAt = async (array) => [...(await array.look()).mirrorEnds.values()];
  const current = (array) =>
    eventually(async () => (await endsAt(array)).every(({ flow }) => flow === "current")).toBe(
      true,
    );

  async function unitsAt(array) {
    const ends = await endsAt(array);
    const loose = ends.filter(({ group }) => group === null);
    return loose.length < ends.length ? [await groupAt(array), ...loose] : loose;
  }

  /** As the engine's Start does. */
  async function build(source, target, numbers) {
    const plan = { name, peer: target.system.id, synchronous, pace };
    const pairs = numbers.map((at) => ({ source: source.volumes[at], target: target.volumes[at] }));
    await target.mirrorGroups.prepare(
      { ...plan, peer: source.system.id },
      pairs.map((one) => one.target),
    );
    await source.mirrorGroups.prepare(
      plan,
      pairs.map((one) => one.source),
    );
    await source.mirrorGroups.create(plan, pairs);
    await source.mirrorGroups.start(await unitsAt(source));
    await current(source);
    await source.mirrorGroups.join(plan, await endsAt(source));
  }

  async function dismantle(...arrays) {
    for (const array of arrays) await array.mirrorGroups.remove(await endsAt(array));
    for (const array of arrays) {
      const { volumes } = await array.look();
      await array.mirrorGroups.unlock([...volumes.values()].filter(({ locked }) => locked));
      await array.mirrorGroups.dissolve(name);
    }
    for (const array of arrays) {
      const { mirrorEnds, mirrorGroups, volumeGroups } = await array.look();
      expect([mirrorEnds.size, mirrorGroups.size, volumeGroups.size]).toEqual([0, 0, 0]);
    }
  }

  test("is built, opened after a disaster, reversed, removed and built again", async () => {
    const [north, south] = await Promise.all(ids.map(openWithVolumes));
    const [from, to] = [north.volumes.slice(0, 2), south.volumes.slice(0, 2)];
    const written = await write(from);
    // A scheduled group is not consistent until its next replica, unless its pairs joined at rest.
    if (pace) await bench.sim.quiesce();
    await build(north, south, [0, 1]);
    const healthy = {
      scope: "group",
      flow: "current",
      consistent: true,
      synchronous,
      pace,
      fault: null,
    };
    expect(await groupAt(north)).toMatchObject({
      ...healthy,
      role: "source",
      peer: ids[1],
      madeHere: true,
    });
    expect(await groupAt(south)).toMatchObject({
      ...healthy,
      role: "target",
      peer: ids[0],
      madeHere: false,
    });
    expect((await endsAt(south))[0]).toMatchObject({
      volume: to[0].id,
      peerName: "db data",
      group: name,
    });

    await bench.sim.cutLink({ systems: ids });
    await eventually(() => groupAt(south)).toMatchObject({ linked: false });
    const cutOff = await groupAt(south);
    expect(cutOff).toMatchObject({
      flow: "stopped",
      consistent: true,
      canOpen: true,
      fault: expect.stringContaining("link"),
    });
    // The arrays' clocks are hours from UTC.
    if (cutOff.imageAt !== null)
      expect(Math.abs(Date.now() - cutOff.imageAt)).toBeLessThan(600_000);
    for (const repeat of [1, 2]) {
      await north.mirrorGroups.stop([await groupAt(north)]);
      await south.mirrorGroups.open([cutOff]);
      expect([repeat, (await groupAt(south)).role]).toEqual([repeat, "source"]);
    }
    await expectCopy(to, written);

    await bench.sim.quiesce();
    const writtenSouth = await write(to);
    await bench.sim.quiesce();
    await bench.sim.heal();
    await eventually(() => groupAt(north)).toMatchObject({ linked: true, role: "source" });
    await north.mirrorGroups.giveWay([await groupAt(north)]);
    await south.mirrorGroups.start([await groupAt(south)]);
    await current(south);
    await eventually(() => verify(from)).toEqual(await verify(to));
    await expectCopy(from, writtenSouth);

    await dismantle(south, north);
    await build(north, south, [0, 1]);
    await dismantle(north, south);
  });

  test("takes a pair while it runs, and lets pairs go without stopping", async () => {
    const [north, south] = await Promise.all(ids.map(openWithVolumes));
    await build(north, south, [0, 1]);
    if (pace) {
      for (const slower of [
        { rpoSeconds: 60, intervalSeconds: null },
        { rpoSeconds: 600, intervalSeconds: 300 },
      ]) {
        for (const array of [south, north]) {
          await array.mirrorGroups.setPace([await groupAt(array)], slower);
          expect((await groupAt(array)).pace).toEqual(slower);
        }
      }
    }
    await build(north, south, [2]);
    const ends = await endsAt(north);
    expect(ends.map(({ group }) => group)).toEqual([name, name, name]);

    await north.mirrorGroups.leave([ends[0]]);
    await north.mirrorGroups.remove([ends[1]]);
    expect(await endsAt(south)).toMatchObject([
      { peerName: "db data", group: null, flow: "current" },
      { peerName: "v2", group: name, flow: "current" },
    ]);
    expect(await failureOf(north.mirrorGroups.dissolve(name))).toMatchObject({
      failure: "refused",
    });

    await bench.sim.cutLink({ systems: ids });
    await eventually(() => groupAt(north)).toMatchObject({ linked: false });
    await dismantle(north, south);
  });
});

test("a FlashCopy group gives a consistent copy under load, twice running", async () => {
  const { flashGroups, look, volumes } = await openWithVolumes(SVC.ids[0]);
  const [from, to] = [volumes.slice(0, 3), volumes.slice(3, 6)];
  const flashes = async () => [...(await look()).flashes.values()];
  const mappings = async () => (await flashes()).map(({ mapping }) => mapping);
  const reach = (stage) =>
    eventually(async () => [...new Set((await mappings()).map((one) => one.stage))]).toEqual([
      stage,
    ]);

  await flashGroups.create(
    "a b",
    from.map((one, at) => pair(one, to[at])),
    { rate: 0, incremental: true },
  );
  await reach("unused");
  let last = await write(from);
  for (const isLast of [false, true]) {
    await flashGroups.prepare("a b");
    await reach("prepared");
    await flashGroups.start("a b");
    last = (await expectCopy(to, last)) + 1;
    const [flash] = await flashes();
    expect(flash).toMatchObject({
      valid: true,
      recording: true,
      backgroundCopy: false,
      outOfSyncTracks: expect.toSatisfy((tracks) => tracks > 0),
    });
    if (isLast) break;
    await flashGroups.stop("a b");
    await reach("stopped");
    expect((await flashes())[0]).toMatchObject({ valid: false, outOfSyncTracks: 0 });
  }
  await flashGroups.setRate(await mappings(), 100);
  await reach("copied");

  await flashGroups.leave((await mappings()).slice(0, 1));
  await flashGroups.prepare("a b");
  await flashGroups.remove((await mappings()).slice(1, 2));
  await eventually(mappings).toMatchObject([
    { group: null, stage: "copied" },
    { group: "a b", stage: "prepared" },
  ]);
  await flashGroups.remove(await mappings());
  await flashGroups.dissolve("a b");
  expect(await look()).toMatchObject({ flashes: new Map(), flashGroups: new Set() });
});

test("snapshot groups are taken under load, changed and restored", async () => {
  const { snapshots, look, listVolumes, ...array } = await openWithVolumes(XIV.ids[0]);
  const volumes = array.volumes.slice(0, 2);
  const groups = async () => (await look()).snapshotGroups;
  const group = async (name) => (await groups()).find((one) => one.name === name);
  const change = async (name, how) => snapshots.change(await group(name), how);

  await snapshots.gather("mail", volumes);
  const written = await write(volumes);
  await snapshots.take("mail", "first", 2);
  const first = await group("first");
  expect(first).toMatchObject({ volumeGroup: "mail", priority: 2, locked: true, modified: false });
  expect(first.snapshots.map(({ of }) => of)).toEqual(idsOf(volumes));
  expect(Math.abs(Date.now() - first.takenAt)).toBeLessThan(600_000);
  const taken = await expectCopy(first.snapshots, written);
  expect(await listVolumes()).toHaveLength(8);

  await change("first", { action: "duplicate", newName: "second" });
  await change("first", { action: "rename", newName: "old one" });
  await change("second", { action: "unlock" });
  await change("second", { action: "set_priority", priority: 4 });
  expect(await group("second")).toMatchObject({ locked: false, modified: true, priority: 4 });
  expect((await group("old one")).id).toBe(first.id);
  await eventually(async () => (await verify(volumes)).write).toBeGreaterThan(taken);
  await change("second", { action: "overwrite" });
  await expectCopy((await group("second")).snapshots, taken + 1);
  await change("second", { action: "unlock" });
  await change("second", { action: "restore", from: "old one" });
  await change("second", { action: "lock" });
  expect(await verify((await group("second")).snapshots)).toMatchObject({ write: taken });

  await bench.sim.quiesce();
  await snapshots.restoreVolumes(await group("old one"));
  expect(await verify(volumes)).toEqual({ consistent: true, write: taken });
  await change("second", { action: "delete" });
  await change("old one", { action: "disband" });
  await snapshots.release(volumes);
  await snapshots.dissolve("mail");
  expect(await look()).toMatchObject({ snapshotGroups: [], volumeGroups: new Set() });
});
