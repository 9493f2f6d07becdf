import { expect, test } from "vitest";
import { freezeDriver } from "./freezes";

const to = (remote, lss) => [
  { source: `DS8000:2107.AAA11:LSS:${lss}`, target: `${remote}:${lss}` },
];

test("calls join an unsent command for the same arrays, but never past one of the other kind", async () => {
  const sent = [];
  const { freeze, thaw } = freezeDriver({
    between: ({ target }) => target.split(":")[0],
    changeNow: async (words) => void sent.push(words.join(" ")),
  });
  await Promise.all([
    freeze(to("south", "10"), 1),
    freeze(to("far", "11"), 1),
    freeze(to("south", "12"), 1),
    thaw(to("south", "13"), 1),
    thaw(to("south", "13"), 1),
    freeze(to("south", "13"), 1),
  ]);
  await freeze(to("south", "14"), 1);
  expect(sent).toEqual([
    "freezepprc south 10:10 12:12",
    "freezepprc far 11:11",
    "unfreezepprc south 13:13",
    "freezepprc south 13:13",
    "freezepprc south 14:14",
  ]);
});
