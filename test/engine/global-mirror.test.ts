import { describe, expect, test } from "vitest";
import { journalAction } from "@/server/domain/status/journals";
import { objectsOn } from "@/test/harness/objects";
import { defined, FAR, HOLD, NORTH, PREPARED, prepared, SOUTH } from "@/test/rig/scenes";

const RECOVERED = "Target Available, Normal, Yes";

async function stallAfter(rig, steps) {
  rig.sim.stopGm({ steps });
  await rig.clock.until(() => rig.sim.status().masters[0].stalled, 20);
}

async function loseSite(rig, site) {
  rig.sim.failSite({ site });
  await rig.clock.pass(HOLD / 3);
}

function expectRecent(rig, role, since = rig.sim.status().lastWriteBeforeFault) {
  const { consistent, write } = rig.verify(role);
  expect(consistent).toBe(true);
  expect(write).toBeGreaterThan(since - 100);
}

describe("the recovery table", () => {
  // With four volumes, steps 1 to 4 flash them and steps 5 to 8 commit them.
  test.each([
    { steps: 0, revertible: 0, numbers: 1, sent: [] },
    { steps: 2, revertible: 2, numbers: 2, sent: ["revertflash"] },
    { steps: 4, revertible: 4, numbers: 1, sent: ["revertflash"] },
    { steps: 6, revertible: 2, numbers: 1, sent: ["commitflash"] },
  ])("after $steps steps, Recover sends $sent", (row) =>
    prepared("gmfofb", async (rig) => {
      await rig.clock.pass(20);
      await stallAfter(rig, row.steps);
      await loseSite(rig, "North");
      const { flashes } = rig.sim.status();
      expect(flashes.filter(({ revertible }) => revertible)).toHaveLength(row.revertible);
      expect(new Set(flashes.map(({ sequence }) => sequence)).size).toBe(row.numbers);
      expect(rig.view().recoverable.verdict).toBe("Yes");

      await rig.command("Recover");
      const sent = Object.keys(rig.sim.status().commandCounts);
      expect(sent.filter((command) => /^(revert|commit)/.test(command))).toEqual(row.sent);
      expect(rig.standing()).toBe(RECOVERED);
      expectRecent(rig, "H2");
    }),
  );

  test("a corrupt set stops Recover and destroys nothing, and Start leads out", () =>
    prepared("gmfofb", async (rig) => {
      await rig.command("Suspend");
      rig.sim.corruptJournal({ volume: rig.volumes("J2")[0] });
      await rig.reach("Suspended, Severe, No");
      expect(journalAction(rig.sim.status().flashes)).toBe("corrupt");
      const volumes = [...rig.volumes("H2"), ...rig.volumes("J2")];
      const before = [rig.sim.read({ volumes }), rig.sim.status().flashes];

      await expect(rig.command("Recover")).rejects.toThrow(
        /no single consistency group.*Nothing was restored/,
      );
      expect([rig.sim.read({ volumes }), rig.sim.status().flashes]).toEqual(before);
      await rig.command("Start H1->H2");
      await rig.reach(PREPARED);
    }));

  test("a first group that was never committed is not a copy", () =>
    defined("gmsd", async (rig) => {
      rig.sim.stopGm({ steps: 4 });
      await rig.command("Start H1->H2");
      await rig.clock.until(() => rig.sim.status().masters[0]?.stalled, 60);
      await loseSite(rig, "North");
      expect(rig.view().recoverable.verdict).toBe("No");
      await rig.command("Recover");
      expect(rig.standing()).toBe("Target Available, Severe, No");
    }));
});

