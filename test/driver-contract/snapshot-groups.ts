import { expect, test } from "vitest";
import { bench, eventually, expectCopy, idsOf, openWithVolumes, verify, write, XIV } from "./bench";

export function testSnapshotGroups() {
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
    expect(first).toMatchObject({
      volumeGroup: "mail",
      priority: 2,
      locked: true,
      modified: false,
    });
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
}
