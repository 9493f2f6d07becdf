import { describe, expect, test } from "vitest";
import { systemOf, volumeId } from "@/server/domain/ids";
import { siteOf } from "@/server/domain/roles";
import { DEFINITIONS, sessionType } from "@/server/domain/session-types/catalog";
import { CYLINDER_BYTES } from "@/server/domain/storage";
import { finish } from "@/server/domain/work";
import { judge, volumesNamed } from "./judge";

const GIB = 2 ** 30;
const [EAST, WEST, FAR] = ["EAST1", "WEST1", "FAR01"].map((serial) => `DS8000:BOX:2107.${serial}`);
const ESS = "ESS:BOX:2105.OLD01";
const SYSTEMS = new Map([
  [EAST, "East"],
  [WEST, "West"],
  [FAR, "Far"],
  [ESS, null],
]);
const east = (number) => volumeId(EAST, number);
const west = (number) => volumeId(WEST, number);

/** Every volume of a known system exists and is plain, unless `odd` says otherwise or has null. */
function judged(sets, { type = sessionType("mmfofb"), odd = {}, stored = [], ...rest } = {}) {
  const candidates = sets.map(({ stray, ...volumes }, at) => ({ line: at + 2, volumes, stray }));
  const proposal = { unit: "line", candidates, notes: [] } as const;
  const plain = { format: "FB", sizeBytes: 16 * GIB, spaceEfficient: false, protected: false };
  const volumes = finish(volumesNamed(proposal))
    .references.filter((id) => SYSTEMS.has(systemOf(id)) && odd[id] !== null)
    .map((id) => [id, { id, systemId: systemOf(id), ...plain, ...odd[id] }]);
  return finish(
    judge(proposal, {
      type,
      siteLocations: {},
      copySets: new Map(stored.map((set) => [set.H1, { volumes: set, sizeBytes: 16 * GIB }])),
      roleOf: (id) => type.roles.find((role) => stored.some((set) => set[role] === id)),
      shape: { family: undefined, homes: {}, copySets: stored.length },
      holds: () => true,
      optionsLackedBy: () => [],
      systems: new Map([...SYSTEMS].map(([id, location]) => [id, { location }])),
      volumes: new Map(volumes),
      otherSessionsWithVolume: () => [],
      otherSessionsWithLssPair: () => [],
      ...rest,
    }),
  );
}

const said = ({ rows }) =>
  rows.map(({ verdict, messages }) => [verdict, ...messages.map(({ id }) => id)].join(" "));

const [H1, H2] = [east("1000"), west("2000")];

test("accepts a copy set however it is typed, and stores it as TPC-R spells it", () => {
  const { rows, accepted } = judged([{ H1: ` ${H1.toLowerCase()}`, H2 }]);
  expect(rows).toEqual([{ line: 2, volumes: { H1, H2 }, verdict: "valid", messages: [] }]);
  expect(accepted).toEqual([{ volumes: { H1, H2 }, sizeBytes: 16 * GIB }]);
});

const cylinders = (amount) => ({ format: "CKD", sizeBytes: amount * CYLINDER_BYTES });

test.each([
  ["IWNL2060E", "No volume is given for H2.", { H2: " " }, {}],
  ["IWNL2061E", 'For H2, "2000" is not a volume ID', { H2: "2000" }, {}],
  ["IWNL2061E", `"${"x".repeat(80)}..."`, { H2: "x".repeat(5000) }, {}],
  ["IWNL2062E", "in a column that the header does not name", { stray: west("2001") }, {}],
  ["IWNL2063E", "both H1 and H2", { H2: H1 }, {}],
  ["IWNL2065E", "as H1 of a different copy set", {}, { stored: [{ H1, H2: west("2001") }] }],
  ["IWNL2065E", "as H2 of a different copy set", {}, { stored: [{ H1: east("1001"), H2 }] }],
  ["IWNL2066E", "Add DS8000:BOX:2107.OTHER first", { H2: "DS8000:2107.OTHER:VOL:2000" }, {}],
  ["IWNL2067E", `${H2} is unknown`, {}, { odd: { [H2]: null } }],
  [
    "IWNL2068E",
    "takes only DS8000 volumes",
    { H2: volumeId(ESS, "1000") },
    { type: { ...sessionType("mmfofb"), deviceTypes: ["DS8000"] } },
  ],
  ["IWNL2069E", `H1 volume ${H1} is protected`, {}, { odd: { [H1]: { protected: true } } }],
  ["IWNL2069E", `H2 volume ${H2} is protected`, {}, { odd: { [H2]: { protected: true } } }],
  ["IWNL2070E", "H1 is CKD", {}, { odd: { [H1]: cylinders(1113) } }],
  ["IWNL2071E", "H1 has 16 GiB", {}, { odd: { [H2]: { sizeBytes: 32 * GIB } } }],
  ["IWNL2071E", "17,179,869,696 bytes", {}, { odd: { [H2]: { sizeBytes: 16 * GIB + 512 } } }],
  ["IWNL2071E", "3,339 cylinders", {}, { odd: { [H1]: cylinders(1113), [H2]: cylinders(3339) } }],
  [
    "IWNL2074E",
    "is at West, but site 2 of this session is Far",
    {},
    { siteLocations: { 2: "Far" } },
  ],
])("refuses with %s: %s", (id, cause, change, setting) => {
  const { rows, accepted } = judged([{ H1, H2, ...change }], setting);
  expect(rows).toMatchObject([
    { verdict: "refused", messages: [{ id, text: expect.stringContaining(cause) }] },
  ]);
  expect(accepted).toEqual([]);
});

