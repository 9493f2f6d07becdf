import { describe, expect, test } from "vitest";
import { changeOptions } from "@/server/domain/session-types/change-options";
import { subjectNamed, SUBJECTS } from "@/test/harness/subjects";
import { withRig } from "@/test/rig/rig";
import { cutOneLss, HOLD, NORTH, PREPARED } from "@/test/rig/scenes";

const HOST = "HOST1";

function loaded(name, use, { options = {}, hosts = undefined, before = (rig) => rig } = {}) {
  const subject = subjectNamed(name);
  return withRig({ estate: subject.estate(hosts ? { hosts } : {}) }, async (rig) => {
    await rig.create(subject.type.code, { options: { ...subject.options, ...options } });
    rig.write("H1");
    before(rig);
    await rig.command(rig.validCommands()[0]);
    await rig.reach("Prepared");
    await rig.clock.pass(6);
    await use(rig);
  });
}

const status = (rig) => rig.sim.status({ objects: false });
const application = (rig) => status(rig).applications.at(-1);
const config = (rig) => status(rig).hosts[0].configs[0];
const failMember = (rig, at) => rig.sim.failMember({ host: HOST, member: "SYSB", at });
const findings = (rig) =>
  rig
    .view()
    .findings.map(({ text }) => text)
    .join(" ");

/** The one application has seen no error, and goes on writing to `role`. */
async function expectRunningOn(rig, role) {
  await rig.clock.pass(3);
  const { lastWrite } = application(rig);
  await rig.clock.pass(2);
  expect(application(rig)).toMatchObject({ state: "writing", volumes: rig.volumes(role) });
  expect(rig.verify(role)).toMatchObject({ consistent: true, write: application(rig).lastWrite });
  expect(application(rig).lastWrite).toBeGreaterThan(lastWrite);
  expect(rig.view().activeHost).toBe(role);
  expect(status(rig).hosts.filter(({ quiesced }) => quiesced)).toEqual([]);
}

/** Kills the server just after the first command that matches. */
function killAfter(rig, pattern) {
  rig.tap = async (line, send) => {
    const answer = await send(line);
    if (pattern.test(line) && rig.isRunning) {
      rig.kill();
      rig.tap = (text, pass) => pass(text);
    }
    return answer;
  };
}

describe.each(SUBJECTS.filter(({ host }) => host))("$name", ({ name }) => {
  test("a planned swap loses no write, and the reverse Start allows another", () =>
    loaded(name, async (rig) => {
      expect(rig.standing()).toBe(PREPARED);
      await rig.command("hyperswap");
      expect(rig.standing()).toMatch(/^Target Available, \w+, Yes/);
      expect(rig.view().run.swap).toMatchObject({ unplanned: false, pausedMs: expect.any(Number) });
      await expectRunningOn(rig, "H2");
      expect(config(rig)).toBeUndefined();

      if (name !== "hs") await rig.command("enable_copy_to_site_1");
      await rig.command(rig.validCommands().find((label) => label.startsWith("Start H2->H1")));
      await rig.reach(PREPARED);
      await rig.command("hyperswap");
      await expectRunningOn(rig, "H1");
    }));

  test("a failed primary sets off a swap that loses no write", () =>
    loaded(name, async (rig) => {
      rig.sim.failSystem({ system: NORTH });
      await rig.reach("Target Available", "one", 40);
      await expectRunningOn(rig, "H2");
      expect(rig.view().hyperSwap.last).toMatchObject({ outcome: "done", unplanned: true });
      expect(rig.view().recoverable.verdict).toBe("Yes");
    }));
});

