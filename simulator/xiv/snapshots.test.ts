import { describe, expect, it } from "vitest";
import { xivBench } from "@/test/support/xiv-bench";

const g = { cg: "g" };
const s = { snap_group: "s" };

/** The group g of a and b, under load, with the snapshot group s. */
async function snapped(estate) {
  const bench = xivBench(estate);
  const { run, write } = bench.north;
  await run("cg_create", { ...g, pool: "gold" });
  for (const vol of ["a", "b"]) await run("cg_add_vol", { ...g, vol });
  write("a", "b");
  const taken = { consistent: true, write: bench.sim.status().lastWrite };
  await run("cg_snapshots_create", { ...g, ...s });
  bench.pass(1);
  return { ...bench, ...bench.north, taken };
}

describe("a snapshot group", () => {
  it("is of one instant, which single snapshots are not", async () => {
    const { run, verify, taken } = await snapped();
    expect(verify("s.a", "s.b")).toEqual(taken);
    for (const vol of ["a", "b"]) await run("snapshot_create", { vol });
    expect(verify("a.snapshot_00002", "b.snapshot_00002").consistent).toBe(false);
  });

  it("is overwritten in place, and its duplicate keeps the earlier time and data", async () => {
    const { run, verify, taken } = await snapped({ timeZone: "-05:30" });
    const wwns = async () => (await run("snapshot_list", { vol: "a" })).map(({ wwn }) => wwn);
    await run("snap_group_duplicate", { ...s, new_snap_group: "t" });
    const before = await wwns();
    await run("cg_snapshots_create", { ...g, overwrite: "s" });
    expect(await wwns()).toEqual(before);
    expect(verify("s.a", "s.b").write).toBeGreaterThan(50);
    expect(verify("t.a", "t.b")).toEqual(taken);
    expect(await run("snap_group_list", g)).toMatchObject([
      { name: "s", snapshot_time: "2026-03-01 06:30:01" },
      { name: "t", snapshot_time: "2026-03-01 06:30:00", locked: "yes" },
    ]);
  });

  it("takes writes only while unlocked, and is then modified for good", async () => {
    const { run, write, verify, sim } = await snapped();
    expect(() => write("s.a")).toThrow("locked");
    await run("snap_group_unlock", s);
    write("s.a", "s.b");
    expect(verify("s.a", "s.b")).toEqual({ consistent: true, write: sim.status().lastWrite });
    await run("snap_group_lock", s);
    expect(await run("snap_group_list")).toMatchObject([{ locked: "yes", modified: "yes" }]);
    expect(sim.status().applications[1].stoppedBecause).toContain("locked");
  });

  it("is restored to its volumes, or to another that is unlocked", async () => {
    const { run, code, verify, taken } = await snapped();
    const [{ name }] = await run("cg_snapshots_create", g);
    expect(name).toBe("g.snap_group_00001");
    const onto = { ...s, target_snap_group: name };
    expect(await code("snap_group_restore", onto)).toBe("VOLUME_LOCKED");
    await run("snap_group_unlock", { snap_group: name });
    await run("snap_group_restore", onto);
    expect(verify(`${name}.a`, `${name}.b`)).toEqual(taken);
    await run("snap_group_restore", s);
    expect(verify("a", "b")).toEqual(taken);
    await run("cg_add_vol", { ...g, vol: "c" });
    expect(await code("snap_group_restore", s)).toBe("CONS_GROUP_MISMATCH");
    expect(await code("cg_snapshots_create", { ...g, overwrite: "s" })).toBe("CONS_GROUP_MISMATCH");
  });

  it("leaves its snapshots when disbanded, and takes them along when deleted", async () => {
    const { run, names } = await snapped();
    await run("snap_group_duplicate", { ...s, new_snap_group: "t" });
    await run("snap_group_rename", { snap_group: "t", new_name: "u" });
    await run("snap_group_delete", { snap_group: "u" });
    await run("snap_group_disband", s);
    expect(await names("snap_group_list")).toEqual([]);
    expect(await run("snapshot_list", { vol: "a" })).toMatchObject([{ name: "s.a", sg_name: "" }]);
  });

  it("gives its snapshots different names within the limit", async () => {
    const { run, names } = await snapped();
    await run("cg_snapshots_create", { ...g, snap_group: "x".repeat(63) });
    expect((await names("vol_list", g)).slice(-2).map(({ length }) => length)).toEqual([63, 63]);
  });

  it("is deleted by the array when space runs out, by priority and then by age", async () => {
    const { run, names, pass } = await snapped({ pools: [{ name: "gold", snapshotGib: 0.1 }] });
    for (const [snap_group, delete_priority] of [
      ["newer", 1],
      ["cheap", 1],
    ]) {
      pass(5);
      await run("cg_snapshots_create", { ...g, snap_group, delete_priority });
    }
    await run("snap_group_change_priority", { snap_group: "cheap", delete_priority: 4 });
    pass(15);
    expect(await names("snap_group_list")).toEqual(["s", "newer", "cheap"]);
    expect(Number((await run("pool_list"))[0].used_by_snapshots_MiB)).toBeCloseTo(82, -1);
    pass(8);
    expect(await names("snap_group_list")).toEqual(["newer"]);
    pass(8);
    expect(await names("vol_list", g)).toEqual(["a", "b"]);
  });
});
