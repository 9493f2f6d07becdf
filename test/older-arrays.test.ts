import { expect, test } from "vitest";
import { systemId, volumeId } from "@/server/domain/ids";
import { withRig } from "./rig/rig";
import { HOLD, PREPARED } from "./rig/scenes";

const volumes = ["1000-1001", "1100-1101"].map((ids) => ({ ids, format: "FB", gib: 1 }));

test.each([
  ["DS6000", "DS6000"],
  ["ESS", "ESS"],
  ["ESS", "DS8000"],
])("Metro Mirror from %s to %s is frozen, recovered and brought home", (from, to) => {
  const systems = [
    { type: from.toLowerCase(), serial: "AAA11", site: "North", volumes },
    { type: to.toLowerCase(), serial: "BBB21", site: "South", volumes },
  ];
  const [north, south] = [systemId(from, "AAA11"), systemId(to, "BBB21")];
  const copySets = ["1000", "1100", "1001", "1101"].map((number) => ({
    H1: volumeId(north, number),
    H2: volumeId(south, number),
  }));

  return withRig({ estate: { holdSeconds: HOLD, copySeconds: 2, systems } }, async (rig) => {
    await rig.engine.createSession("one", "mmfofb", {
      description: "",
      locations: {},
      options: {},
    });
    await rig.add(copySets);
    rig.write("H1");
    await rig.command("start_h1:h2");
    await rig.reach(PREPARED);
    await rig.clock.pass(5);

    rig.sim.cutLink({ systems: [north, south], lss: "10" });
    await rig.reach("Suspended, Severe, Yes");
    await rig.clock.pass(HOLD * 2);
    await rig.command("recover");
    const { holds, lastWrite, lastWriteBeforeFault } = rig.sim.status();
    expect(holds.map(({ releasedBy }) => releasedBy)).toEqual(["command", "command"]);
    const copy = rig.verify("H2");
    expect(copy.consistent).toBe(true);
    expect(copy.write).toBeGreaterThanOrEqual(lastWriteBeforeFault);
    expect(copy.write).toBeLessThan(lastWrite);

    rig.sim.quiesce();
    rig.sim.heal();
    rig.write("H2");
    await rig.command("enable_copy_to_site_1");
    await rig.command("start_h2:h1");
    await rig.reach(PREPARED);
    rig.sim.quiesce();
    await rig.command("suspend");
    await rig.command("recover");
    expect(rig.verify("H1")).toEqual(rig.verify("H2"));
    expect(rig.verify("H1").write).toBeGreaterThan(lastWrite);

    await rig.command("terminate");
    expect(rig.sim.status().pairs).toEqual([]);
  });
});
