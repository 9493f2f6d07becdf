import { deserialize, serialize } from "node:v8";
import { expect, it } from "vitest";
import { bench, pass } from "@/test/support/sim-bench";
import { hex } from "./hex";

it("mirrors two full arrays, has no work left for idle pairs, and can save them", async () => {
  const volumes = [{ ids: "0000-FEFF", format: "FB", gib: 1 }];
  const { world, a, b, to, paths } = bench({
    copySeconds: 0.2,
    systems: ["AAA11", "0BB21"].map((serial) => ({
      type: "ds8000",
      serial,
      site: "North",
      volumes,
    })),
  });
  // Each LSS mirrors to the next: the longest chain of references that saving can meet.
  const lsss = Array.from({ length: 255 }, (_, lss) => `${hex(lss, 2)}:${hex((lss + 1) % 255, 2)}`);
  await paths(a, b, "-consistgrp", lsss);
  await a.run(`mkpprc ${to(a, b)} -type mmir 0000-FDFF:0100-FEFF FE00-FEFF:0000-00FF`);
  await pass(1);
  expect(await a.rows("lspprc -state full-duplex 0000-FFFF")).toHaveLength(65_280);
  expect(world.state.ds.copying.size).toBe(0);
  expect(deserialize(serialize(world.state)).ds.volumes.size).toBe(2 * 65_280);
});
