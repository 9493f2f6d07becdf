import { expect, test } from "vitest";
import { lssId, lssOf, volumeId } from "@/server/domain/ids";
import { Membership } from "@/server/domain/status/membership";
import { sampleTracks } from "./tracks";

const [A, B, FAR] = ["AAAAA", "BBBBB", "CCCCC"].map((serial) => `DS8000:BOX:2107.${serial}`);
const mirrors = [
  [A, "1000", 5],
  [A, "1001", 7],
  [A, "1002", 16_384, "joining"],
  [A, "1100", 0],
  [B, "1200", 30],
].map(([system, number, outOfSyncTracks, standing = "active"]) => ({
  source: volumeId(system, number),
  target: volumeId(FAR, number),
  outOfSyncTracks,
  standing,
}));
const batches = new Membership(
  mirrors.map(({ source, target }) => ({ volumes: { H1: source, H2: target }, sizeBytes: 1 })),
).batches({ from: "H1", to: "H2" });
const volumes = new Map(mirrors.map(({ source, standing }) => [source, standing]));
const members = mirrors.map(({ source }) => ({ lss: lssOf(source), volumes }));
const reading = { members, asSource: new Map(mirrors.map((mirror) => [mirror.target, mirror])) };
const hearing =
  (...systems) =>
  (system) => ({ reading: systems.includes(system) ? reading : null });

const OF_A = { [lssId(A, "10")]: [1, 12, 12], [lssId(A, "11")]: [1, 0, 0] };

test("tracks are added up by source LSS, but for those of a first copy", () => {
  expect(sampleTracks(batches, hearing(A, B))).toEqual({
    ...OF_A,
    [lssId(B, "12")]: [1, 30, 30],
    total: [1, 42, 42],
  });
});

test("a silent array leaves out its LSSs and the total, rather than counting as zero", () => {
  expect(sampleTracks(batches, hearing(A))).toEqual(OF_A);
  expect(sampleTracks(batches, hearing())).toEqual({});
});
