import { describe, expect, it } from "vitest";
import { bench, PAIRS, pass } from "@/test/support/sim-bench";
import { ConnectionLost, LoginRefused } from "./errors";

/** How a promise stands after some simulated time. */
async function after(seconds, promise) {
  let outcome = "pending";
  promise.then(
    () => (outcome = "answered"),
    (error) => (outcome = error instanceof ConnectionLost ? "lost" : error),
  );
  await pass(seconds);
  return outcome;
}

describe("a management connection", () => {
  it("counts bad logins, and locks the account after five", async () => {
    const { world, sim, a } = bench();
    for (let attempt = 0; attempt < 5; attempt++) {
      await expect(world.openSession(a.id, 1, "admin", "no").signedIn).rejects.toThrow(
        LoginRefused,
      );
    }
    await expect(a.send("lssi")).rejects.toThrow("locked");
    expect(sim.status().systems[0]).toMatchObject({ locked: true, failedLogins: 6 });
    sim.heal();
    expect(await a.rows("lssi")).toHaveLength(1);
    sim.changePassword({ system: a.id });
    await expect(a.send("lssi")).rejects.toThrow("password is wrong");
  });

  it("hangs on a muted console, not on the other, until heal drops it", async () => {
    const { sim, a } = bench();
    const [busy, idle] = [a.open(), a.open()];
    sim.mute({ system: a.id, hmc: 1 });
    const waiting = [busy.execute("lssi"), a.open().signedIn];
    expect(await after(900, Promise.any(waiting))).toBe("pending");
    expect(await after(0, a.open({}, 2).execute("lssi"))).toBe("answered");
    sim.heal();
    for (const promise of waiting) expect(await after(0, promise)).toBe("lost");
    expect(await after(0, idle.execute("lssi"))).toBe("answered");
  });

  it("delays replies", async () => {
    const { sim, a } = bench();
    sim.delay({ ms: 3000, command: "lssi" });
    const reply = a.send("lssi");
    expect(await after(0, a.send("lslss"))).toBe("answered");
    expect(await after(2.9, reply)).toBe("pending");
    expect(await after(0.2, reply)).toBe("answered");
  });

  it.each([
    ["dropReply", {}, "lost", 2],
    ["dropReply", { steps: 1 }, "lost", 1],
    ["hang", {}, "pending", 0],
    ["hang", { steps: 1 }, "pending", 1],
    ["hang", { after: true }, "pending", 2],
    ["hang", { skip: 1 }, "answered", 2],
  ])("%s %o leaves a command %s, with %i pairs made", async (verb, input, outcome, made) => {
    const { sim, a, b, to, paths } = bench();
    await paths(a, b);
    sim[verb]({ command: "mkpprc", ...input });
    expect(await after(5, a.send(`mkpprc ${to(a, b)} -type mmir ${PAIRS}`))).toBe(outcome);
    expect(await a.pairs()).toHaveLength(made);
    expect(sim.status().hung).toHaveLength(outcome === "pending" ? 1 : 0);
  });

  it("refuses a verb that names something unknown, and changes nothing", () => {
    const { sim, a, b } = bench();
    const before = sim.status();
    expect(() => sim.failSite({ site: "West" })).toThrow("It has North, South, Far");
    expect(() => sim.mute({ system: "DS8000:BOX:2107.ZZZ99" })).toThrow("no system");
    expect(() => sim.cutLink({ systems: [a.id, b.id], lss: "77" })).toThrow("no LSS 77");
    expect(() => sim.write({ volumes: a.vols("1000", "7777") })).toThrow("no volume");
    expect(() => sim.write({ volumes: a.vols("1000", "1000") })).toThrow("named twice");
    expect(() => sim.hang({ command: "freeze" })).toThrow("no command freeze");
    expect(sim.status()).toEqual(before);
  });
});
