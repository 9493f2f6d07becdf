import { describe, test } from "vitest";
import { lssOf } from "@/server/domain/ids";
import { DS, eventually, expectCopy, idsOf, openWithVolumes, pair, write } from "./bench";

export function testLssPairs() {
  describe("pairs between LSSs", () => {
    async function linked() {
      const [north, south] = await Promise.all(DS.ids.map(openWithVolumes));
      const [from, to] = [north.volumes.slice(0, 2), south.volumes.slice(0, 2)];
      const lssPair = { source: lssOf(from[0].id), target: lssOf(to[0].id) };
      await north.paths.establish(lssPair, await north.paths.availablePorts(lssPair));
      return { north, south, from, to, lssPair, pairs: from.map((one, at) => pair(one, to[at])) };
    }

    test("are frozen and failed over as a consistent copy, which is then flashed", async () => {
      const { north, south, from, to, lssPair, pairs } = await linked();
      const written = await write(from);
      await north.mirrors.establish(pairs, { synchronous: true });
      await eventually(async () => [...(await north.look()).asSource.values()]).toMatchObject([
        { state: "synced" },
        { state: "synced" },
      ]);
      await north.mirrors.freeze([lssPair], 30_000);
      await north.mirrors.thaw([lssPair], 30_000);
      const reversed = pairs.map(({ source, target }) => ({ source: target, target: source }));
      await south.mirrors.failover(reversed, { synchronous: true });
      const last = await expectCopy(to, written);

      const copies = south.volumes.slice(2, 4);
      await south.flashes.make(
        to.map((one, at) => pair(one, copies[at])),
        { backgroundCopy: true },
      );
      await expectCopy(copies, last);
    });

    test("form Global Mirror groups in their journals", async () => {
      const { north, south, from, to, lssPair, pairs } = await linked();
      const journals = south.volumes.slice(2, 4);
      const group = { master: lssPair.source, number: 1, subordinates: [] };
      await north.mirrors.establish(pairs, { synchronous: false });
      await south.flashes.make(
        to.map((one, at) => pair(one, journals[at])),
        { record: true, inhibitTarget: true, backgroundCopy: false },
      );
      await north.groups.open(group.master, 1);
      await north.groups.change("add", group.master, 1, idsOf(from));
      const written = await write(from);
      await north.groups.start(group, { intervalSeconds: 0, coordinationMs: 0, drainSeconds: 0 });
      await eventually(async () => (await north.groups.metrics(group)).formed).toBeGreaterThan(0);
      await north.groups.pause(group);
      await eventually(async () => (await north.groups.master(group)).state).toBe("paused");
      await expectCopy(journals, written);
    });
  });
}
