/** What is particular to arrays that keep their own groups. The harnesses cover the rest. */
import { describe, expect, test } from "vitest";
import { objectsOn } from "@/test/harness/objects";
import { subjectNamed } from "@/test/harness/subjects";
import {
  AVAILABLE,
  defined,
  findings,
  lastWrite,
  prepared,
  setOptions,
  SVC_NORTH,
  SVC_SOUTH,
  XIV_NORTH,
  XIV_SOUTH,
} from "@/test/rig/kept-scenes";
import { PREPARED } from "@/test/rig/scenes";
import { copySetsFor, KEPT_SYSTEMS } from "@/test/support/estate";

describe.each(["mmfofb-svc", "gmfofbsvc", "mmfofbxiv", "gmfofbxiv"])("%s", (name) => {
  const [north, south] = KEPT_SYSTEMS[subjectNamed(name).family].map(({ id }) => id);

  test("a cut link leaves a consistent copy, and Stop keeps it when the link returns", () =>
    prepared(name, async (rig) => {
      rig.sim.cutLink({ systems: [north, south] });
      const cutAt = lastWrite(rig);
      await rig.reach("Suspended, Severe, Yes");
      await rig.command("stop");
      rig.sim.heal();
      await rig.clock.pass(30);
      expect(rig.standing()).toBe("Suspended, Severe, Yes");
      await rig.command("recover");
      expect(rig.verify("H2")).toMatchObject({ consistent: true });
      expect(rig.verify("H2").write).toBeLessThanOrEqual(cutAt);
      expect(lastWrite(rig)).toBeGreaterThan(cutAt + 100);
    }));

  test("Recover needs no word from a source that is only silent", () =>
    prepared(name, async (rig) => {
      rig.sim.mute({ system: north });
      await rig.reach("Prepared, Unknown, Yes");
      await rig.command("recover");
      expect(rig.standing()).toBe(AVAILABLE);
      expect(rig.verify("H2")).toMatchObject({ consistent: true });
    }));

  test("with both arrays silent, Recoverable is Unknown", () =>
    prepared(name, async (rig) => {
      for (const system of [north, south]) rig.sim.mute({ system });
      await rig.reach("Prepared, Unknown, Unknown");
    }));

  test("a copy set that is added is not counted on until it is in the group", () =>
    prepared(name, async (rig) => {
      const { type, family } = subjectNamed(name);
      await rig.add(copySetsFor(type.code, { family, numbers: [2] }));
      expect(rig.standing()).toBe("Preparing, Warning, No");
      rig.write("H1");
      await rig.reach(PREPARED);
      await rig.command("suspend");
      await rig.command("recover");
      expect(rig.verify("H2")).toMatchObject({ consistent: true });
    }));

  test("pairs that are kept on the hardware are taken over with no new copy", () =>
    prepared(name, async (rig) => {
      const { type, family } = subjectNamed(name);
      const { fullCopies } = rig.sim.status();
      await rig.remove(rig.volumes("H1"), { keepOnHardware: true });
      await rig.create(type.code, { name: "two", family });
      await rig.command("start_h1:h2", "two");
      await rig.reach(PREPARED, "two");
      expect(rig.sim.status().fullCopies).toBe(fullCopies);
    }));

  test("a pair that leaves and is kept runs on outside the group", () =>
    prepared(name, async (rig) => {
      const [leaving] = rig.volumes("H1");
      await rig.remove([leaving], { keepOnHardware: true });
      await rig.command("suspend");
      expect(rig.engine.arrays.reading(north).mirrorEnds.get(leaving)).toMatchObject({
        group: null,
        flow: "current",
      });
    }));
});

