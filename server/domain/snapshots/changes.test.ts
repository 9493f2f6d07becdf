import { expect, test } from "vitest";
import { changesBetween } from "./changes";

const group = (id, rest = {}) => {
  return { id, name: id, takenAt: 1, priority: 1, locked: true, snapshots: [{}, {}], ...rest };
};

test("groups are followed by their IDs, so a reused name is not the old group", () => {
  const before = ["same", "edited", "old"].map((id) => group(id));
  const after = [
    group("same"),
    group("edited", { name: "test", locked: false, priority: 4 }),
    group("new", { name: "old" }),
  ];
  expect(changesBetween("vms", before, after)).toEqual([
    {
      id: "IWNL1223I",
      text: "Snapshot group edited of session vms was changed on the array. It is now named test, is unlocked and has deletion priority 4.",
    },
    { id: "IWNL1221W", text: expect.stringContaining("group old of session vms is gone") },
    { id: "IWNL1222I", text: expect.stringContaining("group old of session vms has appeared") },
  ]);
});
