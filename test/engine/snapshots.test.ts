import { describe, expect, test } from "vitest";
import { objectsOn } from "@/test/harness/objects";
import { subjectNamed } from "@/test/harness/subjects";
import { defined, findings, prepared, XIV_NORTH } from "@/test/rig/kept-scenes";
import { withRig } from "@/test/rig/rig";
import { PREPARED } from "@/test/rig/scenes";

const act = (rig, group, action, choices = {}) =>
  rig.finish(
    rig.engine.changeSnapshotGroup(rig.session(), group, action, { user: "tester", choices }),
  );
const snapshotGroups = (rig) => rig.session().survey.snapshots?.groups ?? [];

describe("snapshot groups", () => {
  const verifyGroup = (rig, { snapshots }) =>
    rig.sim.verify({ volumes: snapshots.map(({ id }) => id) });

  test("each is consistent under load, and Restore brings the chosen one back", () =>
    defined("snap", async (rig) => {
      for (const choices of [{}, { newName: "my group", priority: 3 }]) {
        await rig.clock.pass(2);
        await rig.command("create_snapshot", "one", choices);
      }
      const [first, second] = snapshotGroups(rig);
      expect([first.name, second.name, second.priority]).toEqual([
        "one.snap_group_00001",
        "my group",
        3,
      ]);
      const [older, newer] = [verifyGroup(rig, first), verifyGroup(rig, second)];
      expect([older.consistent, newer.consistent, newer.write > older.write]).toEqual([
        true,
        true,
        true,
      ]);
      rig.sim.quiesce();
      await rig.command("restore", "one", { restoreFrom: first.name });
      expect(rig.verify("H1")).toEqual(older);
    }));

  test("one can be named with a lone dash, which only dscli prints for no value", () =>
    defined("snap", async (rig) => {
      await rig.command("create_snapshot", "one", { newName: "-" });
      expect(rig.standing()).toBe("Target Available, Normal, Yes");
      await act(rig, "-", "rename", { newName: "a" });
      expect(snapshotGroups(rig).map(({ name }) => name)).toEqual(["a"]);
    }));

  test("numbering passes over a name that only looks like a number", () =>
    defined("snap", async (rig) => {
      await rig.command("create_snapshot");
      await act(rig, "one.snap_group_00001", "duplicate", { newName: "one.snap_group_00001.1" });
      await rig.command("create_snapshot");
      expect(snapshotGroups(rig).at(-1).name).toBe("one.snap_group_00002");
    }));

  test("a session that is named like a mirror's snapshots gets names that the array takes", () =>
    withRig({ estate: subjectNamed("snap").estate({}) }, async (rig) => {
      const name = "most-recent-db";
      await rig.create("snap", { name, family: "xiv" });
      await rig.command("create_snapshot", name);
      const [group] = rig.session(name).survey.snapshots.groups;
      expect(group.name).toBe("most_recent_db.snap_group_00001");
    }));

  test("an unlocked one is no proof, and without the last the session is Defined", () =>
    defined("snap", async (rig) => {
      await rig.command("create_snapshot", "one", { newName: "a" });
      await act(rig, "a", "unlock");
      expect(rig.standing()).toBe("Target Available, Severe, Unknown");
      await expect(act(rig, "a", "unlock")).rejects.toThrow("It is unlocked already");
      await act(rig, "a", "delete");
      expect([rig.standing(), objectsOn(rig)]).toEqual(["Defined, Inactive, No", []]);
    }));

  test("a duplicate of an unlocked one is no proof either", () =>
    defined("snap", async (rig) => {
      await rig.command("create_snapshot", "one", { newName: "a" });
      await act(rig, "a", "unlock");
      await act(rig, "a", "duplicate");
      expect(rig.view().recoverable.verdict).toBe("Unknown");
    }));

  test("a Restore that a crash cut short is not repeated over later writes", () =>
    defined("snap", async (rig) => {
      await rig.command("create_snapshot");
      rig.tap = (line, send) =>
        send(line).finally(() => line.startsWith("snap_group_restore") && rig.kill());
      await rig.command("restore");
      rig.write("H1");
      await rig.clock.pass(90);
      rig.sim.quiesce();
      const before = rig.verify("H1");
      await rig.boot();
      await rig.reach("Target Available, Severe");
      expect([rig.verify("H1"), rig.view().run.state]).toEqual([before, "failed"]);
    }));

  test("they outlast the mirror whose group they were taken in", () =>
    prepared("mmfofbxiv", async (rig) => {
      await rig.create("snap", { name: "two" });
      await rig.command("create_snapshot", "two");
      await expect(rig.command("restore", "two")).rejects.toThrow("or they are mirrored");
      await rig.command("terminate");
      await rig.command("restore", "two");
      await rig.command("start_h1:h2");
      await rig.reach(PREPARED);
      expect(rig.standing("two")).toMatch(/^Target Available, \w+, Yes/);
    }));

  test("removing a copy set says that they can no longer be restored", () =>
    defined("snap", async (rig) => {
      await rig.command("create_snapshot");
      const [warning] = await rig.remove([rig.volumes("H1")[0]]);
      expect(warning.text).toContain("Restore is not offered");
      expect(rig.standing()).toBe("Target Available, Warning, Yes");
    }));

  test("one that is deleted on the array is missed, and the session can be terminated", () =>
    defined("snap", async (rig) => {
      await rig.command("create_snapshot", "one", { newName: "a" });
      await rig.outsider(XIV_NORTH, "snap_group_delete snap_group=a");
      await rig.reach("Target Available, Severe, No");
      expect(findings(rig)).toContain("runs out of space: a.");
      await rig.command("terminate");
      expect([rig.view().state, objectsOn(rig)]).toEqual(["Defined", []]);
    }));

  test.each([
    ["duplicate", {}, ["a", "b", "one.snap_group_00001"]],
    ["rename", { newName: "c" }, ["b", "c"]],
    ["delete", {}, ["b"]],
    ["disband", {}, ["b"]],
  ])("%s is done once, though its reply is lost", (action, choices, names) =>
    defined("snap", async (rig) => {
      for (const newName of ["a", "b"]) await rig.command("create_snapshot", "one", { newName });
      rig.sim.dropReply({ command: `snap_group_${action}` });
      await act(rig, "a", action, choices);
      expect(
        snapshotGroups(rig)
          .map(({ name }) => name)
          .sort(),
      ).toEqual(names);
    }),
  );
});
