import { describe, expect, it, vi } from "vitest";
import { parseEstate } from "@/simulator/estate";
import { xcliRequest, xivBench, xivEntry } from "@/test/support/xiv-bench";

const target = "target_40002";
const pair = { target, vol: "c", slave_vol: "c" };
const never = { type: "async_interval", rpo: 30, schedule: "never", remote_schedule: "never" };

describe("an XIV", () => {
  it.each([
    ["vol_lst", {}, "UNRECOGNIZED_COMMAND"],
    ["vol_list", { name: "a" }, "BAD_PARAMS"],
    ["vol_list", { vol: "A" }, "VOLUME_BAD_NAME"],
    ["vol_list", { vol: "a<" }, "BAD_PARAMS"],
    ["cg_create", { cg: "h" }, "BAD_PARAMS"],
    ["cg_create", { cg: "h;", pool: "gold" }, "ILLEGAL_NAME"],
    ["cg_create", { cg: "h ", pool: "gold" }, "ILLEGAL_NAME"],
    ["cg_create", { cg: "h".repeat(64), pool: "gold" }, "ILLEGAL_NAME"],
    ["cg_create", { cg: "g", pool: "gold" }, "CONS_GROUP_NAME_EXISTS"],
    ["cg_create", { cg: "h", pool: "tin" }, "POOL_DOES_NOT_EXIST"],
    ["cg_add_vol", { cg: "g", vol: "a" }, "VOLUME_BELONGS_TO_CG"],
    ["cg_add_vol", { cg: "g", vol: "Big one" }, "VOLUME_BAD_POOL"],
    ["cg_add_vol", { cg: "g", vol: "c" }, "CONS_GROUP_MIRROR_PARAMS_MISMATCH"],
    ["cg_remove_vol", { vol: "c" }, "VOLUME_NOT_IN_CONS_GROUP"],
    ["cg_delete", { cg: "g" }, "CONS_GROUP_HAS_MIRROR"],
    ["cg_snapshots_create", { cg: "g", delete_priority: 5 }, "ILLEGAL_VALUE"],
    ["cg_snapshots_create", { cg: "g", snap_group: "most-recent-x" }, "SNAPSHOT_GROUP_BAD_PREFIX"],
    ["snap_group_delete", { snap_group: "s" }, "SNAPSHOT_GROUP_BAD_NAME"],
    ["mirror_create", { ...pair, target: "7800002" }, "TARGET_BAD_NAME"],
    ["mirror_create", { ...pair, vol: "a" }, "VOLUME_IS_MASTER"],
    ["mirror_create", { ...pair, slave_vol: "Big one" }, "VOLUME_SIZE_MISMATCH"],
    ["mirror_create", { ...pair, slave_vol: "z" }, "REMOTE_VOLUME_BAD_NAME"],
    [
      "mirror_create",
      { ...pair, create_slave: "yes", remote_pool: "gold" },
      "REMOTE_VOLUME_EXISTS",
    ],
    ["mirror_create", { ...pair, rpo: 30 }, "BAD_PARAMS"],
    ["mirror_create", { ...pair, ...never, rpo: 29 }, "ILLEGAL_VALUE"],
    [
      "mirror_create",
      { ...pair, ...never, remote_schedule: "z" },
      "REMOTE_SCHEDULE_DOES_NOT_EXIST",
    ],
    ["mirror_deactivate", { vol: "a" }, "VOLUME_BELONGS_TO_MIRRORED_CONS_GROUP"],
    ["mirror_activate", { vol: "c" }, "VOLUME_NO_MIRROR"],
    ["mirror_change_role", { cg: "g", new_role: "Slave" }, "MIRROR_IS_ACTIVE"],
    ["mirror_change_rpo", { cg: "g", rpo: 60 }, "MIRROR_IS_SYNC"],
    ["schedule_create", { schedule: "x", interval: "30" }, "BAD_SCHEDULE_TIME_FORMAT"],
    ["schedule_create", { schedule: "x", interval: "00:00:40" }, "ILLEGAL_INTERVAL"],
    ["schedule_change", { schedule: "never", interval: "00:01" }, "SCHEDULE_CAN_NOT_BE_UPDATED"],
  ])("refuses %s %j with %s, and changes nothing", async (command, args, code) => {
    const { sim, north, mirrorGroup } = xivBench();
    await mirrorGroup(["a"]);
    const before = sim.status().xiv;
    expect(await north.code(command, args)).toBe(code);
    expect(sim.status().xiv).toEqual(before);
  });

  it("wants credentials, known options and i-am-sure", async () => {
    const { code } = xivBench().north;
    expect(await code("help", {}, { user: undefined })).toBe("USER_OR_PASSWORD_WRONG_OR_MISSING");
    expect(await code("help", {}, { colour: "yes" })).toBe("BAD_PARAMS");
    expect(await code("vol_delete", { vol: "a" }, { "i-am-sure": "no" })).toMatch(/^ARE_YOU_SURE/);
  });

  it("keeps to its limits", async () => {
    const limits = { groups: 1, volumesPerGroup: 1, volumes: 5, mirrors: 1, schedules: 0 };
    const { north, mirrorGroup } = xivBench({ limits });
    await mirrorGroup(["a"]);
    expect([
      await north.code("cg_create", { cg: "h", pool: "gold" }),
      await north.code("cg_add_vol", { cg: "g", vol: "b" }),
      await north.code("cg_snapshots_create", { cg: "g" }),
      await north.code("mirror_create", pair),
      await north.code("schedule_create", { schedule: "x" }),
    ]).toEqual([
      "MAX_CONS_GROUPS_REACHED",
      "MAX_VOLUMES_IN_CONS_GROUP_REACHED",
      "MAX_VOLUMES_REACHED",
      "MAX_MIRRORS_REACHED",
      "MAX_SYNC_SCHEDULES_REACHED",
    ]);
  });

  it("wants an interval that is shorter than the RPO", async () => {
    const { north } = xivBench();
    await north.run("schedule_create", { schedule: "x", interval: "00:00:30" });
    const create = (rpo) => north.code("mirror_create", { ...pair, ...never, schedule: "x", rpo });
    expect(await create(30)).toBe("INTERVAL_SHOULD_BE_SHORTER_THAN_RPO");
    expect(await create(31)).toBe("SUCCESS");
    const longer = { schedule: "x", interval: "00:01" };
    expect(await north.code("schedule_change", longer)).toBe("INTERVAL_SHOULD_BE_SHORTER_THAN_RPO");
  });

  it("follows a renamed volume, and gives a deleted one's ID, but not its WWN, to the next", async () => {
    const { sim, north, pass } = xivBench();
    const [before] = await north.run("vol_list", { vol: "b" });
    north.write("b");
    await north.run("vol_rename", { vol: "b", new_name: "B 2" });
    pass(1);
    expect(north.verify("B 2")).toEqual({ consistent: true, write: sim.status().lastWrite });
    expect(north.verify(100002)).toEqual(north.verify("B 2"));
    await north.run("vol_delete", { vol: "B 2" });
    expect(sim.status().applications[0].stoppedBecause).toContain("deleted");
    await north.run("vol_create", { vol: "b", pool: "gold", size: 17 });
    const [after] = await north.run("vol_list", { vol: "b" });
    expect(after).toMatchObject({ id: "100002", capacity: before.capacity });
    expect(after.wwn).not.toBe(before.wwn);
  });

  it("knows its targets by their system IDs, and relays to one that is connected", async () => {
    const { world, sim, north, south, link } = xivBench();
    const [{ value }] = await south.run("config_get", { name: "system_id" });
    expect(await north.run("target_list")).toMatchObject([{ system_id: value, connected: "yes" }]);
    const session = world.openSession(north.id, 1, "", "");
    const relayed = xcliRequest("config_get").replace(">", ` remote_target="${target}">`);
    expect(await session.execute(relayed)).toContain("7800002");
    sim.cutLink(link);
    expect(await session.execute(relayed)).toContain('<aserver status="TARGET_IS_NOT_CONNECTED"/>');
    expect(await north.code("mirror_create", pair)).toBe("REMOTE_TARGET_NOT_CONNECTED");
  });

  it("hangs and delays on demand", async () => {
    const { sim, north } = xivBench();
    sim.hang({ command: "cg_create" });
    const hung = north.run("cg_create", { cg: "g", pool: "gold" });
    sim.delay({ ms: 5000, command: "cg_list" });
    const answered = vi.fn();
    void north.run("cg_list").then(answered);
    await vi.advanceTimersByTimeAsync(4999);
    expect(answered).not.toHaveBeenCalled();
    await vi.advanceTimersByTimeAsync(1);
    expect(answered).toHaveBeenCalledWith([]);
    sim.heal();
    await expect(hung).rejects.toThrow("lost");
  });

  it.each([
    [{ serial: "78" }, "seven digits"],
    [{ volumes: [{ names: ["a", "a"], gib: 1 }] }, "lists a twice"],
    [{ volumes: [{ names: ["a/b"], gib: 1 }] }, "up to 63 letters"],
    [{ volumes: [{ prefix: "v", gib: 1 }] }, "a prefix and a count"],
    [{ volumes: [{ prefix: "v", count: 12_001, gib: 1 }] }, "over 12000 volumes"],
    [{ pools: [{ name: "gold", gib: 64 }] }, "gold is too small"],
    [{ timeZone: "CET" }, "offset from UTC"],
  ])("is refused in an estate with %j", (rest, cause) => {
    expect(() => parseEstate({ systems: [xivEntry("7800001", "North", rest)] })).toThrow(cause);
  });
});
