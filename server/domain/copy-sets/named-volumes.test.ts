/** Judging, matching and exporting the volumes of SVC and XIV systems. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { containerId, volumeId } from "@/server/domain/ids";
import { sessionType } from "@/server/domain/session-types/catalog";
import { finish } from "@/server/domain/work";
import { judge } from "./judge";
import { selection } from "./match";
import { matchNames } from "./match-names";
import { readCopySetFile } from "./read-file";
import { writeCopySetFile } from "./write-file";

const [A, B, C, NEW] = ["A", "B", "C", "NEW"].map((name) => `SVC:CLUSTER:${name}`);
const [X, Y] = ["XIV:BOX:1", "XIV:BOX:2"];
const limits = { svc: { flashesPerGroup: 2 }, xiv: { volumesPerGroup: 2 } };
const SYSTEMS = new Map(
  [A, B, C, NEW, X, Y].map((id) => [
    id,
    {
      location: null,
      traits: { codeLevel: "9", mirrors: id !== NEW, limits: limits[id.slice(0, 3).toLowerCase()] },
    },
  ]),
);

const facts = (systemId, name, number, group = 0) => ({
  id: volumeId(systemId, String(number)),
  systemId,
  name,
  uid: `${systemId}/${name}`,
  groupId: containerId(systemId, String(group)),
  groupName: ["gold", "silver"][group],
  format: "FB",
  sizeBytes: 1,
  spaceEfficient: true,
  protected: false,
});
const NAMES = ["db_1", "db_2", "db_10", "db_1_copy", "db_2_copy", "db_10_copy", "log one"];
const VOLUMES = [...SYSTEMS.keys()].flatMap((system) => [
  ...NAMES.map((name, number) => facts(system, name, number)),
  facts(system, "old", 9, 1),
]);

/** "A:db_1" is SVC:VOL:A:db_1, and "1:db_1" is XIV:VOL:1:db_1. */
const given = (short) => `${/^\d/.test(short) ? "XIV" : "SVC"}:VOL:${short}`;

function judgeProposal(type, proposal, volumes = VOLUMES, rest = {}) {
  return finish(
    judge(proposal, {
      type,
      siteLocations: {},
      copySets: new Map(),
      shape: { family: undefined, homes: {}, copySets: 0 },
      roleOf: () => undefined,
      holds: () => true,
      optionsLackedBy: () => [],
      systems: SYSTEMS,
      volumes: new Map(volumes.map((volume) => [volume.id, volume])),
      otherSessionsWithVolume: () => [],
      otherSessionsWithLssPair: () => ["never asked"],
      ...rest,
    }),
  );
}

function judged(code, sets, rest?) {
  const type = sessionType(code);
  const candidates = sets.map((set, at) => ({
    line: at + 1,
    volumes: Object.fromEntries(set.split(",").map((one, n) => [type.roles[n], given(one)])),
  }));
  return judgeProposal(type, { unit: "row", candidates, notes: [] }, VOLUMES, rest);
}

test("a name, an ID and both together lead to one copy set, which keeps the UIDs", () => {
  const { rows, accepted } = judged("mmfofb", [
    "A:db_1,b:log one",
    "A:0,B:log\u00A0one",
    "A:0(db_1),B:6",
  ]);
  expect(rows.map(({ verdict }) => verdict)).toEqual(["valid", "present", "present"]);
  expect(accepted).toEqual([
    {
      volumes: { H1: "SVC:VOL:A:0", H2: "SVC:VOL:B:6" },
      uids: { H1: `${A}/db_1`, H2: `${B}/log one` },
      sizeBytes: 1,
    },
  ]);
});

const THREE = (source, target) => [1, 2, 10].map((n) => `${source}:db_${n},${target}:db_${n}_copy`);

test.each([
  ["IWNL2052W", "was given as payroll", "mmfofb", ["A:0(payroll),B:0"]],
  ["IWNL2066E", "Add SVC:CLUSTER:Z first", "mmfofb", ["A:db_1,Z:db_1"]],
  ["IWNL2068E", "takes only XIV volumes", "mmfofbxiv", ["A:db_1,B:db_1"]],
  ["IWNL2073E", "FlashCopy works within one", "fc", ["A:db_1,B:db_1"]],
  ["IWNL2075E", 'has none named "DB_1"', "mmfofb", ["A:DB_1,B:db_1"]],
  ["IWNL2077E", "XIV:VOL:1:0(db_1) is on XIV", "mmfofb", ["A:db_1,1:db_1"]],
  ["IWNL2080E", `${NEW}, which has no Metro`, "gmsdsvc", ["A:db_1,NEW:db_1"]],
  ["IWNL2081E", `is not on ${B}`, "mmfofb", ["A:db_1,B:db_1", "A:db_2,C:db_2"]],
  ["IWNL2081E", `is not on ${X}`, "snap", ["1:db_1", "2:db_2"]],
  ["IWNL2082E", "pool silver, but the rest of site 1 is in pool gold", "snap", ["1:db_1", "1:old"]],
  ["IWNL2083E", `both on ${X}`, "gmfofbxiv", ["1:db_1,1:db_2"]],
  ["IWNL2084E", "stays in one I/O group", "mmfofb", ["A:db_1,A:old"]],
  ["IWNL2085E", "at most 2 FlashCopy mappings", "fc", THREE("A", "A")],
  ["IWNL2085E", "at most 2 volumes", "mmfofbxiv", THREE("1", "2")],
  [
    "IWNL2076E",
    "ID of a deleted volume",
    "snap",
    ["1:0"],
    { roleOf: () => "H1", holds: () => false },
  ],
  ["IWNL2078E", "the others are on DS", "fc", ["A:0,A:1"], { shape: { family: "ds", homes: {} } }],
  ["IWNL2079E", "cannot honour dsinc", "fc", ["A:0,A:1"], { optionsLackedBy: () => ["dsinc"] }],
])("%s says of the last copy set: %s", (id, cause, code, sets, setting?) => {
  expect(judged(code, sets, setting).rows.map(({ messages }) => messages)).toEqual([
    ...sets.slice(1).map(() => []),
    [{ id, text: expect.stringContaining(cause) }],
  ]);
});