describe("two sites", () => {
  test("the journal stays recoverable through a link failure and the resync", () =>
    prepared("gmfofb", async (rig) => {
      rig.sim.cutLink({ systems: [NORTH, SOUTH] });
      await rig.reach("Suspended, Severe, Yes");
      await rig.clock.pass(60);
      expect(rig.view().exposureSeconds).toBeGreaterThan(55);
      rig.sim.heal();
      await rig.reach(PREPARED);
      await rig.command("Suspend");
      await rig.command("Start H1->H2");
      expect(rig.view().recoverable.verdict).toBe("Yes");
    }));

  test("a second array joins as a subordinate, and is not left behind by its master", () =>
    prepared(
      "gmsd",
      async (rig) => {
        expect(rig.sim.status().masters[0].subordinates).toHaveLength(1);
        rig.sim.failSystem({ system: NORTH });
        await rig.clock.pass(HOLD / 3);
        await rig.command("Recover");
        expectRecent(rig, "H2");
        rig.sim.heal();
        await rig.clock.pass(10);
        await rig.command("Terminate");
        expect(objectsOn(rig)).toEqual([]);
      },
      { arrays: 2 },
    ));

  test("new tuning reaches a running master", () =>
    prepared("gmsd", async (rig) => {
      const options = { rpo_h1j2: 7, coordint_h1j2: 80, maxdrain_h1j2: 45 };
      await rig.finish(
        rig.engine.configure(rig.session(), (now) => ({ ...now, options }), "tester"),
      );
      expect(rig.sim.status().masters).toMatchObject([
        { state: "Running", intervalSeconds: 7, drainSeconds: 45 },
      ]);
      await rig.reach(PREPARED);
    }));

  test.each([
    ["yes", 4],
    ["no", 0],
  ])("with reflash %s, Recover leaves %i journals", (reflash, journals) =>
    prepared(
      "gmfofb",
      async (rig) => {
        await rig.command("Suspend");
        await rig.command("Recover");
        expect(rig.sim.status().flashes).toHaveLength(journals);
      },
      { options: { reflash } },
    ),
  );

  test("the way back is consistent only once the hosts have stopped", () =>
    prepared("gmfofb", async (rig) => {
      for (const command of ["Suspend", "Recover", "Enable Copy to Site 1"])
        await rig.command(command);
      rig.write("H2");
      await rig.command("Start H2->H1");
      await rig.clock.pass(20);
      await rig.command("Suspend");
      expect(rig.standing()).toBe("Suspended, Severe, No");

      rig.sim.quiesce();
      for (const command of ["Start H2->H1", "Suspend", "Recover"]) await rig.command(command);
      expect(rig.standing()).toBe(RECOVERED);
      expect(rig.verify("H1")).toEqual(rig.verify("H2"));
    }));

  test("a Global Mirror that is already running is taken over without a new copy", () =>
    prepared("gmsd", async (rig) => {
      const { fullCopies } = rig.sim.status();
      const session = rig.session();
      const sets = session.members.sets.map(({ volumes }) => volumes);
      // As if another console had made it.
      rig.engine.sessions.delete(session);
      await rig.engine.createSession("one", "gmsd", session.config);
      await rig.add(sets);
      await rig.command("Start H1->H2");
      await rig.reach(PREPARED);
      expect(rig.sim.status()).toMatchObject({ fullCopies, masters: [{ state: "Running" }] });
    }));
});

test.each([
  ["pmm", "Flash", "H2"],
  ["pgm", "Flash", "H2"],
  ["pgm2s", "FlashH2", "H2"],
  ["pmgm", "Flash", "H3"],
])(
  "%s: a practice copy is consistent, and hosts can use it while protection goes on",
  (type, flash, role) =>
    prepared(type, async (rig) => {
      await rig.clock.pass(20);
      const { lastWrite } = rig.sim.status();
      await rig.command(flash);
      expectRecent(rig, role, lastWrite);
      rig.write(role);
      await rig.reach(PREPARED);
      await rig.clock.pass(10);
      expect(rig.sim.status().applications.map(({ state }) => state)).toEqual([
        "writing",
        "writing",
      ]);
    }),
);

