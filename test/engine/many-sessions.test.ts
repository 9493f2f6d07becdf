import { expect, test, vi } from "vitest";
import { withRig } from "@/test/rig/rig";
import { NORTH, PREPARED, prepared, SOUTH } from "@/test/rig/scenes";
import { estateFor } from "@/test/support/estate";

const NAMES = ["first", "second", "third"];

/** Three mirrors on LSSs of their own lose their link. `answer` may stand in for the array's. */
const afterLostLink = (answer, use) =>
  withRig({ estate: estateFor({ sites: 2, slots: NAMES.length }) }, async (rig) => {
    for (const [slot, name] of NAMES.entries()) {
      await rig.create("mmfofb", { name, slot });
      await rig.command("start_h1:h2", name);
      await rig.reach(PREPARED, name);
      rig.write("H1", name);
    }
    await rig.clock.pass(5);
    const sent = [];
    rig.tap = async (line, send) => {
      if (line.includes("freezepprc")) sent.push(line.replace(/ -(remote)?dev \S+/g, ""));
      return answer(line) ?? send(line);
    };
    rig.sim.cutLink({ systems: [NORTH, SOUTH] });
    for (const name of NAMES) await rig.reach("Suspended", name);
    await rig.clock.pass(5);
    await use(rig, sent);
  });

test("sessions that lose their link together are frozen by one command and thawed by one", () =>
  afterLostLink(
    () => undefined,
    async (rig, sent) => {
      const all = "10:10 11:11 18:18 19:19 20:20 21:21";
      expect(sent).toEqual([`freezepprc ${all}`, `unfreezepprc ${all}`]);
      for (const name of NAMES) {
        expect(rig.standing(name)).toBe("Suspended, Severe, Yes");
        await rig.command("Recover", name);
        expect(rig.verify("H2", name)).toMatchObject({ consistent: true });
      }
    },
  ));

test("a refusal of one session's LSS pair leaves the others frozen at their source", () =>
  afterLostLink(
    (line) => (/^freezepprc .* 18:18/.test(line) ? "CMUN03010E freezepprc: 18:18: Busy.\n" : null),
    async (rig, sent) => {
      const thaw = sent.findIndex((line) => line.startsWith("unfreezepprc"));
      expect(sent.slice(1, thaw)).toEqual([
        "freezepprc 10:10 11:11",
        "freezepprc 18:18 19:19",
        "freezepprc 20:20 21:21",
      ]);
      expect(rig.standing("first")).toBe("Suspended, Severe, Yes");
      expect(rig.standing("third")).toBe("Suspended, Severe, Yes");
    },
  ));

test("a reading that cannot be taken up is logged, and polling goes on", () =>
  prepared("mmfofb", async (rig) => {
    vi.spyOn(rig.engine.paths, "learnFrom").mockImplementationOnce(() => {
      throw new Error("Unforeseen");
    });
    await rig.clock.pass(5);
    expect(rig.errors.splice(0)).toEqual([expect.stringContaining("Unforeseen")]);
    await rig.command("Suspend");
    expect(rig.standing()).toBe("Suspended, Severe, Yes");
  }));

test("commands that run together leave room between polls, which a trap cuts short", () =>
  withRig({ estate: estateFor({ sites: 2, slots: 2 }) }, async (rig) => {
    const { arrays, observer } = rig.engine;
    for (const [slot, name] of ["first", "second"].entries()) {
      await rig.create("mmfofb", { name, slot });
    }
    // Weighing takes 250 ms, by the clock.
    vi.spyOn(observer, "observeSystem").mockImplementation((system) => {
      if (system === NORTH) rig.clock.stall(250);
    });
    async function nextPollTakes(meanwhile = () => undefined) {
      await rig.finish(arrays.refresh([NORTH]));
      const began = Date.now();
      meanwhile();
      await rig.finish(arrays.refresh([NORTH]));
      return arrays.reading(NORTH).at - began;
    }

    rig.session("first").busy = {};
    expect(await nextPollTakes()).toBeLessThan(500);
    rig.session("second").busy = {};
    expect(await nextPollTakes()).toBeGreaterThan(500);
    expect(await nextPollTakes(() => arrays.watch(NORTH).cue())).toBeLessThan(500);
  }));
