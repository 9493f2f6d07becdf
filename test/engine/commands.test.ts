import { describe, expect, test } from "vitest";
import { chooseTransition } from "@/server/domain/planning/plan";
import { previewOf } from "@/server/domain/planning/preview";
import { refusalFor } from "@/server/services/operations/faults";
import { objectsOn } from "@/test/harness/objects";
import { withRig } from "@/test/rig/rig";
import { defined, HOLD, NORTH, NORTH_TO_SOUTH, PREPARED, prepared, SOUTH } from "@/test/rig/scenes";
import { copySetsFor, estateFor } from "@/test/support/estate";

function preview(rig, action) {
  const position = rig.session().position();
  return previewOf(
    position,
    chooseTransition(position, action),
    (site) => ["", "North", "South"][site],
  );
}

test.each(["mmfofb", "gmfofb"])("%s: Prepared is announced once, when the Start is over", (type) =>
  prepared(type, async (rig) => {
    expect(rig.events.filter((text) => text.endsWith("to Prepared."))).toHaveLength(1);
  }),
);

test("an array whose polls turn slow is given time, and does not fall silent again and again", () =>
  prepared("gmsd", async (rig) => {
    rig.sim.delay({ ms: 1500, system: SOUTH });
    await rig.clock.pass(90);
    expect(rig.events.filter((text) => text.includes("lost contact"))).toHaveLength(1);
    expect(rig.standing()).toBe(PREPARED);
  }));

test("a suspended Global Mirror stays Severe when its source falls silent", () =>
  prepared("gmfofb", async (rig) => {
    rig.sim.cutLink({ systems: [NORTH, SOUTH] });
    await rig.reach("Suspended, Severe");
    rig.sim.mute({ system: NORTH });
    await rig.clock.pass(20);
    expect(rig.standing()).toBe("Suspended, Severe, Yes");
  }));

describe("consent", () => {
  test("a command that is not valid now lists those that are", () =>
    prepared("mmfofb", async (rig) => {
      await expect(rig.command("start_h2:h1")).rejects.toMatchObject({
        id: "IWNC1302E",
        message: expect.stringMatching(/Valid actions: start_h1:h2, startgc_h1:h2, suspend, stop,/),
      });
    }));

  test("a reversal needs Enable Copy, which can be undone", () =>
    prepared("mmfofb", async (rig) => {
      for (const action of ["SUSPEND", "recover"]) await rig.command(action);
      await expect(rig.command("start_h2:h1")).rejects.toThrow(/needs Enable Copy/);
      await rig.command("enable_copy_to_site_1");
      await expect(rig.command("start_h1:h2")).rejects.toThrow(/Re-enable Copy undoes/);
      expect(preview(rig, "start_h2:h1").prompt.text).toContain("4 H1 volumes at site 1 (North)");
      await rig.command("re-enable_copy_to_site_2");
      expect(preview(rig, "start_h1:h2").warnings.join()).toMatch(/written to H2 since Recover/);
    }));

  test.each([
    ["state", (rig) => rig.command("Suspend")],
    [
      "membership",
      (rig) => rig.add(copySetsFor("mmfofb", { numbers: [2] })).then(() => rig.reach(PREPARED)),
    ],
  ])("a confirmation is void once the %s has changed", (_, change) =>
    prepared("mmfofb", async (rig) => {
      const request = { user: "tester", token: rig.session().token };
      await change(rig);
      const terminating = rig.engine.command(rig.session(), "terminate", request);
      await expect(rig.finish(terminating)).rejects.toMatchObject({ id: "IWNL1021E" });
    }),
  );

  test("Recover with the source silent says that its hosts must be stopped", () =>
    prepared("mmfofb", async (rig) => {
      rig.sim.mute({ system: NORTH });
      await rig.reach("Prepared, Unknown");
      expect(preview(rig, "recover").warnings.join()).toMatch(/site 1, which may still be running/);
    }));

  test("a freeze that would hit other pairs is warned of", () =>
    prepared("mmfofb", async (rig) => {
      await rig.outsider(NORTH, `mkpprc ${NORTH_TO_SOUTH} -type mmir 1003:1003`);
      await rig.clock.pass(5);
      expect(preview(rig, "suspend").warnings.join()).toMatch(/1 pair outside this session/);
    }));

  test("commands sent together run in turn", () =>
    prepared("mmfofb", async (rig) => {
      const actions = ["suspend", "recover", "enable_copy_to_site_1", "start_h2:h1"];
      const send = (action) => rig.engine.command(rig.session(), action, { user: "tester" });
      await rig.finish(Promise.all(actions.map(send)));
      await rig.reach(PREPARED);
      expect(rig.view()).toMatchObject({ route: "H2->H1", activeHost: "H2" });
    }));
});