describe("what somebody else does", () => {
  test("deleted pairs are shown as lost, and the session can be terminated", () =>
    prepared("mmfofb-svc", async (rig) => {
      const [{ name }] = rig.sim.status().svc.relationships;
      await rig.outsider(SVC_NORTH, `rmrcrelationship -force ${name}`);
      await rig.reach("Preparing, Severe, No");
      expect(findings(rig)).toContain("1 pair from H1 to H2 not established");
      await rig.command("terminate");
      expect(objectsOn(rig)).toEqual([]);
    }));

  test("a volume that takes a deleted one's ID is never copied to", () =>
    defined("mmfofb-svc", async (rig) => {
      await rig.outsider(SVC_SOUTH, "rmvdisk -force 0");
      await rig.outsider(SVC_SOUTH, "mkvdisk -mdiskgrp 0 -iogrp 0 -size 1 -unit gb -name other");
      await expect(rig.command("start_h1:h2")).rejects.toThrow(
        "Lost from the arrays: STORWIZE-V7000:VOL:SOUTH:0",
      );
      expect(
        rig.engine.arrays.reading(SVC_SOUTH).volumes.get("STORWIZE-V7000:VOL:SOUTH:0").name,
      ).toBe("other");
      expect([rig.standing(), objectsOn(rig)]).toEqual(["Defined, Warning, No", []]);
      await rig.remove([rig.volumes("H1")[0]]);
      await rig.command("start_h1:h2");
      await rig.reach(PREPARED);
    }));

  test.each([
    ["mmfofb-svc", SVC_SOUTH, "chvdisk -name 'new name' 0"],
    ["mmfofbxiv", XIV_SOUTH, 'vol_rename vol=v0 new_name="new name"'],
  ])("%s: a renamed volume stays the same volume", (name, system, rename) =>
    prepared(name, async (rig) => {
      await rig.outsider(system, rename);
      await rig.clock.pass(5);
      expect(rig.engine.arrays.reading(system).volumes.get(rig.volumes("H2")[0]).name).toBe(
        "new name",
      );
      expect(rig.standing()).toBe(PREPARED);
      await rig.command("terminate");
      expect(objectsOn(rig)).toEqual([]);
    }),
  );

  test("a volume that is mirrored elsewhere is refused before anything is made", () =>
    defined("mmfofbxiv", async (rig) => {
      const [target] = (await rig.outsider(XIV_NORTH, "target_list")).split("\n").slice(1);
      await rig.outsider(XIV_NORTH, `mirror_create target=${target} vol=v4 slave_vol=v9`);
      const before = objectsOn(rig);
      await expect(rig.command("start_h1:h2")).rejects.toThrow("is already mirrored with v9");
      expect([rig.view().state, objectsOn(rig)]).toEqual(["Defined", before]);
    }));
});

test("a reversed SVC group refuses new copy sets, and stays protected", () =>
  prepared("mmfofb-svc", async (rig) => {
    for (const action of ["suspend", "recover", "enable_copy_to_site_1", "start_h2:h1"])
      await rig.command(action);
    await rig.reach(PREPARED);
    await expect(rig.add(copySetsFor("mmfofb", { family: "svc", numbers: [2] }))).rejects.toThrow(
      "after the way back",
    );
    expect(rig.standing()).toBe(PREPARED);
  }));

describe("with the target silent", () => {
  test("a mirror that could have resumed unseen is Unknown", () =>
    prepared("mmfofbxiv", async (rig) => {
      rig.sim.cutLink({ systems: [XIV_NORTH, XIV_SOUTH] });
      await rig.reach("Suspended, Severe, Yes");
      await rig.clock.pass(4);
      rig.sim.mute({ system: XIV_SOUTH });
      await rig.reach("Suspended, Severe, Unknown");
    }));

  test("one that somebody failed over does not turn Yes", () =>
    prepared("gmfofbxiv", async (rig) => {
      const [{ name }] = rig.sim.status().xiv.groups;
      await rig.outsider(XIV_SOUTH, `mirror_change_role cg=${name} new_role=Master`);
      await rig.reach("Suspended, Severe, Unknown");
      rig.sim.mute({ system: XIV_SOUTH });
      await rig.clock.pass(30);
      expect(rig.view().recoverable.verdict).toBe("Unknown");
    }));
});

test("code without mirroring is refused before anything is made", () =>
  defined(
    "gmsdsvc",
    (rig) =>
      expect(rig.command("start_h1:h2")).rejects.toThrow("which has no Metro or Global Mirror"),
    {
      change: (estate) => ({
        ...estate,
        systems: estate.systems.map((one) => ({ ...one, codeLevel: "8.7.1.0" })),
      }),
    },
  ));

