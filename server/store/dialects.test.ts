/** The statements that are written by hand give the same results on both stores. */
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { DAY } from "@/server/domain/durations";
import { TIERS } from "@/server/domain/rpo/history";
import { openTestStore, STORES } from "@/test/support/stores";
import { engineStore } from "./engine-store";
import { appendEvents, hashOf } from "./event-chain";
import { findEvents } from "./event-queries";
import { addToHistory, pruneHistory, readHistory } from "./history";
import { storeInventory } from "./inventory";
import { loadPairings, savePairings } from "./pairings";
import { findVolumeFacts } from "./volume-facts";
import { findVolumes, volumesAfter } from "./volume-queries";

const SVC = "SVC:CLUSTER:NORTH";
const NOW = Date.parse("2028-01-01T00:00:00Z");
const PAGE = { offset: 0, limit: 50 };

describe.each(STORES)("on %s", (name) => {
  let db, close, store;
  beforeAll(async () => {
    ({ db, close } = await openTestStore(name));
    store = engineStore(db);
    const config = { description: "", locations: {}, options: {} };
    await store.saveSession({ id: "s", name: "s", type: "mmsd", config });
  });
  afterAll(() => close());

  test("two writers of events at once take turns", async () => {
    const event = { at: new Date(0), severity: "error", messageId: "X", text: "" };
    const ids = await Promise.all([appendEvents(db, [event, event]), appendEvents(db, [event])]);
    const rows = await db.event.findMany({ orderBy: { id: "asc" } });
    expect([Math.max(...ids), rows[2].previousHash]).toEqual([3, hashOf(rows[1])]);
    await db.event.deleteMany();
  });

  test("copy sets come back as they went in, and only the newest runs are kept", async () => {
    const sets = [
      { volumes: { H1: "B'\"", H2: "é\\" }, sizeBytes: 2 ** 50 + 1, uids: { H1: "1", H2: null } },
      { volumes: { H1: "a", H2: "b" }, sizeBytes: 1 },
      { volumes: { H1: "gone", H2: "c" }, sizeBytes: 1 },
    ];
    await store.addCopySets("s", sets);
    await store.removeCopySets("s", ["gone"]);
    const runs = Array.from({ length: 202 }, (_, n) => ({ id: `${n}`, startedAt: n, endedAt: n }));
    // A run that Prisma stored must sort among those of the bulk statement.
    const stored = { id: "201", sessionId: "s", startedAt: new Date(201) };
    await db.commandRun.create({ data: { ...stored, finished: false, journal: "{}" } });
    const runtime = { route: "é'\"\\" };
    await store.saveProgress([{ sessionId: "s", runtime, runs }]);
    const [loaded] = await store.loadSessions();
    expect(loaded.runtime).toEqual(runtime);
    expect(await db.commandRun.findMany({ where: { startedAt: new Date(200) } })).toMatchObject([
      { id: "200", finished: true },
    ]);
    expect([loaded.copySets, loaded.runs]).toEqual([sets.slice(0, 2), runs.slice(-1)]);
    expect(await store.listRuns("s", { offset: 199, limit: 5 })).toEqual({
      rows: [runs[2]],
      total: 200,
    });
  });

  test("the last of two paths or pairings with one key stands", async () => {
    const ports = [{ source: "I0000", target: "I0001" }];
    const path = { source: "a", target: "b", ports, automatic: true };
    await store.savePaths([{ ...path, automatic: false }]);
    await store.savePaths([{ ...path, ports: [] }, path]);
    expect(await store.loadPaths()).toEqual([path]);
    const pairing = { first: "b", second: "a", ports };
    await savePairings(db, [{ first: "a", second: "b", ports: [] }]);
    await savePairings(db, [{ ...pairing, ports: [] }, pairing]);
    expect(await loadPairings(db)).toEqual([pairing]);
  });

  test("history is merged, and pruned", async () => {
    const key = { sessionId: "s", rolePair: "H1-J2", tier: TIERS.rpo.full };
    const sample = (at, value) => ({ ...key, at, gauges: { exposure: [1, value, value] } });
    await addToHistory(db, [sample(NOW - 40 * DAY, 1), sample(NOW, 2)]);
    await addToHistory(db, [sample(NOW, 5), { ...sample(NOW, 1), sessionId: "deleted" }]);
    await pruneHistory(db, NOW);
    const kept = [];
    for await (const interval of readHistory(db, key, 0, NOW)) kept.push(interval);
    expect(kept).toEqual([{ at: NOW, gauges: { exposure: [2, 7, 5] } }]);
  });

  test("searches ignore the case of ASCII letters only, and times are exact", async () => {
    const event = { severity: "info", messageId: "IWNL0000I" };
    await appendEvents(db, [{ ...event, at: new Date(NOW), text: "Über 100%", user: "Åsa" }]);
    await appendEvents(db, [{ ...event, at: new Date(NOW + 1), text: "über", user: "ÅSA" }]);
    const texts = async (query) =>
      (await findEvents(db, { ...PAGE, ...query })).rows.map(({ text }) => text);
    expect(await texts({ search: "üBER" })).toEqual(["über"]);
    expect(await texts({ search: "%" })).toEqual(["Über 100%"]);
    expect(await texts({ user: "ÅsA", descending: true })).toEqual(["über", "Über 100%"]);
    expect(await texts({ user: "åsa" })).toEqual([]);
    expect(await texts({ from: NOW + 1, severities: ["info"] })).toEqual(["über"]);
    expect((await findEvents(db, { ...PAGE, to: NOW })).rows).toMatchObject([
      { at: new Date(NOW) },
    ]);
  });

  test("named volumes sort alike, and their facts are found by ID and by name", async () => {
    const system = { id: SVC, deviceType: "SVC", name: "n", nativeId: "n", wwnn: "n" };
    await db.connection.create({
      data: { family: "svc", kind: "", endpoints: "[]", secret: "", systems: { create: system } },
    });
    const volumes = ["b", "_c", "É", "A", "a-z"].map((name, n) => ({
      ...{ id: `SVC:VOL:NORTH:${n + 8}`, name, uid: `u${n}`, groupId: "g", groupName: null },
      ...{ format: "FB", sizeBytes: 2 ** 50 + n, spaceEfficient: n === 0 },
    }));
    await storeInventory(db, SVC, volumes);
    const names = async (sort) =>
      (await findVolumes(db, { ...PAGE, system: SVC, sort })).rows.map(({ name }) => name);
    expect(await names("name")).toEqual(["_c", "A", "a-z", "b", "É"]);
    expect(await names("id")).toEqual(["b", "_c", "É", "A", "a-z"]);
    const scanned = async (scan) =>
      (await volumesAfter(db, { ...scan, limit: 2 })).map(({ name }) => name);
    expect(await scanned({ system: SVC })).toEqual(["b", "_c"]);
    expect(await scanned({ system: SVC, after: volumes[1].id })).toEqual(["É", "A"]);
    expect(await scanned({ deviceTypes: ["SVC"], after: volumes[4].id })).toEqual(["b", "_c"]);
    const facts = await findVolumeFacts(db, [
      volumes[0].id,
      "SVC:VOL:NORTH:99",
      { system: SVC, name: "A" },
    ]);
    expect([...facts.values()]).toEqual(
      [volumes[0], volumes[3]].map((volume) => ({ ...volume, systemId: SVC, protected: false })),
    );
  });
});