describe("Start", () => {
  test("takes over pairs that were left on the hardware, without a new copy", () =>
    prepared("mmfofb", async (rig) => {
      const { fullCopies } = rig.sim.status();
      await rig.remove(rig.volumes("H1"), { keepOnHardware: true });
      expect(rig.standing()).toBe("Defined, Inactive, No");
      await rig.add(copySetsFor("mmfofb"));
      await rig.command("Start H1->H2");
      expect(rig.standing()).toBe(PREPARED);
      expect(rig.sim.status().fullCopies).toBe(fullCopies);
    }));

  test("does not turn a pair around that runs the other way", () =>
    prepared("mmfofb", async (rig) => {
      for (const command of ["Suspend", "Recover", "Enable Copy to Site 1", "Start H2->H1"]) {
        await rig.command(command);
      }
      await rig.remove(rig.volumes("H1"), { keepOnHardware: true });
      await rig.add(copySetsFor("mmfofb"));
      const before = objectsOn(rig);
      for (const attempt of [1, 2]) {
        await expect(rig.command("Start H1->H2"), `attempt ${attempt}`).rejects.toThrow(
          /against this direction/,
        );
      }
      expect(objectsOn(rig)).toEqual(before);
    }));

  test("goes from Global Copy to Metro Mirror, and rebuilds frozen paths on their old ports", () =>
    defined("mmsd", async (rig) => {
      await rig.command("StartGC H1->H2");
      await rig.clock.pass(60);
      expect(rig.standing()).toBe("Preparing, Warning, No");
      await rig.command("Start H1->H2");
      await rig.reach(PREPARED);
      const { paths, fullCopies } = rig.sim.status();
      for (const command of ["Suspend", "Start H1->H2"]) await rig.command(command);
      await rig.reach(PREPARED);
      expect(rig.sim.status()).toMatchObject({ paths, fullCopies });
    }));

  test("fails before anything is changed when there is no link", () =>
    defined("mmsd", async (rig) => {
      rig.sim.cutLink({ systems: [NORTH, SOUTH] });
      await expect(rig.command("Start H1->H2")).rejects.toThrow(/Make sure of the paths/);
      expect(rig.standing()).toBe("Defined, Warning, No");
    }));

  test.each([
    { volumes: { reserved: true }, refused: {}, allowed: { rmreserves: "yes" } },
    { volumes: { online: true, format: "CKD" }, refused: { failIfTgtOnline: "yes" }, allowed: {} },
  ])("onto $volumes targets depends on the session's options", ({ volumes, refused, allowed }) => {
    const estate = estateFor({ sites: 2 });
    for (const system of estate.systems) {
      system.volumes = system.volumes.map((one) => ({ ...one, ...volumes }));
    }
    return withRig({ estate }, async (rig) => {
      await rig.create("mmsd", { options: refused });
      await expect(rig.command("Start H1->H2")).rejects.toThrow(/The array says: CMUN/);
      expect([...rig.session().refusals.keys()].sort()).toEqual(rig.volumes("H2").sort());
      await rig.finish(
        rig.engine.configure(rig.session(), (now) => ({ ...now, options: allowed }), "tester"),
      );
      await rig.command("Start H1->H2");
      await rig.reach(PREPARED);
    });
  });
});

describe.each(["mmfofb", "gmfofb", "mgm"])("copy sets of a running %s session", (type) => {
  test("one that is added starts at once, and clears Recoverable until it has caught up", () =>
    prepared(type, async (rig) => {
      await rig.add(copySetsFor(type, { numbers: [2] }));
      expect(rig.standing()).toBe("Preparing, Warning, No");
      await rig.reach(PREPARED);
    }));

  test("those that are removed leave the arrays, and the rest stay protected", () =>
    prepared(type, async (rig) => {
      const leaving = rig.session().members.sets.filter((_, index) => index % 2 === 0);
      await rig.remove(leaving.map(({ volumes }) => volumes.H1));
      const volumes = leaving.flatMap(({ volumes }) => Object.values(volumes));
      expect(objectsOn(rig).filter((line) => volumes.some((id) => line.includes(id)))).toEqual([]);
      await rig.clock.pass(10);
      expect(rig.standing()).toBe(PREPARED);

      await rig.remove(rig.volumes("H1"));
      expect(rig.standing()).toBe("Defined, Inactive, No");
      expect(objectsOn(rig)).toEqual([]);
    }));

  test("with an array silent, removal needs force", () =>
    prepared(type, async (rig) => {
      rig.sim.mute({ system: SOUTH });
      await rig.clock.pass(HOLD / 3);
      const [h1] = rig.volumes("H1");
      await expect(rig.remove([h1])).rejects.toMatchObject({ id: "IWNL1032E" });
      await rig.remove([h1], { force: true });
      expect(rig.session().copySets.has(h1)).toBe(false);
    }));
});

