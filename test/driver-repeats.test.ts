/** Calls that take several commands or a long time: in process, on the fake clock. */
import { expect, onTestFinished, test } from "vitest";
import { createWorld } from "@/simulator/world";
import { fakeClock } from "./rig/clock";
import { sendAsOutsider } from "./rig/transports";
import { connectionsOf, isChange, wire } from "./rig/wire";

const volumes = [{ names: ["a", "b b"], gib: 1 }];
const SYSTEMS = {
  svc: ["N", "S"].map((name) => ({ type: "svc", name, site: name, volumes })),
  xiv: ["7800001", "7800002"].map((serial) => ({ type: "xiv", serial, site: serial, volumes })),
};
const PACE = { rpoSeconds: 30, intervalSeconds: 20 };

async function scene(family, pace = null) {
  const clock = fakeClock();
  const world = createWorld({ copySeconds: 2, systems: SYSTEMS[family] });
  onTestFinished(() => {
    world.stop();
    clock.uninstall();
  });
  const hooks = { tap: (line, send) => send(line) };
  const { drivers } = wire(world, (line, send) => hooks.tap(line, send));
  const directory = new Map();
  async function open(settings) {
    const identity = await drivers.identify(family, settings.endpoints[0]);
    const connection = drivers.connect(
      { ...settings, fingerprint: identity.fingerprint },
      directory,
    );
    const [system] = await connection.discover();
    directory.set(system.id, system);
    const { read, mirrorGroups } = connection.array(system);
    const look = () => read([], 5000);
    return {
      ...{ id: system.id, look, ...mirrorGroups },
      volumes: [...(await look()).volumes.values()],
      ends: async () => [...(await look()).mirrorEnds.values()],
      group: async () => [...(await look()).mirrorGroups.values()],
    };
  }
  const [north, south] = await clock.finish(Promise.all(connectionsOf(world).map(open)));
  const planFor = ({ id }) => ({ name: "g", peer: id, synchronous: !pace, pace });
  const sleep = (seconds) => new Promise((resolve) => setTimeout(resolve, seconds * 1000));

  /** Each of these sends only what is still missing, as the engine does. */
  async function build() {
    await south.prepare(planFor(north), south.volumes);
    await north.prepare(planFor(south), north.volumes);
    const { mirrorEnds } = await north.look();
    const pairs = north.volumes.map((source, at) => ({ source, target: south.volumes[at] }));
    await north.create(
      planFor(south),
      pairs.filter(({ source }) => !mirrorEnds.has(source.id)),
    );
    const loose = (await north.ends()).filter(({ group }) => !group);
    await north.start(loose.length > 0 ? loose : await north.group());
    while ((await north.ends()).some(({ flow }) => flow !== "current")) await sleep(0.2);
    await north.join(planFor(south), await north.ends());
  }
  async function dismantle() {
    for (const array of [north, south]) await array.remove(await array.ends());
    for (const array of [north, south]) {
      await array.unlock([...(await array.look()).volumes.values()].filter(({ locked }) => locked));
      await array.dissolve("g");
    }
  }
  const write = () => world.verbs.write({ volumes: north.volumes.map(({ id }) => id) });
  return { clock, world, hooks, north, south, planFor, sleep, build, dismantle, write };
}

const JOINED = [1, 2].map(() => ({ group: "g", flow: "current" }));

