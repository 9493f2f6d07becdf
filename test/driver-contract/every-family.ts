import { describe, expect, test } from "vitest";
import { failureOf } from "@/test/support/drivers";
import { bench, counts, eventually, FAMILIES, GIB, idsOf, openWithVolumes } from "./bench";

export function testEveryFamily() {
  describe.each(FAMILIES)("the $family driver", ({ ids: [id], first, command, ...family }) => {
    test("discovers its system and volumes, and reads an array with no copies", async () => {
      const { system, volumes, look, connection } = await openWithVolumes(id);
      expect(system).toMatchObject({ id, deviceType: id.split(":")[0] });
      expect(volumes).toHaveLength(8);
      expect(volumes[0]).toMatchObject({ format: "FB", sizeBytes: GIB, ...first });
      expect(connection.endpoints()).toEqual(["connected"]);

      const reading = await look();
      expect([reading.asSource.size, reading.mirrorEnds.size, family.made(reading)]).toEqual([
        0, 0, 0,
      ]);
      if (reading.volumes) expect([...reading.volumes.keys()]).toEqual(idsOf(volumes));
    });

    test("tries a wrong password once, at one address", async () => {
      const { failedLogins } = await bench.statusOf(id);
      const connection = await bench.connect(id, { addresses: 3, login: { password: "not-it" } });
      const tries = [1, 2].map(() => failureOf(connection.discover()));
      for (const error of [...(await Promise.all(tries)), await failureOf(connection.discover())]) {
        expect(error).toMatchObject({ failure: "unreachable", id: "IWNL3502E" });
        expect(error.message).not.toContain("not-it");
      }
      expect((await bench.statusOf(id)).failedLogins).toBe(failedLogins + 1);
    });

    test("gives up on an array that hangs, and reads it again once it answers", async () => {
      const array = await bench.open(id);
      await array.look();
      await bench.sim.delay({ system: id, ms: 600_000 });
      // DS CLI signs in afresh for a second try, which only a delay lets it do.
      expect(await failureOf(array.read([], 200))).toMatchObject({ id: "IWNL3503E" });
      await bench.sim.heal();
      expect(family.made(await array.look())).toBe(0);
    });

    test("calls a change whose reply is lost unknown, and does not send it again", async () => {
      const array = await openWithVolumes(id);
      const before = (await counts())[command] ?? 0;
      await bench.sim.dropReply({ system: id, command });
      const error = await failureOf(family.make(array, ...array.volumes));
      expect(error).toMatchObject({ failure: "unknown", id: "IWNL3505E" });
      expect(family.made(await array.look())).toBe(1);
      expect((await counts())[command]).toBe(before + 1);
    });

    test("gives the array's own words for a refusal, by volume", async () => {
      const array = await openWithVolumes(id);
      const error = await failureOf(family.make(array, array.volumes[0], family.missing));
      expect(error).toMatchObject({ failure: "refused" });
      expect(error.message).toMatch(family.refusal);
      expect(error.refusals.get(family.missing.id)).toMatch(family.refusal);
    });

    test("polls with as many commands for four copies as for none, and not behind a change", async () => {
      const array = await openWithVolumes(id);
      const total = async () => {
        // A DS poll keeps its freeze session ready with lssi, in the background.
        return Object.values({ ...(await counts()), lssi: 0 }).reduce((sum, count) => sum + count);
      };
      async function cost() {
        const before = await total();
        await array.look();
        return (await total()) - before;
      }
      await array.look();
      const idle = await cost();
      for (const at of [0, 1, 2]) await family.make(array, ...array.volumes.slice(at * 2));
      await bench.sim.hang({ system: id, command, after: true });
      const hung = failureOf(family.make(array, ...array.volumes.slice(6)));
      await eventually(async () => family.made(await array.look())).toBe(4);
      expect(await cost()).toBe(idle);
      await bench.sim.heal();
      expect(await hung).toMatchObject({ failure: "unknown" });
    });
  });
}
