import { describe, expect, test } from "vitest";
import {
  cutOneLss,
  HOLD,
  NORTH,
  NORTH_TO_SOUTH,
  PREPARED,
  prepared,
  SOUTH,
} from "@/test/rig/scenes";
import { copySetsFor } from "@/test/support/estate";

const releases = (rig) => rig.sim.status().holds.map(({ releasedBy }) => releasedBy);

async function expectConsistentSinceFault(rig, name?) {
  await rig.command("Recover", name);
  const { consistent, write } = rig.verify("H2", name);
  expect(consistent).toBe(true);
  expect(write).toBeGreaterThanOrEqual(rig.sim.status().lastWriteBeforeFault - 8);
}

describe("what Recoverable reads for Metro Mirror", () => {
  test.each([1, 2])("a link fails and the freeze ends inside the hold (%i arrays)", (arrays) =>
    prepared(
      "mmfofb",
      async (rig) => {
        cutOneLss(rig);
        await rig.reach("Suspended, Severe, Yes");
        await rig.clock.pass(HOLD * 2);
        expect(releases(rig)).toEqual(["command", "command"]);
        await expectConsistentSinceFault(rig);
      },
      { arrays },
    ),
  );

  test("some pairs ran on past the hold while the server was down", () =>
    prepared("mmfofb", async (rig) => {
      rig.kill();
      cutOneLss(rig);
      await rig.clock.pass(HOLD + 5);
      await rig.boot();
      await rig.reach("Suspended, Severe, No");
      await rig.command("Recover");
      expect(rig.standing()).toBe("Target Available, Severe, No");
      expect(rig.verify("H2").consistent).toBe(false);
    }));

  test("all pairs stopped, and their timing cannot be proved", () =>
    prepared("mmfofb", async (rig) => {
      rig.kill();
      rig.sim.cutLink({ systems: [NORTH, SOUTH] });
      await rig.clock.pass(HOLD * 3);
      await rig.boot();
      await rig.reach("Suspended, Severe, Unknown");
    }));

  test("the source is silent for less than a hold, for longer, and then answers again", () =>
    prepared("mmfofb", async (rig) => {
      rig.sim.mute({ system: NORTH });
      await rig.clock.pass(HOLD / 2);
      expect(rig.standing()).toBe("Prepared, Unknown, Yes");
      expect(rig.view().sites[0].systems[0]).toMatchObject({
        silent: true,
        lastHeardAt: expect.any(Number),
      });
      await rig.clock.pass(HOLD / 2 + 1);
      expect(rig.standing()).toBe("Prepared, Unknown, Unknown");
      rig.sim.heal();
      await rig.reach(PREPARED);
    }));

  test("the source is silent, and Suspend stops every pair inside the hold", () =>
    prepared("mmfofb", async (rig) => {
      rig.sim.mute({ system: NORTH });
      await rig.reach("Prepared, Unknown");
      await rig.command("Suspend");
      expect(rig.standing()).toBe("Suspended, Severe, Yes");
      rig.sim.heal();
      await rig.clock.pass(HOLD * 2);
      expect(releases(rig)).not.toContain("timer");
      await expectConsistentSinceFault(rig);
    }));

  test("the source is silent, and the heartbeat stops every pair inside the hold", () =>
    prepared(
      "mmfofb",
      async (rig) => {
        rig.sim.mute({ system: NORTH });
        await rig.reach("Suspended, Severe, Yes", "one", HOLD);
        await rig.clock.pass(HOLD * 2);
        await expectConsistentSinceFault(rig);
      },
      { heartbeat: true },
    ));

  test("a Suspend that comes after the hold proves nothing", () =>
    prepared("mmfofb", async (rig) => {
      rig.sim.mute({ system: NORTH });
      await rig.clock.pass(HOLD + 1);
      await rig.command("Suspend");
      expect(rig.standing()).toBe("Suspended, Severe, Unknown");
    }));

  test("a restart does not set the heartbeat off", () =>
    prepared(
      "mmfofb",
      async (rig) => {
        rig.kill();
        await rig.clock.pass(HOLD * 2);
        await rig.boot();
        await rig.clock.pass(HOLD);
        expect(rig.standing()).toBe(PREPARED);
      },
      { heartbeat: true },
    ));

  test("without the consistency-group option a failure is No, and Start sets the option", () =>
    prepared("mmfofb", async (rig) => {
      const { wwnn } = rig.engine.arrays.watch(SOUTH).system;
      const [{ ports }] = rig.sim.status().paths;
      const path = `-remotewwnn ${wwnn} -srclss 10 -tgtlss 10 ${ports.join(" ")}`;
      await rig.outsider(NORTH, `mkpprcpath ${NORTH_TO_SOUTH} ${path}`);
      await rig.reach("Prepared, Warning, Yes");
      expect(rig.view().statusReason).toMatch(/consistency-group option/);

      rig.sim.dropTraps();
      cutOneLss(rig);
      await rig.reach("Suspended, Severe, No");
      expect(rig.verify("H2").consistent).toBe(false);
      rig.sim.heal();
      await rig.command("Start H1->H2");
      await rig.reach(PREPARED);
    }));

  test("with site 1 failed, Recover does not wait for it", () =>
    prepared("mmfofb", async (rig) => {
      rig.sim.failSite({ site: "North" });
      await rig.reach("Prepared, Unknown");
      const began = Date.now();
      await expectConsistentSinceFault(rig);
      expect(Date.now() - began).toBeLessThan(1_000);
      expect(rig.standing()).toBe("Target Available, Normal, Yes");
    }));

  test.each([
    ["pausing one pair", [`pausepprc ${NORTH_TO_SOUTH} 1000:1000`], "Suspended, Severe, No"],
    ["removing one pair", [`rmpprc ${NORTH_TO_SOUTH} -quiet 1000:1000`], "Preparing, Severe, No"],
    [
      "freezing and thawing one LSS pair",
      [`freezepprc ${NORTH_TO_SOUTH} 10:10`, `unfreezepprc ${NORTH_TO_SOUTH} 10:10`],
      "Suspended, Severe, Unknown",
    ],
  ])("another tool %s", (_, lines, standing) =>
    prepared("mmfofb", async (rig) => {
      rig.sim.dropTraps();
      for (const line of lines) await rig.outsider(NORTH, line);
      await rig.reach(standing);
      await rig.command("Start H1->H2");
      await rig.reach(PREPARED);
    }),
  );

  test("another tool fails the targets over", () =>
    prepared("mmfofb", async (rig) => {
      await rig.command("Suspend");
      const pairs = "-dev IBM.2107-750BB21 -remotedev IBM.2107-75AAA11 -type mmir 1000:1000";
      await rig.outsider(SOUTH, `failoverpprc ${pairs}`);
      await rig.reach("Suspended, Severe, Unknown");
      expect(rig.view().rolePairs[0]).toMatchObject({ broken: true });
    }));

  test.each([
    ["Stop", ["Stop"]],
    ["Suspend in Global Copy", ["StartGC H1->H2", "Suspend"]],
  ])("%s is No, and the copy is indeed inconsistent", (_, commands) =>
    prepared("mmfofb", async (rig) => {
      for (const command of commands) await rig.command(command);
      expect(rig.standing()).toBe("Suspended, Severe, No");
      expect(rig.verify("H2").consistent).toBe(false);
    }),
  );
});

