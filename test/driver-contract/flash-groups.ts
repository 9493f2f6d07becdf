import { expect, test } from "vitest";
import { eventually, expectCopy, openWithVolumes, pair, SVC, write } from "./bench";

export function testFlashGroups() {
  test("a FlashCopy group gives a consistent copy under load, twice running", async () => {
    const { flashGroups, look, volumes } = await openWithVolumes(SVC.ids[0]);
    const [from, to] = [volumes.slice(0, 3), volumes.slice(3, 6)];
    const flashes = async () => [...(await look()).flashes.values()];
    const mappings = async () => (await flashes()).map(({ mapping }) => mapping);
    const reach = (stage) =>
      eventually(async () => [...new Set((await mappings()).map((one) => one.stage))]).toEqual([
        stage,
      ]);

    await flashGroups.create(
      "a b",
      from.map((one, at) => pair(one, to[at])),
      { rate: 0, incremental: true },
    );
    await reach("unused");
    let last = await write(from);
    for (const isLast of [false, true]) {
      await flashGroups.prepare("a b");
      await reach("prepared");
      await flashGroups.start("a b");
      last = (await expectCopy(to, last)) + 1;
      const [flash] = await flashes();
      expect(flash).toMatchObject({
        valid: true,
        recording: true,
        backgroundCopy: false,
        outOfSyncTracks: expect.toSatisfy((tracks) => tracks > 0),
      });
      if (isLast) break;
      await flashGroups.stop("a b");
      await reach("stopped");
      expect((await flashes())[0]).toMatchObject({ valid: false, outOfSyncTracks: 0 });
    }
    await flashGroups.setRate(await mappings(), 100);
    await reach("copied");

    await flashGroups.leave((await mappings()).slice(0, 1));
    await flashGroups.prepare("a b");
    await flashGroups.remove((await mappings()).slice(1, 2));
    await eventually(mappings).toMatchObject([
      { group: null, stage: "copied" },
      { group: "a b", stage: "prepared" },
    ]);
    await flashGroups.remove(await mappings());
    await flashGroups.dissolve("a b");
    expect(await look()).toMatchObject({ flashes: new Map(), flashGroups: new Set() });
  });
}