test.each([
  ["svc", null],
  ["xiv", null],
  ["xiv", PACE],
])("a %s group with pace %j is built and removed whichever reply is lost", async (family, pace) => {
  const { clock, hooks, north, south, build, dismantle } = await scene(family, pace);
  async function losing(work, nth) {
    let changes = 0;
    hooks.tap = async (line, send) => {
      const answer = await send(line);
      return isChange(line) && ++changes === nth ? null : answer;
    };
    await work().catch((error) => (error.failure === "unknown" ? work() : Promise.reject(error)));
    return changes >= nth;
  }
  let nth = 0;
  for (let wasLost = true; wasLost;) {
    wasLost = await clock.finish(losing(build, ++nth));
    expect(await clock.finish(south.ends())).toMatchObject(JOINED);
    wasLost = (await clock.finish(losing(dismantle, nth))) || wasLost;
    for (const array of [north, south]) {
      const { mirrorEnds, mirrorGroups, volumeGroups } = await clock.finish(array.look());
      expect([mirrorEnds.size, mirrorGroups.size, volumeGroups.size]).toEqual([0, 0, 0]);
    }
  }
  expect(nth).toBeGreaterThan(4);
});

test("an XIV join waits for a sync job, but not for ever", async () => {
  const { clock, world, hooks, north, south, planFor, sleep, build, write } = await scene(
    "xiv",
    PACE,
  );
  await clock.finish(build());
  await clock.finish(north.ends().then(north.leave));
  write();
  const link = (mibPerSecond) =>
    world.verbs.bandwidth({ systems: [north.id, south.id], mibPerSecond });
  link(0);
  await clock.pass(30);
  const join = async () => north.join(planFor(south), await north.ends());
  await expect(clock.finish(join())).rejects.toMatchObject({
    failure: "refused",
    message: expect.stringContaining("SYNC_JOB"),
  });

  let tries = 0;
  hooks.tap = (line, send) => ((tries += Number(line.startsWith("cg_add_vol"))), send(line));
  await clock.finish(Promise.all([join(), sleep(10).then(() => link(1000))]));
  expect(tries).toBeGreaterThan(5);
  expect(await clock.finish(south.ends())).toMatchObject(JOINED);
});

test("an XIV pair is made again after a mirror that was removed in mid-resync", async () => {
  const { clock, world, north, south, build, dismantle, write } = await scene("xiv");
  const outsider = (line) => clock.finish(sendAsOutsider(world, south.id, line));
  await clock.finish(build());
  write();
  await clock.finish(north.group().then(north.stop));
  await clock.pass(5);
  world.verbs.bandwidth({ systems: [north.id, south.id], mibPerSecond: 0.001 });
  await clock.finish(north.group().then(north.start));
  await clock.pass(2);
  expect(await clock.finish(south.group())).toMatchObject([{ consistent: false, canOpen: true }]);
  await clock.finish(north.group().then(north.stop));
  expect(await clock.finish(north.group())).toMatchObject([{ consistent: null, fault: null }]);
  await clock.finish(dismantle());
  expect(await outsider("vol_list")).toContain("last-consistent-");

  world.verbs.heal();
  await clock.finish(build());
  expect(await clock.finish(south.ends())).toMatchObject(JOINED);
});

test("an XIV volume that is renamed in the middle of a poll keeps its mirror", async () => {
  const { clock, hooks, north, build } = await scene("xiv");
  await clock.finish(build());
  hooks.tap = async (line, send) => {
    if (line === "mirror_list") await send('vol_rename vol="b b" new_name=c');
    return send(line);
  };
  expect(await clock.finish(north.ends())).toMatchObject([{ name: "a" }, { name: "c" }]);
});

test("an SVC group refuses a new pair at its far end, before anything is made", async () => {
  const { clock, world, north, south, planFor, build } = await scene("svc");
  await clock.finish(build());
  await clock.finish(north.ends().then((ends) => north.remove(ends.slice(1))));
  await clock.finish(sendAsOutsider(world, north.id, "switchrcconsistgrp -primary aux g"));
  expect(await clock.finish(south.group())).toMatchObject([{ role: "source", madeHere: false }]);
  const pair = { source: south.volumes[1], target: north.volumes[1] };
  await expect(clock.finish(south.create(planFor(north), [pair]))).rejects.toMatchObject({
    id: "IWNL3524E",
  });
  expect(await clock.finish(south.ends())).toHaveLength(1);
});
