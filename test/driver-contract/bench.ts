/** Two arrays of each family, and an application that writes to them. */
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { startBench } from "@/test/support/drivers";

export const GIB = 2 ** 30;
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

export const pair = (source, target) => ({ source: source.id, target: target.id });

/** `make` copies one volume with `command`, which `refusal` answers for a volume that is missing. */
export const FAMILIES = [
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
export const [DS, SVC, XIV] = FAMILIES;

export let bench;

/** One simulator serves every part of the contract. */
export function useBench() {
  beforeAll(async () => (bench = await startBench(ESTATE)));
  afterEach(() => bench.reset());
  afterAll(() => bench.stop());
}

export const counts = async () => (await bench.sim.status({ objects: false })).commandCounts;
export const idsOf = (volumes) => volumes.map(({ id }) => id);
export const eventually = (look) => expect.poll(look);
export const verify = (volumes) => bench.sim.verify({ volumes: idsOf(volumes) });

export async function openWithVolumes(id) {
  const array = await bench.open(id);
  return { ...array, volumes: await array.listVolumes() };
}

/** Starts an application, and gives a write that it has made. */
export async function write(volumes) {
  const lastWrite = async () => (await bench.sim.status({ objects: false })).lastWrite;
  const before = await lastWrite();
  await bench.sim.write({ volumes: idsOf(volumes), rate: 100 });
  await eventually(lastWrite).toBeGreaterThan(before + 4);
  return before + 4;
}

export async function expectCopy(volumes, atLeast) {
  const verdict = await verify(volumes);
  expect(verdict).toMatchObject({ consistent: true });
  expect(verdict.write).toBeGreaterThanOrEqual(atLeast);
  return verdict.write;
}
