import { expect, test } from "vitest";
import { parseContainerId, parseSystemId, parseVolumeId, systemOf } from "./ids";

test("a cluster's name may hold a blank, and its system is then found again", () => {
  const system = systemOf(parseVolumeId("svc:vol:North 1:7"));
  expect([system, parseSystemId(system)]).toEqual(Array(2).fill("SVC:CLUSTER:NORTH 1"));
});

test.each([" ", "NORTH "])(
  "a cluster's name cannot be %j, which no system's ID ends in",
  (name) => {
    expect(parseVolumeId(`SVC:VOL:${name}:7`)).toBeUndefined();
    expect(parseContainerId(`SVC:IOGROUP:${name}:0`)).toBeUndefined();
  },
);
