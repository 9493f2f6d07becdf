import { describe, expect, test } from "vitest";
import { DEFINITIONS, sessionType } from "@/server/domain/session-types/catalog";
import { journalOf, sameRoles } from "@/server/domain/session-types/definition";
import { conditionOf, edgesOf, snapshotEdge } from "./edges";
import { FULL_SIZE, layOut } from "./layout";

/** The role pairs of a healthy session on `route`, with `changes` by role pair. */
function rolePairsOn(type, route, changes = {}) {
  const links = [...route.legs, ...(route.recovered ? [route.recovered] : [])].flatMap((leg) =>
    leg.kind === "GM" ? [leg, journalOf(leg), { from: leg.from, to: leg.journal }] : [leg],
  );
  return type.rolePairs.map((pair) => {
    const link = links.find((each) => sameRoles(each, pair));
    return {
      ...pair,
      ...(link && { from: link.from, to: link.to }),
      active: link !== undefined,
      state: link ? "Prepared" : "Defined",
      recoverable: { verdict: link ? "Yes" : "No" },
      progress: null,
      ...changes[pair.name],
    };
  });
}

function told(code, routeId, changes) {
  const type = sessionType(code);
  const route = type.routes.find(({ id }) => id === routeId);
  return edgesOf(rolePairsOn(type, route, changes))
    .map((edge) => `${edge.from}>${edge.to} ${edge.title}: ${conditionOf(edge)}`)
    .sort();
}

describe("what is drawn", () => {
  test("before a Start, the way that the data will take", () => {
    expect(told("pmgm", "Defined")).toEqual([
      "H1>H2 Metro Mirror: Not started",
      "H2>I3 Global Mirror: Not started",
      "I3>H3 FlashCopy: Not flashed",
      "I3>J3 Journal: Not started",
    ]);
  });

  test("only the present direction of a type that has two", () => {
    expect(told("pgm2s", "H2->H1")).toEqual([
      "H2>I1 Global Mirror: Prepared",
      "I1>H1 FlashCopy: Not flashed",
      "I1>J1 Journal: Forming groups",
    ]);
  });

  test("Global Copy and its progress, until there is a journal", () => {
    const copying = { state: "Preparing", progress: 99.9, recoverable: { verdict: "No" } };
    const changes = { "H1-H2": copying, "H1-J2": copying, "H2-J2": { state: "Defined" } };
    expect(told("gmsd", "H1->H2", changes)).toEqual([
      "H1>H2 Global Copy: Preparing · 99%",
      "H2>J2 Journal: No usable group",
    ]);
  });

  test("a silent source is never shown as well, and the journal keeps its group", () => {
    expect(told("gmsd", "H1->H2", { "H1-J2": { stale: true } })).toEqual([
      "H1>H2 Global Mirror: Unknown",
      "H2>J2 Journal: Holds a group",
    ]);
  });

  test("Global Mirror without a journal is one line, in either direction", () => {
    expect(told("gmfofbxiv", "Defined")).toEqual(["H1>H2 Global Mirror: Not started"]);
    expect(told("pgmsvc", "H1->H2")).toEqual([
      "H1>I2 Global Mirror: Prepared",
      "I2>H2 FlashCopy: Not flashed",
    ]);
    expect(told("pgmsvc", "H2->H1")).toEqual(["H2>H1 Global Mirror: Prepared"]);
  });

  test("a FlashCopy that is only prepared has copied nothing", () => {
    const prepared = { "H1-T1": { active: true, state: "Prepared" } };
    expect(told("fc", "Defined", prepared)).toEqual(["H1>T1 FlashCopy: Ready to flash"]);
  });

  test("the snapshots of a silent array are unknown, not absent", () => {
    const conditions = [2, 0, null].map((groups) => snapshotEdge(groups).condition);
    expect(conditions).toEqual(["Taken", "None taken", "Unknown"]);
  });

  test("which leg of a cascade is broken", () => {
    expect(
      told("mgm", "H1->H2->H3", { "H2-H3": { broken: true }, "H2-J3": { state: "Suspended" } }),
    ).toEqual([
      "H1>H2 Metro Mirror: Prepared",
      "H2>H3 Global Mirror: Broken",
      "H3>J3 Journal: Holds a group",
    ]);
  });
});

const stretchesOf = ({ points }) =>
  points.slice(1).map((end, index) => ({
    x: Math.min(points[index].x, end.x) - 1,
    y: Math.min(points[index].y, end.y) - 1,
    width: Math.abs(points[index].x - end.x) + 2,
    height: Math.abs(points[index].y - end.y) + 2,
  }));

const overlap = (a, b) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

test.each(DEFINITIONS)(
  "on every route of $code on $deviceTypes.0, each leg is drawn and nothing crosses",
  (type) => {
    for (const route of type.routes) {
      const { lines, nodes } = layOut(type.roles, edgesOf(rolePairsOn(type, route)), FULL_SIZE);
      for (const { from, to } of route.legs) {
        expect(
          lines.map(({ edge }) => edge),
          route.id,
        ).toContainEqual(expect.objectContaining({ from, to }));
      }
      for (const line of lines) {
        const { from, to } = line.edge;
        const others = [
          ...nodes.filter(({ role }) => role !== from && role !== to),
          ...lines.filter((other) => other !== line).flatMap(stretchesOf),
        ];
        const hit = others.filter((other) => stretchesOf(line).some((own) => overlap(own, other)));
        expect(hit, `${from} to ${to} on ${route.id}`).toEqual([]);
      }
    }
  },
);
