import { expect, test } from "vitest";
import { inGroups } from "./command-order";

test("commands are grouped, none is lost, and Terminate is last", () => {
  const labels = ["StartGC H1->H2", "Terminate", "Unheard of", "Stop", "Suspend", "Start H1->H2"];
  const groups = inGroups(labels.map((label) => ({ label })));
  expect(groups.map((group) => group.map(({ label }) => label))).toEqual([
    ["Start H1->H2", "StartGC H1->H2"],
    ["Suspend", "Stop"],
    ["Unheard of", "Terminate"],
  ]);
});