describe.each(["validate", "quiesce", "swap"])("a member that fails to %s", (at) => {
  test("is partitioned out, and the rest swap", () =>
    loaded("hs", async (rig) => {
      failMember(rig, at);
      const [warning] = await rig.command("hyperswap");
      expect(warning.text).toContain("Partitioned out. SYSB");
      await expectRunningOn(rig, "H2");
      expect(findings(rig)).toContain("Partitioned out: SYSB");
    }));

  test("or backs the swap out, and HyperSwap stays disabled until it is enabled", () =>
    loaded(
      "hs",
      async (rig) => {
        failMember(rig, at);
        await expect(rig.command("hyperswap")).rejects.toThrow("The swap is backed out. SYSB");
        await expectRunningOn(rig, "H1");
        expect(rig.view().hyperSwap.obstacle).toContain("Lockstep has disabled HyperSwap");
        rig.sim.heal();
        await rig.command("start_h1:h2");
        await rig.reach(PREPARED);
      },
      { options: { onPlannedErrorHS: "disable", onConfigErrorHS: "disable" } },
    ));
});

test("an unplanned swap that is backed out gives the host its error at once", () =>
  loaded(
    "hs",
    async (rig) => {
      failMember(rig, "swap");
      rig.sim.failSystem({ system: NORTH });
      await rig.clock.pass(25);
      expect(application(rig).stoppedBecause).toContain("I/O error");
      expect(rig.view()).toMatchObject({
        activeHost: "H1",
        hyperSwap: { last: { outcome: "backed-out" } },
      });
    },
    { options: { onUnplannedErrorHS: "disable" } },
  ));

describe("a member that cannot load the configuration", () => {
  const before = (rig) => failMember(rig, "load");

  test("is partitioned out", () =>
    loaded(
      "hs",
      (rig) => {
        expect(findings(rig)).toContain("Partitioned out: SYSB");
        expect(rig.validCommands()).toContain("HyperSwap");
      },
      { before },
    ));

  test("or keeps HyperSwap off until it can", () =>
    loaded(
      "hs",
      async (rig) => {
        await expect(rig.command("hyperswap")).rejects.toThrow("SYSB is not ready");
        rig.sim.heal();
        await rig.reach(PREPARED);
      },
      { before, options: { onConfigErrorHS: "disable" } },
    ));
});

describe("a swap is not made", () => {
  test("once a link has failed, since H2 then lacks writes", () =>
    loaded("mmfofb-hs", async (rig) => {
      cutOneLss(rig);
      await rig.reach("Suspended, Severe, Yes");
      await rig.clock.pass(4);
      expect(config(rig)).toBeUndefined();
      await expect(rig.command("hyperswap")).rejects.toThrow("not in sync");
    }));

  test("when the primary fails just after a host's own freeze", () =>
    loaded("mmfofb-hs", async (rig) => {
      rig.sim.dropTraps();
      rig.sim.mute({ system: NORTH });
      cutOneLss(rig);
      await rig.clock.pass(1);
      rig.sim.failSystem({ system: NORTH });
      await rig.clock.pass(20);
      expect(application(rig).stoppedBecause).toContain("I/O error");
      expect(rig.view().activeHost).toBe("H1");
    }));

  test("while the operator has disabled it", () =>
    loaded("hs", async (rig) => {
      const { type } = rig.session();
      const disable = (now) => ({
        ...now,
        options: changeOptions(type, now.options, { disableHS: "yes" }),
      });
      await rig.finish(rig.engine.configure(rig.session(), disable, "tester"));
      await expect(rig.command("hyperswap")).rejects.toThrow("The operator has disabled");
      await rig.clock.pass(3);
      expect(config(rig).awaitsSwap).toBe(false);
    }));

  test("while a host is silent, or when there is none", async () => {
    await loaded("hs", async (rig) => {
      rig.sim.muteHost({ host: HOST });
      await expect(rig.command("hyperswap")).rejects.toThrow("HOST1 is not ready");
    });
    await loaded(
      "hs",
      (rig) => expect(findings(rig)).toContain("No z/OS host has the H1 volumes"),
      { hosts: [] },
    );
  });
});