test("Terminate without one site leaves a note, and is offered again until all is gone", () =>
  prepared("gmfofb", async (rig) => {
    rig.sim.failSite({ site: "North" });
    await rig.clock.pass(HOLD / 3);
    await rig.command("Terminate");
    expect(rig.standing()).toBe("Defined, Warning, No");
    rig.sim.heal();
    await rig.clock.pass(10);
    await rig.command("Terminate");
    expect(rig.standing()).toBe("Defined, Inactive, No");
    expect(objectsOn(rig)).toEqual([]);
  }));

describe("FlashCopy", () => {
  test.each([1, 2])(
    "is consistent across LSSs on %i arrays, and Terminate waits for its copy",
    (arrays) =>
      defined(
        "fc",
        async (rig) => {
          await rig.clock.pass(5);
          const { lastWrite } = rig.sim.status();
          await rig.command("Flash");
          expect(rig.view()).toMatchObject({
            state: "Target Available",
            status: "Normal",
            copying: true,
          });
          await rig.command("Terminate");
          expect(rig.verify("T1").write).toBeGreaterThanOrEqual(lastWrite);
          expect(rig.sim.status().holds.map(({ releasedBy }) => releasedBy)).toEqual([
            "command",
            "command",
          ]);
        },
        { arrays },
      ),
  );

  test.each([
    [{}, []],
    [{ dspers: "yes" }, [{ persist: true, record: false }]],
    [{ dsinc: "yes" }, [{ persist: true, record: true }]],
    [{ dsnocpy: "yes" }, [{ backgroundCopy: false }]],
  ])("with %o, a second Flash leaves %o", (options, relationship) =>
    defined(
      "fc",
      async (rig) => {
        for (const command of ["Flash", "Flash"]) await rig.command(command);
        await rig.clock.pass(20);
        const { flashes, commandCounts } = rig.sim.status();
        expect(flashes.slice(0, 1)).toMatchObject(relationship);
        expect("resyncflash" in commandCounts).toBe("dsinc" in options);
        expect(rig.verify("T1").consistent).toBe(true);
      },
      { options },
    ),
  );

  test("without a background copy, the target stands alone only after Initiate Background Copy", () =>
    defined(
      "fc",
      async (rig) => {
        await rig.command("Flash");
        await rig.outsider(NORTH, "rmflash -dev IBM.2107-75AAA11 -quiet 1000:1600");
        await rig.reach("Target Available, Severe, No");

        for (const command of ["Flash", "Initiate Background Copy"]) await rig.command(command);
        await rig.clock.pass(20);
        expect(rig.sim.status().flashes).toEqual([]);
        expect(rig.standing()).toBe("Target Available, Normal, Yes");
        expect(rig.verify("T1").consistent).toBe(true);
      },
      { options: { dsnocpy: "yes" } },
    ));

  test("onto a Metro Mirror source needs dstgtpprc, and does not freeze that mirror", () =>
    prepared("mmsd", async (rig) => {
      const config = { description: "", locations: {}, options: {} };
      await rig.engine.createSession("flash", "fc", config);
      await rig.add([{ H1: "DS8000:2107.AAA11:VOL:1600", T1: rig.volumes("H1")[0] }], "flash");
      await expect(rig.command("Flash", "flash")).rejects.toThrow(/The array says/);

      const allow = () => ({ ...config, options: { dstgtpprc: "true" } });
      await rig.finish(rig.engine.configure(rig.session("flash"), allow, "tester"));
      await rig.command("Flash", "flash");
      await rig.reach("Preparing, Warning, No");
      await rig.reach(PREPARED);
      expect(rig.sim.status().commandCounts.freezepprc).toBeUndefined();
    }));
});

test("a command that a stop cuts short says that it will go on, and does", () =>
  defined("mmfofb", async (rig) => {
    rig.tap = (line, send) => {
      if (line.startsWith("mkpprc ")) void rig.engine.stop();
      return send(line);
    };
    const told = await rig.command("start_h1:h2").catch(refusalFor);
    expect(told.message).toMatch(/^The server was stopped meanwhile/);
    rig.tap = (line, send) => send(line);
    await rig.boot();
    await rig.reach(PREPARED);
  }));
