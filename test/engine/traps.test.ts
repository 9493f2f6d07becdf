import { expect, test } from "vitest";
import { cutOneLss, prepared } from "@/test/rig/scenes";

/** Notes the verbs that the source is sent. `delays` says how many milliseconds the answer to each takes. */
function listen(rig, delays) {
  const verbs = [];
  rig.tap = async (line, send) => {
    const [verb] = line.split(" ");
    if (/^(lspprc|(un)?freezepprc) -dev \S+AAA11/.test(line)) verbs.push(verb);
    const reply = await send(line);
    if (delays[verb]) await new Promise((resolve) => setTimeout(resolve, delays[verb]));
    return reply;
  };
  return verbs;
}

test("Suspend and Recover each read the pairs twice, and never between the freeze and its thaw", () =>
  prepared("mmfofb", async (rig) => {
    const verbs = listen(rig, { freezepprc: 50 });
    await rig.command("Suspend");
    await rig.clock.pass(1);
    expect(verbs.splice(0)).toEqual(["lspprc", "freezepprc", "unfreezepprc", "lspprc"]);
    await rig.command("Recover");
    expect(verbs).toEqual(["lspprc", "lspprc"]);
  }));

test("a trap does not wait for a freeze that is slow", () =>
  prepared("mmfofb", async (rig) => {
    const verbs = listen(rig, { freezepprc: 1_500 });
    const suspending = rig.engine.command(rig.engine.sessions.named("one"), "Suspend", {});
    await rig.clock.pass(0.6);
    expect(verbs).toEqual(["lspprc", "freezepprc", "lspprc"]);
    await rig.clock.finish(suspending);
  }));

test("the engine is pressed from a trap until the thaw, and no longer", () =>
  prepared("mmfofb", async (rig) => {
    const verbs = listen(rig, { lspprc: 100, freezepprc: 100 });
    expect(rig.engine.isPressed).toBe(false);
    cutOneLss(rig);
    await rig.clock.until(() => rig.engine.isPressed, 1);
    expect(verbs).not.toContain("freezepprc");
    expect(await rig.clock.until(() => !rig.engine.isPressed, 2)).toBe(true);
    expect(verbs).toContain("unfreezepprc");
  }));