test("hs does not freeze: the other pairs run on, and hosts are released", () =>
  loaded("hs", async (rig) => {
    cutOneLss(rig);
    await rig.reach("Suspended, Severe, No");
    await expectRunningOn(rig, "H1");
    expect(status(rig).commandCounts.freezepprc).toBeUndefined();
    expect(status(rig).holds.map(({ releasedBy }) => releasedBy)).toEqual(["command"]);
  }));

describe("when the server dies in a swap", () => {
  test.each([/^host quiesce/, /^failoverpprc/, /^host swap/])(
    "after %s, hosts resume where they were, and Lockstep shows that",
    (pattern) =>
      loaded("mmfofb-hs", async (rig) => {
        killAfter(rig, pattern);
        await rig.command("hyperswap");
        await rig.clock.pass(130);
        await rig.boot();
        await rig.clock.pass(10);
        await expectRunningOn(rig, "H1");
        expect(rig.view().hyperSwap.last.outcome).toBe("timed-out");
        expect(rig.view().run.state).toBe("failed");
      }),
  );

  test("after the hosts have resumed, Lockstep follows them", () =>
    loaded("mmfofb-hs", async (rig) => {
      killAfter(rig, /^host resume/);
      await rig.command("hyperswap");
      await rig.clock.pass(130);
      await rig.boot();
      await rig.reach("Target Available");
      await expectRunningOn(rig, "H2");
    }));
});

test("when a host falls silent as it resumes, Lockstep finds out later where it went", () =>
  loaded("mmfofb-hs", async (rig) => {
    rig.tap = async (line, send) => {
      const answer = await send(line);
      if (!line.startsWith("host resume")) return answer;
      rig.sim.muteHost({ host: HOST });
      return null;
    };
    await expect(rig.command("hyperswap")).rejects.toThrow("Resume host writes");
    expect(findings(rig)).toContain("not every host has said which volumes it is on");
    rig.sim.heal();
    await rig.reach("Target Available");
    await expectRunningOn(rig, "H2");
  }));

test("a host that missed its resume follows the one that moved", () =>
  loaded(
    "hs",
    async (rig) => {
      rig.tap = (line, send) => {
        if (!line.startsWith("host resume HOST2")) return send(line);
        rig.sim.muteHost({ host: "HOST2" });
        return Promise.resolve(null);
      };
      await rig.command("hyperswap");
      expect(findings(rig)).toContain("HOST2 did not follow the swap");
      rig.tap = (line, send) => send(line);
      rig.sim.heal();
      await rig.reach("Target Available, Normal, Yes");
      await expectRunningOn(rig, "H2");
    },
    { hosts: [HOST, "HOST2"].map((name) => ({ type: "zos", name, site: "North" })) },
  ));

test("a session that shares an LSS pair is told that it may not be able to swap", () =>
  loaded("hs", async (rig) => {
    await rig.create("mmsd", {
      name: "two",
      numbers: [2],
      options: { enableHardenedFreeze: "yes" },
    });
    await rig.command("start_h1:h2", "two");
    await rig.reach("Prepared", "two");
    await rig.clock.pass(5);
    expect(findings(rig)).toContain("It shares an LSS pair with two");
    expect(rig.view("two").statusReason).toContain("The hardened freeze is not ready");
  }));

test("a hardened freeze keeps the copy consistent while the server is down", () =>
  loaded("hs", async (rig) => {
    await rig.command("terminate");
    await rig.remove(rig.volumes("H1"));
    await rig.create("mmsd", { name: "two", options: { enableHardenedFreeze: "yes" } });
    await rig.command("start_h1:h2", "two");
    await rig.reach(PREPARED, "two");
    await rig.clock.pass(5);
    rig.kill();
    cutOneLss(rig);
    await rig.clock.pass(3 * HOLD);
    await rig.boot();
    await rig.reach("Suspended, Severe, Yes", "two");
    await rig.command("recover", "two");
    expect(rig.verify("H2", "two")).toMatchObject({ consistent: true });
    expect(application(rig).lastWrite).toBeGreaterThan(rig.verify("H2", "two").write + 100);
  }));
