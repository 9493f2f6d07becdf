import { expect, test } from "vitest";
import { pathNews } from "./news";

function reading(...up: boolean[]) {
  const ports = up.map((up, at) => ({ source: `I00${at}0`, target: "I0010", up }));
  const state = !up.includes(true) ? "down" : up.includes(false) ? "degraded" : "up";
  const [source, target] = ["AAA11", "BBB22"].map((serial) => `DS8000:2107.${serial}:LSS:10`);
  return new Map([["key", { source, target, state, ports }]]);
}

test.each([
  ["a port fails", reading(true, true), reading(true, false), ["IWNL7012W"]],
  ["the last one fails", reading(true, false), reading(false, false), ["IWNL7012W"]],
  ["it is down at the first look", new Map(), reading(false), ["IWNL7012W"]],
  ["it stays down", reading(false), reading(false), []],
  ["it is frozen", reading(true), reading(), []],
  ["it is half mended", reading(false, false), reading(true, false), []],
  ["it is mended", reading(true, false), reading(true, true), ["IWNL7013I"]],
])("when %s", (_what, before, now, ids) => {
  expect(pathNews(before, now).map(({ id }) => id)).toEqual(ids);
});
