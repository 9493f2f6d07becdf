/** How the DS driver copes with its HMCs: in process, since its time-outs are long. */
import { describe, expect, test } from "vitest";
import { cutOneLss, HOLD, NORTH, PREPARED, prepared } from "./rig/scenes";

const DUAL = { hmcs: 2 };

const health = (rig) => rig.engine.arrays.health(NORTH);
const north = (rig) => rig.sim.status().systems.find(({ id }) => id === NORTH);
const lostContacts = (rig) => rig.events.filter((event) => event.startsWith("IWNL3511W"));

test("a hung HMC is called that, and is used again once it answers", () =>
  prepared("mmfofb", async (rig) => {
    rig.sim.mute({ system: NORTH });
    await rig.clock.pass(120);
    expect(health(rig)).toMatchObject({
      state: "silent",
      problem: expect.stringMatching(/^The HMC at .* did not answer within 20 s\. It may be hung/),
    });
    expect(lostContacts(rig)).toEqual([expect.stringContaining("may be hung")]);
    expect(north(rig).connections).toBeLessThanOrEqual(3);

    rig.sim.heal();
    await rig.reach(PREPARED);
    expect(health(rig)).toMatchObject({ state: "connected", problem: null });
  }));

test("a password that stops working is tried once, on one of the HMCs", () =>
  prepared(
    "mmfofb",
    async (rig) => {
      rig.sim.changePassword({ system: NORTH });
      for (const session of rig.world.sessions) session.close();
      await rig.clock.pass(600);
      expect(health(rig)).toMatchObject({
        state: "silent",
        problem: expect.stringContaining("refused the password of admin"),
      });
      expect(north(rig)).toMatchObject({ failedLogins: 1, locked: false });
    },
    DUAL,
  ));

describe("with dual HMCs", () => {
  test("the second takes over from one that hangs, and the first takes over again", () =>
    prepared(
      "mmfofb",
      async (rig) => {
        for (const [hmc, endpoints] of [
          [1, ["disconnected", "connected"]],
          [2, ["connected", "disconnected"]],
        ]) {
          rig.sim.heal();
          rig.sim.mute({ system: NORTH, hmc });
          await rig.clock.pass(HOLD * 2);
          expect(health(rig)).toMatchObject({ state: "connected", endpoints });
          expect(rig.standing()).toBe(PREPARED);
        }
        expect(lostContacts(rig)).toEqual([]);
      },
      DUAL,
    ));

  test("a link that fails as the first hangs is frozen in time through the second", () =>
    prepared(
      "mmfofb",
      async (rig) => {
        rig.sim.mute({ system: NORTH, hmc: 1 });
        cutOneLss(rig);
        await rig.reach("Suspended, Severe, Yes");
        await rig.clock.pass(HOLD * 2);
        const releases = rig.sim.status().holds.map(({ releasedBy }) => releasedBy);
        expect(releases).toEqual(["command", "command"]);
        expect(rig.engine.arrays.health(NORTH).endpoints).toEqual(["disconnected", "connected"]);
        await rig.command("Recover");
        expect(rig.verify("H2").consistent).toBe(true);
      },
      DUAL,
    ));
});
