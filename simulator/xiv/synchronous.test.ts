import { describe, expect, it } from "vitest";
import { xivBench } from "@/test/support/xiv-bench";

const ABC = ["a", "b", "c"];
const g = { cg: "g" };

async function busyGroup() {
  const bench = xivBench();
  await bench.mirrorGroup(ABC);
  bench.north.write(...ABC);
  bench.pass(1);
  return bench;
}

describe("a synchronous mirror", () => {
  it("starts inactive, is torn during its first copy, and then carries every write", async () => {
    const { sim, north, south, pass } = xivBench();
    const a = { vol: "a" };
    north.write("a");
    await north.run("mirror_create", { ...a, target: north.target, slave_vol: "b" });
    expect(await north.mirror(a)).toMatchObject({ active: "no", sync_state: "Initializing" });
    expect(() => south.write("b")).toThrow("slave");
    await north.run("mirror_activate", a);
    expect(await north.code("mirror_activate", a)).toBe("SYNC_ALREADY_ACTIVE");
    pass(1);
    expect(await north.mirror(a)).toMatchObject({ sync_progress: "49" });
    expect(south.verify("b").consistent).toBe(false);
    const promotion = { vol: "b", new_role: "Master" };
    expect(await south.code("mirror_change_role", promotion)).toBe("MIRROR_IS_INITIAL");
    pass(2);
    expect(await north.mirror(a)).toMatchObject({ sync_state: "Synchronized" });
    expect(await south.mirror({ vol: "b" })).toMatchObject({ sync_state: "Consistent" });
    expect(south.verify("b")).toEqual({ consistent: true, write: sim.status().lastWrite });
    expect(sim.status().fullCopies).toBe(1);
  });

  it.each([
    ["a cut link", ({ sim, link }) => sim.cutLink(link)],
    ["deactivation", ({ north }) => north.run("mirror_deactivate", g)],
  ])("stops a group at one write on %s", async (_, stop) => {
    const bench = await busyGroup();
    const { lastWrite } = bench.sim.status();
    await stop(bench);
    bench.pass(2);
    expect(bench.south.verify(...ABC)).toEqual({ consistent: true, write: lastWrite });
    expect(bench.sim.status().lastWrite).toBeGreaterThan(lastWrite + 50);
  });

  it.each([
    ["a cut link", false, ({ sim, link }) => sim.cutLink(link)],
    [
      "deactivation one by one",
      false,
      ({ north }) => Promise.all(ABC.map((vol) => north.run("mirror_deactivate", { vol }))),
    ],
    [
      "deactivation as a list",
      true,
      ({ north }) => north.run("mirror_deactivate", { vol: "a,b,c" }),
    ],
  ])("leaves stand-alone slaves, after %s, consistent: %s", async (_, consistent, stop) => {
    const bench = xivBench();
    await bench.mirrorVolumes(ABC);
    bench.north.write(...ABC);
    await stop(bench);
    bench.pass(1);
    expect(bench.south.verify(...ABC)).toMatchObject({ consistent });
  });

  it("resynchronizes by itself, with a last-consistent snapshot while the slave is torn", async () => {
    const { sim, north, south, link, pass } = await busyGroup();
    sim.cutLink(link);
    pass(5);
    const lost = { active: "yes", connected: "no" };
    expect(await north.mirror()).toMatchObject({ ...lost, sync_state: "Unsynchronized" });
    expect(await south.mirror()).toMatchObject({ ...lost, sync_state: "Consistent" });
    const before = south.verify(...ABC);
    sim.heal();
    sim.bandwidth({ ...link, mibPerSecond: 1 });
    pass(2);
    expect(await south.mirror()).toMatchObject({ sync_state: "Inconsistent" });
    expect(south.verify(...ABC).consistent).toBe(false);
    expect(south.verify(...ABC.map((name) => `last-consistent-${name}`))).toEqual(before);
    expect(await south.code("cg_snapshots_create", g)).toBe("VOLUME_IS_NOT_CONSISTENT_SLAVE");
    sim.heal();
    pass(1);
    expect(await north.mirror()).toMatchObject({ sync_state: "Synchronized" });
    expect(await south.names("snap_group_list")).toEqual([]);
    expect(sim.status().fullCopies).toBe(3);
  });

  it("goes back to the last-consistent snapshot once a half-copied mirror is deleted", async () => {
    const { sim, north, south, pass } = await busyGroup();
    await north.run("mirror_deactivate", g);
    pass(1);
    const before = south.verify(...ABC);
    await north.run("mirror_activate", g);
    sim.failSite({ site: "North" });
    await south.run("mirror_change_role", { ...g, new_role: "Master" });
    expect(south.verify(...ABC).consistent).toBe(false);
    const snapGroup = { snap_group: "last-consistent-g" };
    expect(await south.code("snap_group_restore", snapGroup)).toBe("SNAPSHOT_GROUP_IS_INTERNAL");
    await south.run("mirror_delete", g);
    await south.run("snap_group_restore", snapGroup);
    expect(south.verify(...ABC)).toEqual(before);
    sim.heal();
    expect(await north.mirror()).toMatchObject({
      active: "no",
      mirror_error: "Configuration_Error",
    });
    const again = { target: south.target, vol: "a", slave_vol: "d" };
    expect(await south.code("mirror_create", again)).toBe("VOLUME_HAS_MIRRORING_SNAPSHOTS");
  });

  it("fails over under a running master, and comes back with only the changes", async () => {
    const { sim, north, south, pass } = await busyGroup();
    const { lastWrite } = sim.status();
    await south.run("mirror_change_role", { ...g, new_role: "Master" });
    pass(1);
    expect(south.verify(...ABC)).toEqual({ consistent: true, write: lastWrite });
    expect(await north.mirror()).toMatchObject({
      active: "no",
      mirror_error: "Configuration_Error",
    });
    for (const { code } of [north, south]) {
      expect(await code("mirror_activate", g)).toBe("MIRROR_CONFIGURATION_ERROR");
    }
    south.write(...ABC);
    await north.run("mirror_change_role", { ...g, new_role: "Slave" });
    expect(north.verify(...ABC)).toEqual({ consistent: true, write: lastWrite });
    await south.run("mirror_activate", g);
    pass(0.4);
    expect(north.verify(...ABC)).toEqual({ consistent: true, write: sim.status().lastWrite });
    await south.run("mirror_switch_roles", g);
    expect(await north.mirror()).toMatchObject({ current_role: "Master", active: "no" });
    await north.run("mirror_activate", g);
    expect(await north.mirror()).toMatchObject({ sync_state: "Synchronized" });
    expect(sim.status().fullCopies).toBe(3);
  });

  it("leaves its slaves locked and holding data when it is deleted", async () => {
    const { sim, north, south } = await busyGroup();
    expect(await north.code("mirror_delete", g)).toBe("MIRROR_IS_ACTIVE");
    expect(await north.code("vol_delete", { vol: "a" })).toBe("VOLUME_HAS_MIRROR");
    await north.run("mirror_deactivate", g);
    const forced = { ...g, force_on_slave: "yes" };
    expect(await south.code("mirror_delete", forced)).toBe("LOCAL_PEER_IS_NOT_MASTER");
    await north.run("mirror_delete", g);
    expect(sim.status().xiv.mirrors).toEqual([]);
    expect(() => south.write("a")).toThrow("locked");
    const again = { target: north.target, vol: "a", slave_vol: "a" };
    expect(await north.code("mirror_create", again)).toBe("SLAVE_VOLUME_NOT_FORMATTED");
    await north.run("mirror_create", { ...again, init_type: "offline" });
    await south.run("vol_unlock", { vol: "b" });
    south.write("b");
    await north.run("vol_delete", { vol: "c" });
  });

  it("can be cleared from a slave that is cut off", async () => {
    const { sim, south } = await busyGroup();
    sim.failSite({ site: "North" });
    await south.run("mirror_delete", { ...g, force_on_slave: "yes" });
    expect(await south.run("mirror_list")).toEqual([]);
  });

  it("takes matching snapshots on both sides", async () => {
    const { north, south, pass } = await busyGroup();
    await north.run("mirror_create_snapshot", { ...g, name: "n", slave_name: "s" });
    pass(1);
    expect(south.verify("s.a", "s.b", "s.c")).toEqual(north.verify("n.a", "n.b", "n.c"));
  });

  it("is in the status once for each side", async () => {
    const { sim, north, south } = await busyGroup();
    const { mirrors, groups } = sim.status().xiv;
    expect(mirrors).toHaveLength(6);
    expect(mirrors[0]).toMatchObject({ volume: "XIV:VOL:7800001:100001", group: "g" });
    expect(groups).toMatchObject([
      { system: north.id, name: "g", role: "Master", state: "Synchronized" },
      { system: south.id, volumes: south.volumes(100001, 100002, 100003), role: "Slave" },
    ]);
    sim.clear();
    expect(Object.values(sim.status().xiv).flat()).toEqual([]);
  });
});
