import { expect, test } from "vitest";
import { conditionOf } from "@/server/domain/alerts/conditions";
import { GATHER_MS } from "@/server/domain/alerts/digest";
import { volumeId } from "@/server/domain/ids";
import { withRig } from "@/test/rig/rig";
import { NORTH, PREPARED, SOUTH } from "@/test/rig/scenes";
import { estateFor } from "@/test/support/estate";

const hex = (number) => number.toString(16).toUpperCase().padStart(2, "0");
const LSSS = Array.from({ length: 40 }, (_, at) => hex(0x10 + at));
const NUMBERS = Array.from({ length: 250 }, (_, at) => hex(at));

test("10,000 suspended pairs raise a few alerts, close enough together to leave as one", () => {
  const estate = estateFor({ sites: 2, holdSeconds: 120, copySeconds: 0.1 });
  const volumes = LSSS.map((lss) => ({ ids: `${lss}00-${lss}F9`, format: "FB", gib: 1 }));
  for (const system of estate.systems) system.volumes = volumes;
  const sets = LSSS.flatMap((lss) =>
    NUMBERS.map((at) => ({ H1: volumeId(NORTH, lss + at), H2: volumeId(SOUTH, lss + at) })),
  );
  return withRig({ estate }, async (rig) => {
    await rig.engine.createSession("one", "mmfofb", {
      description: "",
      locations: {},
      options: {},
    });
    await rig.add(sets);
    await rig.command("start_h1:h2");
    await rig.reach(PREPARED);

    rig.events.length = 0;
    const cutAt = Date.now();
    rig.sim.cutLink({ systems: [NORTH, SOUTH] });
    rig.sim.write({ volumes: [sets[0].H1], rate: 10 });
    await rig.reach("Suspended, Severe, Yes");
    expect(Date.now() - cutAt).toBeLessThan(GATHER_MS);
    await rig.clock.pass(GATHER_MS / 1000);

    expect(rig.view().copySets).toBe(10_000);
    const raised = rig.events.flatMap((line) => conditionOf(line.split(" ")[0]) ?? []);
    expect(raised).toEqual(expect.arrayContaining(["protection", "state", "status"]));
    expect(raised.length).toBeLessThan(10);
  });
});
