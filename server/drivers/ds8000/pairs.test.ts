import fc from "fast-check";
import { expect, test } from "vitest";
import { hex } from "@/server/domain/words";
import { NameReader } from "./names";
import { PairReader } from "./pairs";
import { Listing } from "./replies";

const EAST = "DS8000:BOX:2107.EAST1";
const HEADER = "ID|State|Reason|Type|Out Of Sync Tracks|Timeout (secs)|PPRC CG";
const SYNCED = "Full Duplex|-|Metro Mirror|0|60|Enabled";
const FAILED = "Suspended|Internal Conditions Target|Metro Mirror|3|60|Enabled";
const FROZEN = "Suspended|Freeze|Metro Mirror|3|60|Enabled";
const TARGET = "Target Full Duplex|-|Metro Mirror|0|-|-";

const row = (facts, number) =>
  `IBM.2107-75EAST1/${hex(number, 4)}:IBM.2107-75WEST1/${hex(number, 4)}|${facts}`;
const west = (number) => `DS8000:2107.WEST1:VOL:${hex(number, 4)}`;

function reader(header = HEADER) {
  const pairs = new PairReader(EAST, new NameReader(EAST));
  return (rows, holdMs = 0) =>
    pairs.read(new Listing("lspprc", [header, ...rows].join("\n")), async () => holdMs);
}

test("a row reads as it would alone, whatever stands above it and whatever was listed before", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(fc.constantFrom(SYNCED, FAILED, FROZEN), { maxLength: 4 })),
      async (polls) => {
        const read = reader();
        for (const rows of polls.map((poll) => poll.map(row))) {
          const alone = await Promise.all(rows.map((one) => reader()([one])));
          const expected = alone.flatMap(({ asSource }) => [...asSource]);
          expect([...(await read(rows)).asSource]).toEqual(expected);
        }
      },
    ),
    { seed: 1, numRuns: 50 },
  ));

test("one pair that stops is seen in a long listing, which lets the event loop turn", async () => {
  const [read, rows] = [reader(), Array.from({ length: 5_000 }, (_, at) => row(SYNCED, at))];
  const { asSource } = await read(rows);
  expect((await read(rows)).asSource).toBe(asSource);

  let hasTurned = false;
  setImmediate(() => (hasTurned = true));
  const after = await read(rows.with(4_998, row(FAILED, 4_998)));
  const stopped = [...after.asSource.values()].filter(({ stop }) => stop);
  expect(stopped).toMatchObject([{ target: west(4_998), stop: { cause: "fault" } }]);
  expect([after.asSource.size, hasTurned]).toEqual([5_000, true]);
});

test("a hold that the listing does not give is asked for anew, though the listing is the same", async () => {
  const read = reader(HEADER.replace("PPRC CG", "Other"));
  for (const holdMs of [60_000, null]) {
    expect((await read([row(SYNCED, 0)], holdMs)).asSource.get(west(0)).holdMs).toBe(holdMs);
  }
});

test("rows that share a first cell which is not their ID are each read", async () => {
  const read = reader(`Extra|${HEADER}`);
  const { asSource } = await read([0, 1].map((number) => `x|${row(SYNCED, number)}`));
  expect([...asSource.keys()]).toEqual([west(0), west(1)]);
});

test("a pair within one array is told by its state, and any other by who owns its source", async () => {
  const { asSource, asTarget } = await reader()([
    `0000:0100|${SYNCED}`,
    `0000:0100|${TARGET}`,
    `IBM.2107-75WEST1/0001:0101|${FROZEN}`,
  ]);
  const numbers = (pairs) => [...pairs.keys()].map((id) => id.slice(-4));
  expect([numbers(asSource), numbers(asTarget)]).toEqual([["0100"], ["0100", "0101"]]);
});