describe("FlashCopy groups", () => {
  test("Start prepares, and each Flash is consistent under load", () =>
    defined("fc-svc", async (rig) => {
      await rig.command("start");
      expect(rig.standing()).toBe("Prepared, Warning, No");
      for (let round = 0; round < 2; round++) {
        const before = lastWrite(rig);
        await rig.command("flash");
        await rig.clock.pass(1);
        expect(rig.standing()).toBe(AVAILABLE);
        expect(rig.verify("T1")).toMatchObject({ consistent: true });
        expect(rig.verify("T1").write).toBeGreaterThanOrEqual(before);
      }
    }));

  test("the copy rate changes in mid-copy", () =>
    defined(
      "fc-svc",
      async (rig) => {
        const mappings = () => rig.sim.status().svc.mappings;
        await rig.command("flash");
        await rig.clock.pass(20);
        expect(mappings()[0]).toMatchObject({ state: "copying", copyRate: 0, incremental: true });
        expect(await setOptions(rig, { svccopyrate: 80 })).toEqual([]);
        await rig.clock.pass(5);
        for (const one of mappings())
          expect(one).toMatchObject({ state: "idle_or_copied", copyRate: 80 });
      },
      { options: { svccopyrate: 0, svcinc: "yes" } },
    ));

  test("somebody else's group is left alone", () =>
    defined("fc-svc", async (rig) => {
      const target = rig.volumes("T1")[0].split(":").at(-1);
      const lines = [
        "mkfcconsistgrp -name theirs",
        `mkfcmap -source 0 -target ${target} -consistgrp theirs`,
        "mkfcmap -source 8 -target 9 -consistgrp theirs",
      ];
      for (const line of lines) await rig.outsider(SVC_NORTH, line);
      const before = objectsOn(rig);
      await expect(rig.command("flash")).rejects.toThrow("theirs also holds SVC:VOL:NORTH:9");
      expect(objectsOn(rig)).toEqual(before);
    }));

  test("a copy that somebody stops is not recoverable", () =>
    defined(
      "fc-svc",
      async (rig) => {
        await rig.command("flash");
        await rig.outsider(
          SVC_NORTH,
          `stopfcconsistgrp ${rig.sim.status().svc.flashGroups[0].name}`,
        );
        await rig.reach("Target Available, Severe, No");
      },
      { options: { svccopyrate: 0 } },
    ));

  test.each(["pmmsvc", "pgmsvc"])("%s: a practice Flash does not stop the mirror", (name) =>
    prepared(name, async (rig) => {
      await rig.command("flash");
      expect(rig.standing()).toBe(PREPARED);
      expect(rig.sim.status().commandCounts.stoprcconsistgrp).toBeUndefined();
      expect(rig.verify("H2")).toMatchObject({ consistent: true });
    }),
  );
});

describe("a schedule", () => {
  const schedules = (rig) =>
    new Set(
      rig.sim.status().xiv.groups.map(({ schedule, rpoSeconds }) => `${schedule} ${rpoSeconds}`),
    );

  test("is set on both arrays, and changes while copying", () =>
    prepared(
      "gmfofbxiv",
      async (rig) => {
        await rig.clock.pass(3);
        expect([...schedules(rig)]).toEqual(["lockstep_300s 600"]);
        await setOptions(rig, { rpo: 45, schedule: "min_interval" });
        expect([...schedules(rig)]).toEqual(["min_interval 45"]);
      },
      { options: { rpo: 600, schedule: "00:05:00" } },
    ));

  test("of never ends up Severe", () =>
    prepared("gmfofbxiv", async (rig) => {
      await setOptions(rig, { schedule: "never" });
      await rig.reach("Prepared, Severe, Yes");
      expect(rig.view().exposureSeconds).toBeGreaterThan(30);
    }));

  test("that the array refuses is reported, and shown as not in effect", () =>
    prepared("gmfofbxiv", async (rig) => {
      const [warning] = await setOptions(rig, { rpo: 90, schedule: "00:00:40" });
      expect(warning.text).toContain("ILLEGAL_INTERVAL");
      expect(findings(rig)).toContain("which is not what the session asks");
    }));

  test("must be shorter than the RPO", () =>
    defined("gmfofbxiv", (rig) =>
      expect(setOptions(rig, { schedule: "00:01:00" })).rejects.toThrow(
        "shorter than the rpo of 30 s",
      ),
    ));
});
