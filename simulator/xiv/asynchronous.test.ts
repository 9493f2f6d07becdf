import { describe, expect, it } from "vitest";
import { xivBench } from "@/test/support/xiv-bench";

const ABC = ["a", "b", "c"];
const REPLICAS = ABC.map((name) => `last-replicated-${name}`);
const g = { cg: "g" };
const every = (schedule, rpo = 30) => ({
  type: "async_interval",
  rpo,
  schedule,
  remote_schedule: schedule,
});

/** At 12:00:25, five seconds after the group's first job. */
async function busyGroup() {
  const bench = xivBench();
  await bench.mirrorGroup(ABC, every("min_interval"));
  bench.north.write(...ABC);
  bench.pass(22);
  return bench;
}

describe("an asynchronous mirror", () => {
  it("replicates on its schedule, and shows the time on every row of both sides", async () => {
    const { north, south, pass } = await busyGroup();
    const first = south.verify(...ABC);
    expect(first).toEqual({ consistent: true, write: expect.closeTo(850, -2) });
    for (const { run } of [north, south]) {
      const row = { sync_state: "RPO OK", last_replicated_snapshot_time: "2026-03-01 12:00:20" };
      expect(await run("mirror_list")).toMatchObject([row, row, row, row]);
    }
    pass(14);
    expect(south.verify(...ABC)).toEqual(first);
    pass(2);
    expect(south.verify(...ABC).write).toBe(first.write + 1000);
  });

  it("lags behind a slow link, with a torn slave that promotion takes back to the replica", async () => {
    const { sim, north, south, link, pass } = await busyGroup();
    const replica = south.verify(...ABC);
    sim.bandwidth({ ...link, mibPerSecond: 1 });
    pass(30);
    expect(await north.run("sync_job_list", g)).toHaveLength(1);
    expect(await south.mirror()).toMatchObject({ sync_state: "RPO Lagging" });
    expect(south.verify(...ABC).consistent).toBe(false);
    expect(south.verify(...REPLICAS)).toEqual(replica);
    expect(await north.code("mirror_switch_roles", g)).toBe("MIRROR_HAS_SYNC_JOB");
    await south.run("mirror_change_role", { ...g, new_role: "Master" });
    expect(south.verify(...ABC)).toEqual(replica);
    await north.run("mirror_change_role", { ...g, new_role: "Slave" });
    expect(north.verify(...ABC)).toEqual(replica);

    sim.heal();
    south.write(...ABC);
    const { lastWrite } = sim.status();
    await south.run("mirror_activate", g);
    pass(0.2);
    expect(north.verify(...ABC)).toEqual({ consistent: true, write: lastWrite });
    expect(sim.status().fullCopies).toBe(3);
  });

  it("has only its first replica on the schedule never, until it is activated again", async () => {
    const { north, south, pass, mirrorVolumes } = xivBench();
    const a = { vol: "a" };
    north.write("a");
    await mirrorVolumes(["a"], every("never"));
    expect(await south.mirror(a)).toMatchObject({ sync_state: "RPO OK" });
    const first = south.verify("a");
    pass(60);
    expect(await south.mirror(a)).toMatchObject({ sync_state: "RPO Lagging" });
    expect(south.verify("a")).toEqual(first);
    await north.run("mirror_deactivate", a);
    await north.run("mirror_activate", a);
    pass(0.2);
    expect(south.verify("a").write).toBeGreaterThan(3000);
  });

  it("keeps a newcomer's own replica until the group's next job", async () => {
    const { north, south, pass, mirrorVolumes } = await busyGroup();
    north.write(...ABC, "d");
    pass(20);
    await mirrorVolumes(["d"], every("min_interval"));
    await north.run("cg_add_vol", { ...g, vol: "d" });
    expect(await south.mirror()).toMatchObject({ sync_state: "RPO OK" });
    expect(south.verify(...REPLICAS, "last-replicated-d").consistent).toBe(false);
    expect(await south.mirror({ vol: "d" })).toMatchObject({
      last_replicated_snapshot_time: "2026-03-01 12:00:45",
    });
    pass(13);
    expect(south.verify(...REPLICAS, "last-replicated-d").consistent).toBe(true);
  });

  it("joins a group only with its settings, a first copy and no job", async () => {
    const { sim, north, link, pass } = await busyGroup();
    const d = { vol: "d" };
    const join = () => north.code("cg_add_vol", { ...g, ...d });
    const settings = every("min_interval", 60);
    await north.run("mirror_create", { ...d, target: north.target, slave_vol: "d", ...settings });
    await north.run("mirror_activate", d);
    expect(await join()).toBe("CONS_GROUP_MIRROR_PARAMS_MISMATCH");
    await north.run("mirror_change_rpo", { ...d, rpo: 30, remote_rpo: 30 });
    expect(await join()).toBe("MIRROR_IS_INITIAL");
    pass(3);
    sim.bandwidth({ ...link, mibPerSecond: 0 });
    pass(15);
    expect(await join()).toBe("MIRROR_HAS_SYNC_JOB");
    sim.heal();
    pass(1);
    expect(await join()).toBe("SUCCESS");
  });

  it("switches roles only when nothing has been written since the replica", async () => {
    const { sim, north, south, pass } = await busyGroup();
    sim.quiesce();
    expect(await north.code("mirror_switch_roles", g)).toBe("MIRROR_IS_NOT_SYNCHRONIZED");
    await north.run("mirror_create_snapshot", { ...g, name: "n", slave_name: "s" });
    expect(await south.code("snap_group_list", { snap_group: "s" })).toBe(
      "SNAPSHOT_GROUP_BAD_NAME",
    );
    pass(1);
    expect(south.verify("s.a", "s.b", "s.c")).toEqual(north.verify(...ABC));
    await north.run("mirror_switch_roles", g);
    south.write(...ABC);
  });

  it("is tested through a duplicate of its replica", async () => {
    const { south } = await busyGroup();
    const replica = { snap_group: "last-replicated-g" };
    expect(await south.code("cg_snapshots_create", g)).toBe("CONS_GROUP_IS_SLAVE");
    expect(await south.code("snap_group_unlock", replica)).toBe("SNAPSHOT_GROUP_IS_INTERNAL");
    await south.run("snap_group_duplicate", { ...replica, new_snap_group: "t" });
    expect(south.verify("t.a", "t.b", "t.c")).toEqual(south.verify(...ABC));
  });

  it("follows a manual schedule, which cannot be deleted while in use", async () => {
    const { sim, north, south, pass } = await busyGroup();
    const byHand = { schedule: "by hand" };
    await north.run("schedule_create", { ...byHand, type: "manual" });
    await north.run("mirror_change_schedule", { ...g, ...byHand });
    expect(await south.mirror()).toMatchObject({ schedule_name: "min_interval" });
    expect(await north.code("schedule_delete", byHand)).toBe("SCHEDULE_IS_ATTACHED");
    pass(60);
    const { lastWrite } = sim.status();
    expect(south.verify(...ABC).write).toBeLessThan(1000);
    await north.run("schedule_create_tick", byHand);
    pass(1);
    expect(south.verify(...ABC)).toEqual({ consistent: true, write: lastWrite });
  });
});
