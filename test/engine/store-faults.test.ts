/** The engine while its store fails, or hangs. */
import { expect, test } from "vitest";
import { cutOneLss, HOLD, NORTH, PREPARED, prepared } from "@/test/rig/scenes";

const FULL = Object.assign(new Error("no space left on device"), { code: "ENOSPC" });
const FAULTS = { fails: () => Promise.reject(FULL), hangs: () => new Promise(() => undefined) };

async function mend(rig) {
  rig.storeFault = undefined;
  await rig.clock.pass(HOLD / 2);
  expect(rig.engine.recorder.failure).toBeUndefined();
  expect(rig.errors.splice(0).filter((line) => !line.includes("ENOSPC"))).toEqual([]);
}

async function restart(rig) {
  rig.kill();
  await rig.boot();
  await rig.clock.pass(5);
}

test.each(Object.keys(FAULTS))("a store that %s stops neither a freeze nor its thaw", (fault) =>
  prepared("mmfofb", async (rig) => {
    rig.storeFault = FAULTS[fault];
    cutOneLss(rig);
    await rig.reach("Suspended, Severe, Yes");
    await rig.clock.pass(5);
    const { held, holds } = rig.sim.status();
    expect(held).toEqual([]);
    expect(holds.map(({ releasedBy }) => releasedBy)).toEqual(["command", "command"]);
    expect(rig.verify("H2").consistent).toBe(true);
    if (fault === "hangs") return;

    await rig.clock.pass(2 * HOLD);
    await mend(rig);
    await restart(rig);
    expect(rig.standing()).toBe("Suspended, Severe, Yes");
  }),
);

test.each(Object.keys(FAULTS))("a store that %s does not stop a Suspend that freezes", (fault) =>
  prepared("mmfofb", async (rig) => {
    rig.storeFault = FAULTS[fault];
    const messages = await rig.command("Suspend");
    expect(messages.some(({ id }) => id === "IWNL5407W")).toBe(fault === "fails");
    expect(rig.standing()).toBe("Suspended, Severe, Yes");
    expect(rig.sim.status().held).toEqual([]);
    expect(rig.verify("H2").consistent).toBe(true);

    // Without its record, the freeze cannot be proved.
    await rig.clock.pass(2 * HOLD);
    rig.kill();
    rig.errors.length = 0;
    rig.storeFault = undefined;
    await rig.boot();
    await rig.reach("Suspended, Severe, Unknown");
  }),
);

test("a Suspend is saved once the store is back", () =>
  prepared("mmfofb", async (rig) => {
    rig.storeFault = FAULTS.fails;
    await rig.command("Suspend");
    await mend(rig);
    await restart(rig);
    expect(rig.standing()).toBe("Suspended, Severe, Yes");
    expect(rig.view().run).toMatchObject({ command: "Suspend", state: "done" });
  }));

test("a swap moves no host until it can be journalled, and an unplanned one then follows", () =>
  prepared(
    "hs",
    async (rig) => {
      rig.storeFault = FAULTS.fails;
      await expect(rig.command("HyperSwap")).rejects.toBe(FULL);
      rig.sim.failSystem({ system: NORTH });
      await rig.clock.pass(10);
      expect(rig.view().activeHost).toBe("H1");
      await mend(rig);
      await rig.reach("Target Available");
      const [{ state, volumes }] = rig.sim.status().applications;
      expect({ state, volumes }).toEqual({ state: "writing", volumes: rig.volumes("H2") });
    },
    { estate: { host: "zos" } },
  ));

test("a command that cannot be journalled does nothing, then or after a restart", () =>
  prepared("mmfofb", async (rig) => {
    rig.storeFault = FAULTS.fails;
    await expect(rig.command("Terminate")).rejects.toBe(FULL);
    expect(rig.view().run.state).not.toBe("running");
    await mend(rig);
    await restart(rig);
    expect(rig.standing()).toBe(PREPARED);
  }));

test("a command whose journal fails midway is told as failed, and is not taken up later", () =>
  prepared("mmfofb", async (rig) => {
    rig.onWrite = () => void (rig.session().busy && (rig.storeFault = FAULTS.fails));
    await expect(rig.command("Terminate")).rejects.toBe(FULL);
    rig.onWrite = () => undefined;
    await mend(rig);
    await restart(rig);
    expect(rig.view().run).toMatchObject({ command: "Terminate", state: "failed" });
    await rig.command("Terminate");
    expect(rig.view().state).toBe("Defined");
  }));
