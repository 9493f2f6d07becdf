import { expect, test } from "vitest";
import { healthOf } from "./health";

const [A, B] = ["I0010", "I0230"].map((port) => ({ source: port, target: port }));
const half = {
  state: "degraded",
  ports: [
    { ...A, up: true },
    { ...B, up: false },
  ],
};
const portless = { state: "down", ports: [] };

test.each([
  ["one port has failed", { seen: half }, "degraded", ["I0010 up", "I0230 down"]],
  ["it is gone and needed", { needed: true }, "missing", ["I0230 missing"]],
  ["it is gone and not needed", {}, "missing", []],
  [
    "it is listed frozen and needed",
    { seen: portless, needed: true },
    "missing",
    ["I0230 missing"],
  ],
  ["it is listed frozen and not needed", { seen: portless }, "down", []],
  [
    "its source is silent",
    { heard: false, seen: half },
    "unknown",
    ["I0010 unknown", "I0230 unknown"],
  ],
  ["its source was never heard", { heard: false, needed: true }, "unknown", ["I0230 unknown"]],
])("a path's health when %s", (_, facts, state, ports) => {
  const health = healthOf({ heard: true, needed: false, remembered: [B], ...facts });
  expect(health.state).toBe(state);
  expect(health.ports.map((port) => `${port.source} ${port.state}`)).toEqual(ports);
});
