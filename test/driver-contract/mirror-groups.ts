import { describe, expect, test } from "vitest";
import { failureOf } from "@/test/support/drivers";
import { bench, eventually, expectCopy, openWithVolumes, SVC, verify, write, XIV } from "./bench";

const PACE = { rpoSeconds: 30, intervalSeconds: 20 };

export function testMirrorGroups() {
  describe.each([
    { ...SVC, synchronous: true, pace: null },
    { ...SVC, synchronous: false, pace: null },
    { ...XIV, synchronous: true, pace: null },
    { ...XIV, synchronous: false, pace: PACE },
  ])("a mirrored $family group, synchronous: $synchronous", ({ ids, synchronous, pace }) => {
    const name = "pay roll";
    const groupAt = async (array) => (await array.look()).mirrorGroups.get(name);
    const endsAt = async (array) => [...(await array.look()).mirrorEnds.values()];
    const current = (array) =>
      eventually(async () => (await endsAt(array)).every(({ flow }) => flow === "current")).toBe(
        true,
      );

    async function unitsAt(array) {
      const ends = await endsAt(array);
      const loose = ends.filter(({ group }) => group === null);
      return loose.length < ends.length ? [await groupAt(array), ...loose] : loose;
    }

    /** As the engine's Start does. */
    async function build(source, target, numbers) {
      const plan = { name, peer: target.system.id, synchronous, pace };
      const pairs = numbers.map((at) => ({
        source: source.volumes[at],
        target: target.volumes[at],
      }));
      await target.mirrorGroups.prepare(
        { ...plan, peer: source.system.id },
        pairs.map((one) => one.target),
      );
      await source.mirrorGroups.prepare(
        plan,
        pairs.map((one) => one.source),
      );
      await source.mirrorGroups.create(plan, pairs);
      await source.mirrorGroups.start(await unitsAt(source));
      await current(source);
      await source.mirrorGroups.join(plan, await endsAt(source));
    }

    async function dismantle(...arrays) {
      for (const array of arrays) await array.mirrorGroups.remove(await endsAt(array));
      for (const array of arrays) {
        const { volumes } = await array.look();
        await array.mirrorGroups.unlock([...volumes.values()].filter(({ locked }) => locked));
        await array.mirrorGroups.dissolve(name);
      }
      for (const array of arrays) {
        const { mirrorEnds, mirrorGroups, volumeGroups } = await array.look();
        expect([mirrorEnds.size, mirrorGroups.size, volumeGroups.size]).toEqual([0, 0, 0]);
      }
    }

    test("is built, opened after a disaster, reversed, removed and built again", async () => {
      const [north, south] = await Promise.all(ids.map(openWithVolumes));
      const [from, to] = [north.volumes.slice(0, 2), south.volumes.slice(0, 2)];
      const written = await write(from);
      // A scheduled group is not consistent until its next replica, unless its pairs joined at rest.
      if (pace) await bench.sim.quiesce();
      await build(north, south, [0, 1]);
      const healthy = {
        scope: "group",
        flow: "current",
        consistent: true,
        synchronous,
        pace,
        fault: null,
      };
      expect(await groupAt(north)).toMatchObject({
        ...healthy,
        role: "source",
        peer: ids[1],
        madeHere: true,
      });
      expect(await groupAt(south)).toMatchObject({
        ...healthy,
        role: "target",
        peer: ids[0],
        madeHere: false,
      });
      expect((await endsAt(south))[0]).toMatchObject({
        volume: to[0].id,
        peerName: "db data",
        group: name,
      });

      await bench.sim.cutLink({ systems: ids });
      await eventually(() => groupAt(south)).toMatchObject({ linked: false });
      const cutOff = await groupAt(south);
      expect(cutOff).toMatchObject({
        flow: "stopped",
        consistent: true,
        canOpen: true,
        fault: expect.stringContaining("link"),
      });
      // The arrays' clocks are hours from UTC.
      if (cutOff.imageAt !== null)
        expect(Math.abs(Date.now() - cutOff.imageAt)).toBeLessThan(600_000);
      for (const repeat of [1, 2]) {
        await north.mirrorGroups.stop([await groupAt(north)]);
        await south.mirrorGroups.open([cutOff]);
        expect([repeat, (await groupAt(south)).role]).toEqual([repeat, "source"]);
      }
      await expectCopy(to, written);

      await bench.sim.quiesce();
      const writtenSouth = await write(to);
      await bench.sim.quiesce();
      await bench.sim.heal();
      await eventually(() => groupAt(north)).toMatchObject({ linked: true, role: "source" });
      await north.mirrorGroups.giveWay([await groupAt(north)]);
      await south.mirrorGroups.start([await groupAt(south)]);
      await current(south);
      await eventually(() => verify(from)).toEqual(await verify(to));
      await expectCopy(from, writtenSouth);

      await dismantle(south, north);
      await build(north, south, [0, 1]);
      await dismantle(north, south);
    });

    test("takes a pair while it runs, and lets pairs go without stopping", async () => {
      const [north, south] = await Promise.all(ids.map(openWithVolumes));
      await build(north, south, [0, 1]);
      if (pace) {
        for (const slower of [
          { rpoSeconds: 60, intervalSeconds: null },
          { rpoSeconds: 600, intervalSeconds: 300 },
        ]) {
          for (const array of [south, north]) {
            await array.mirrorGroups.setPace([await groupAt(array)], slower);
            expect((await groupAt(array)).pace).toEqual(slower);
          }
        }
      }
      await build(north, south, [2]);
      const ends = await endsAt(north);
      expect(ends.map(({ group }) => group)).toEqual([name, name, name]);

      await north.mirrorGroups.leave([ends[0]]);
      await north.mirrorGroups.remove([ends[1]]);
      expect(await endsAt(south)).toMatchObject([
        { peerName: "db data", group: null, flow: "current" },
        { peerName: "v2", group: name, flow: "current" },
      ]);
      expect(await failureOf(north.mirrorGroups.dissolve(name))).toMatchObject({
        failure: "refused",
      });

      await bench.sim.cutLink({ systems: ids });
      await eventually(() => groupAt(north)).toMatchObject({ linked: false });
      await dismantle(north, south);
    });
  });
}