test("lets families of DS mix, and a system with no location serve any site", () => {
  const siteLocations = { 1: "East", 2: "West" };
  expect(said(judged([{ H1: volumeId(ESS, "1000"), H2 }], { siteLocations }))).toEqual(["valid"]);
});

test("gives a volume to the first valid row that asks for it", () => {
  const judgement = judged(
    [
      { H1: east("0000"), H2 },
      { H1, H2 },
      { H1: east("1001"), H2 },
      { H1, H2 },
    ],
    { odd: { [east("0000")]: null } },
  );
  expect(said(judgement)).toEqual([
    "refused IWNL2067E",
    "valid",
    "refused IWNL2064E",
    "present IWNL2041I",
  ]);
  expect(judgement.rows[2].messages[0].text).toContain("already used by line 3");
  expect(judgement.accepted).toHaveLength(1);
});

test("skips a copy set that the session has, even if it would now be refused", () => {
  const judgement = judged([{ H1, H2 }], { stored: [{ H1, H2 }], odd: { [H2]: null } });
  expect(said(judgement)).toEqual(["present IWNL2040I"]);
  expect(judgement.accepted).toEqual([]);
});

test("adds a copy set that touches other sessions, with every warning", () => {
  const judgement = judged([{ H1, H2 }], {
    otherSessionsWithVolume: ({ id }) => (id === H2 ? ["backup"] : []),
    otherSessionsWithLssPair: ({ source, target }) =>
      source.endsWith("EAST1:LSS:10") && target.endsWith("WEST1:LSS:20") ? ["ledger"] : [],
  });
  expect(said(judgement)).toEqual(["warning IWNL2050W IWNL2051W"]);
  expect(judgement.accepted).toHaveLength(1);
});

const MAY_BE_SPACE_EFFICIENT = {
  fc: ["T1"],
  mmsd: [],
  mmfofb: [],
  pmm: ["H2"],
  gmsd: ["J2"],
  gmfofb: ["J2"],
  pgm: ["H2", "J2"],
  pgm2s: ["H2", "J1", "J2"],
  mgm: ["J3"],
  pmgm: ["H3", "J3"],
  hs: [],
};

describe.each(DEFINITIONS.filter(({ keeper }) => keeper === "lockstep"))(
  "in a $code session",
  (type) => {
    const set = Object.fromEntries(
      type.roles.map((role, at) => [
        role,
        volumeId([EAST, WEST, FAR][siteOf(role) - 1], `1${at}00`),
      ]),
    );
    const rolesWhere = (verdict, vary) =>
      type.roles.filter((role) => said(vary(role))[0] === verdict).sort();

    test("a copy set with one system for each site is valid, and needs every role", () => {
      expect(said(judged([set], { type }))).toEqual(["valid"]);
      const without = (role) => judged([{ ...set, [role]: "" }], { type });
      expect(rolesWhere("refused IWNL2060E", without)).toEqual(type.roles.toSorted());
    });

    test("exactly the FlashCopy partners must share a system", () => {
      const partners = type.rolePairs
        .filter(({ kind }) => kind === "FC")
        .flatMap(({ from, to }) => [from, to]);
      const moved = (role) => judged([{ ...set, [role]: volumeId(ESS, "1000") }], { type });
      expect(rolesWhere("refused IWNL2073E", moved)).toEqual([...new Set(partners)].sort());
    });

    test("only point-in-time copies may be space-efficient", () => {
      const thin = (role) =>
        judged([set], { type, odd: { [set[role]]: { spaceEfficient: true } } });
      expect(rolesWhere("valid", thin)).toEqual(MAY_BE_SPACE_EFFICIENT[type.code]);
    });

    test("a shared LSS pair matters only to mirrors", () => {
      const { rows } = judged([set], { type, otherSessionsWithLssPair: () => ["ledger"] });
      expect(rows[0].verdict).toBe(type.code === "fc" ? "valid" : "warning");
    });
  },
);
