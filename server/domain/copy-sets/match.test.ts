import { expect, test } from "vitest";
import { numberOf, volumeId } from "@/server/domain/ids";
import { finish } from "@/server/domain/work";
import { match, poolsOf, selection } from "./match";

const [EAST, WEST] = ["DS8000:BOX:2107.EAST1", "DS8000:BOX:2107.WEST1"];
const KNOWN = new Map(
  [
    ..."1000 1001 1003 1100".split(" ").map((number) => volumeId(EAST, number)),
    ..."2000 2001 2002 2003 2100".split(" ").map((number) => volumeId(WEST, number)),
  ].map((id) => [id, {}]),
);

function matched(h1, h2) {
  const chosen = selection.parse({
    H1: { system: EAST.toLowerCase(), ranges: h1 },
    ...(h2 && { H2: { system: WEST, ranges: h2 } }),
  });
  const { candidates, notes } = finish(match(finish(poolsOf(chosen, ["H1", "H2"])), KNOWN));
  return {
    pairs: candidates.map(({ volumes }) => Object.values(volumes).map(numberOf).join(">")),
    notes: notes.map(({ text }) => text),
  };
}

test.each([
  ["1000-1003", "2000-2002", ["1000>2000", "1001>2001", "1003>2002"]],
  ["0x1100; 1000 - 1001", "2003,2001 2000", ["1100>2003", "1000>2001", "1001>2000"]],
  ["10-11", "2001-21ff", ["1000>2001", "1001>2002", "1003>2003", "1100>2100"]],
  ["1000-1001", "2100", ["1000>2100", "1001"]],
])("matches %s with %s in order", (h1, h2, pairs) => {
  expect(matched(h1, h2)).toEqual({ pairs, notes: [] });
});

test("matches LSSs by volume number, so that a gap shifts nothing", () => {
  expect(matched("10, 11", "20-21")).toEqual({
    pairs: ["1000>2000", "1001>2001", "1003>2003", "1100>2100"],
    notes: ["The selection for H2 has 1 volume with no H1 volume to match."],
  });
});

test("names the partner that an LSS lacks", () => {
  expect(matched("10", "21").pairs).toEqual(["1000>2100", "1001>2101", "1003>2103"]);
});

test.each([
  ["100", '"100" is not a volume'],
  ["2003-2000", '"2003-2000" is not a volume'],
  ["20-2003", '"20-2003" is not a volume'],
  ["20, 2001", "includes 2001 twice"],
  ["30-3F", `no volume in 30-3F on ${WEST}`],
  [undefined, "Choose a storage system and volumes for H2"],
])("refuses %s at its field", (ranges, cause) => {
  expect(() => matched("10", ranges)).toThrow(
    expect.objectContaining({
      message: expect.stringContaining(cause),
      field: "selection.H2.ranges",
    }),
  );
});