test.each([
  ["a mirror is not held to the limit on FlashCopies", "mmfofb", THREE("A", "B")],
  ["a system without mirroring takes FlashCopies", "fc", ["NEW:db_1,NEW:old"]],
  ["an SVC site may span I/O groups", "mmfofb", ["A:db_1,B:db_1", "A:old,B:old"]],
])("%s", (_, code, sets) => {
  expect(judged(code, sets).accepted).toHaveLength(sets.length);
});

test("a refused copy set settles nothing for those after it", () => {
  const { rows } = judged("mmfofb", ["A:db_1,NEW:db_1", "B:db_1,C:db_1"]);
  expect(rows.map(({ verdict }) => verdict)).toEqual(["refused", "valid"]);
});

describe("matching", () => {
  function matched(h1, h2, inOrder = false) {
    const chosen = selection.parse({ H1: { system: A, ...h1 }, H2: { system: B, ...h2 } });
    const work = matchNames({ selection: chosen, inOrder }, ["H1", "H2"], VOLUMES);
    const nameOf = (id) => VOLUMES.find((volume) => volume.id === id).name;
    return finish(work).candidates.map(({ volumes }) =>
      Object.values(volumes).map(nameOf).join(">"),
    );
  }

  test.each([
    [{ container: "silver" }, {}, ["old>old"]],
    [{ container: "svc:iogroup:a:1" }, { container: "gold" }, ["old"]],
    [{ ranges: "log one, 9" }, { ranges: "db_2; db_1" }, ["log one>db_2", "old>db_1"]],
    [
      { ranges: "*_copy" },
      {},
      ["db_1_copy>db_1_copy", "db_2_copy>db_2_copy", "db_10_copy>db_10_copy"],
    ],
    [{ ranges: "db_2, old" }, {}, ["db_2>db_2", "old>old"]],
    [
      { ranges: "db_*" },
      { system: A, ranges: "db_*_copy" },
      ["db_1>db_1_copy", "db_2>db_2_copy", "db_10>db_10_copy"],
    ],
  ])("%j with %j", (h1, h2, pairs) => {
    expect(matched(h1, h2)).toEqual(pairs);
  });

  test("in order, whatever the names", () => {
    expect(matched({ container: "silver" }, { container: "gold" }, true)).toEqual(["old>db_1"]);
  });

  test.each([
    [{ ranges: "db_1, DB_2" }, `"DB_2" fits no volume in ${B}`],
    [{ ranges: "db*", container: "silver" }, `in I/O group silver of ${B}`],
    [{ ranges: "*_*" }, "more than one *"],
  ])("refuses %j at its field", (h2, cause) => {
    expect(() => matched({}, h2)).toThrow(
      expect.objectContaining({
        message: expect.stringContaining(cause),
        field: "selection.H2.ranges",
      }),
    );
  });
});

test("an export reads back as the same volumes, whatever they are named", () => {
  const type = sessionType("mmfofbxiv");
  const name = fc.string({ unit: fc.constantFrom(..."01aH _.~-(),;|#=\"'é\t\n"), maxLength: 6 });
  const property = fc.property(name, name, (first, second) => {
    const volumes = [facts(X, first, 1), facts(Y, second, 1), facts(X, "other", 0)];
    const set = { H1: volumes[0].id, H2: volumes[1].id };
    const names = { [set.H1]: first, [set.H2]: second };
    const file = finish(writeCopySetFile({ name: "s", type }, [{ volumes: set }], 0, names));
    const { rows } = judgeProposal(type, finish(readCopySetFile(Buffer.from(file), type)), volumes);
    expect(rows).toMatchObject([{ verdict: "valid", volumes: set }]);
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

test.each(['="SVC:VOL:A:log one"', "'SVC:VOL:A:log one", "SVC:VOL:A:log one  # why"])(
  "a name with a space is read from the cell %s",
  (cell) => {
    const { candidates } = finish(readCopySetFile(Buffer.from(`H1\n${cell}`), sessionType("snap")));
    expect(candidates[0].volumes).toEqual({ H1: "SVC:VOL:A:log one" });
  },
);