describe("holds", () => {
  const holding = { options: { aftersuspend: "hold" } };

  test("the hold policy keeps both sites equal until Release I/O, over a restart too", () =>
    prepared(
      "mmfofb",
      async (rig) => {
        cutOneLss(rig);
        await rig.reach("Suspended, Severe, Yes");
        rig.kill();
        await rig.boot();
        await rig.clock.pass(5);
        expect(rig.view().writesHeldUntil - Date.now()).toBeGreaterThan((HOLD - 10) * 1000);
        expect(rig.verify("H2")).toEqual(rig.verify("H1"));
        await rig.command("Release I/O");
        expect(releases(rig)).toEqual(["command", "command"]);
        expect(rig.validCommands()).not.toContain("Release I/O");
      },
      holding,
    ));

  test("the array's timer ends a hold that nobody releases", () =>
    prepared(
      "mmfofb",
      async (rig) => {
        await rig.command("Suspend");
        await rig.clock.pass(HOLD + 1);
        expect(rig.view()).toMatchObject({
          writesHeldUntil: null,
          recoverable: { verdict: "Yes" },
        });
      },
      holding,
    ));

  test("sessions that share an LSS pair are all frozen before any is thawed", () =>
    prepared(
      "mmfofb",
      async (rig) => {
        // The second shares LSS 11 with the first, and also uses LSS 18, which the first does not.
        const shared = copySetsFor("mmsd", { numbers: [2] })[1];
        const apart = copySetsFor("mmsd", { slot: 1, numbers: [0] })[0];
        await rig.engine.createSession("two", "mmsd", {
          description: "",
          locations: {},
          options: {},
        });
        await rig.add([shared, apart], "two");
        rig.write("H1", "two");
        await rig.command("Start H1->H2", "two");
        await rig.reach(PREPARED, "two");

        cutOneLss(rig);
        await rig.reach("Suspended, Severe, Yes", "two");
        await rig.clock.pass(5);
        expect(rig.sim.status().held).toEqual([]);
        await expectConsistentSinceFault(rig, "two");
      },
      { estate: { slots: 2 } },
    ));

  test("a freeze and its thaw do not wait for the database", () =>
    prepared("mmfofb", async (rig) => {
      rig.engine.store.saveProgress = () => new Promise(() => undefined);
      cutOneLss(rig);
      await rig.clock.pass(3);
      expect(releases(rig)).toEqual(["command", "command"]);
    }));

  test("a password that has changed is tried once, however many sessions want it", () =>
    prepared(
      "mmfofb",
      async (rig) => {
        rig.sim.changePassword({ system: NORTH });
        for (const session of rig.world.sessions) session.close();
        await rig.clock.pass(300);
        expect(rig.sim.status().systems[0].failedLogins).toBe(1);
        expect(rig.engine.arrays.health(NORTH).problem).toMatch(/refused the password/);
      },
      { hmcs: 2 },
    ));
});