describe.each(["mgm", "pmgm"])("%s", (type) => {
  test("site 1 is lost: site 2 takes over, Global Mirror runs on, and the session goes home", () =>
    prepared(type, async (rig) => {
      await loseSite(rig, "North");
      await rig.command("RecoverH2");
      expectRecent(rig, "H2");
      rig.write("H2");
      const { fullCopies } = rig.sim.status();
      await rig.command("Start H2->H3");
      await rig.reach(PREPARED);
      expect(rig.sim.status().fullCopies).toBe(fullCopies);

      rig.sim.heal();
      await rig.clock.pass(10);
      for (const command of ["Enable Copy to Site 1", "Start H2->H1->H3"])
        await rig.command(command);
      await rig.reach(PREPARED);
      rig.sim.quiesce();
      for (const command of ["Suspend", "RecoverH1", "Enable Copy to Site 2"])
        await rig.command(command);
      expect(rig.verify("H1")).toEqual({ consistent: true, write: rig.sim.status().lastWrite });
      await rig.command("Start H1->H2->H3");
      await rig.reach(PREPARED);

      // Pairs that were failed back can be bypassed as cheaply as new ones.
      rig.write("H1");
      await loseSite(rig, "South");
      const atHome = rig.sim.status().fullCopies;
      await rig.command("Start H1->H3");
      await rig.reach(PREPARED);
      expect(rig.sim.status().fullCopies).toBe(atHome);
      for (const command of ["Suspend", "RecoverH3"]) await rig.command(command);
      expectRecent(rig, "H3", rig.sim.status().lastWrite - 200);
    }));

  test("site 2 is lost: H1->H3 bypasses it without a full copy, and it rejoins later", () =>
    prepared(type, async (rig) => {
      await loseSite(rig, "South");
      expect(rig.standing()).toBe("Suspended, Severe, Yes");
      const { fullCopies } = rig.sim.status();
      await rig.command("Start H1->H3");
      await rig.reach(PREPARED);
      expect(rig.sim.status().fullCopies).toBe(fullCopies);

      rig.sim.heal();
      await rig.clock.pass(10);
      await rig.command("Start H1->H2->H3");
      await rig.reach(PREPARED);
      for (const command of ["SuspendH2H3", "RecoverH3"]) await rig.command(command);
      expectRecent(rig, "H3", rig.sim.status().lastWrite - 200);
    }));

  test("site 3 is lost: Metro Mirror runs on", () =>
    prepared(type, async (rig) => {
      await loseSite(rig, "Far");
      expect(rig.standing()).toBe("SuspendedH2H3, Severe, Yes");
      expect(rig.verify("H2")).toEqual(rig.verify("H1"));
      rig.sim.heal();
      await rig.reach(PREPARED);
    }));

  test("sites 1 and 2 are lost together: site 3 is still Yes long afterwards", () =>
    prepared(type, async (rig) => {
      rig.sim.failSite({ site: "South" });
      await loseSite(rig, "North");
      await rig.clock.pass(HOLD * 4);
      await rig.command("RecoverH3");
      expect(rig.standing()).toBe(RECOVERED);
      expectRecent(rig, "H3");
    }));

  test("no group is formed from a site 2 that is catching up", () =>
    prepared(type, async (rig) => {
      await rig.command("Suspend");
      await rig.clock.pass(20);
      rig.sim.bandwidth({ systems: [NORTH, SOUTH], mibPerSecond: 0.5 });
      await rig.command("Start H1->H2->H3");
      await rig.clock.pass(5);
      rig.sim.failSite({ site: "South" });
      await loseSite(rig, "North");
      expect(rig.engine.arrays.health(FAR).state).toBe("connected");
      await rig.command("RecoverH3");
      expect(rig.standing()).toBe(RECOVERED);
      expect(rig.verify("H3").consistent).toBe(true);
    }));
});

test("a restart raises no alarm about a master that is running", () =>
  prepared("gmsd", async (rig) => {
    const standings = new Set();
    rig.kill();
    await rig.boot();
    rig.engine.observer.onView((_, { state }) => standings.add(state));
    await rig.clock.pass(10);
    expect(rig.events.filter((text) => text.includes("Severe"))).toEqual([]);
    expect([...standings]).toEqual(["Prepared"]);
  }));

test("a session is not Normal while its master is still being started", () =>
  defined("gmsd", async (rig) => {
    const whenNormal = new Set();
    rig.engine.observer.onView((_, { status, recoverable }) => {
      if (status === "Normal") whenNormal.add(recoverable.verdict);
    });
    rig.tap = async (line, send) => {
      if (line.startsWith("mkgmir")) await rig.engine.arrays.refresh([NORTH, SOUTH]);
      return send(line);
    };
    await rig.command("Start H1->H2");
    await rig.reach(PREPARED);
    expect([...whenNormal]).toEqual(["Yes"]);
  }));
