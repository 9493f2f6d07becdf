import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { lssOf, volumeId } from "@/server/domain/ids";
import { openTestStore, STORES } from "@/test/support/stores";
import { storeInventory } from "./inventory";
import { findVolumes, searchVolumes, setProtected } from "./volume-queries";

const NORTH = "DS8000:BOX:2107.AAA11";
const OLD = "ESS:BOX:2105.CCC31";

describe.each(STORES)("on %s", (store) => {
  let db, close;

  beforeAll(async () => {
    ({ db, close } = await openTestStore(store));
  });
  beforeEach(async () => {
    await db.connection.deleteMany();
    const systems = [NORTH, OLD].map((id) => ({
      id,
      deviceType: id.split(":")[0],
      name: id,
      nativeId: id,
      wwnn: id,
    }));
    await db.connection.create({
      data: {
        family: "ds",
        kind: "HMC",
        endpoints: "[]",
        secret: "",
        systems: { create: systems },
      },
    });
  });
  afterAll(() => close());

  function volume(number, facts = {}, system = NORTH) {
    const id = volumeId(system, number.toString(16).toUpperCase().padStart(4, "0"));
    return {
      id,
      name: `vol${number}`,
      uid: null,
      groupId: lssOf(id),
      groupName: null,
      format: "FB",
      sizeBytes: 2 ** 44,
      spaceEfficient: false,
      ...facts,
    };
  }

  const find = (query) => findVolumes(db, { offset: 0, limit: 50, ...query });
  const names = async (query) => (await find(query)).rows.map(({ name }) => name);

  test("a full array is stored, and listing it again writes only what changed", async () => {
    const all = Array.from({ length: 65_280 }, (_, number) => volume(number));
    await storeInventory(db, OLD, [volume(1, {}, OLD)]);
    expect(await storeInventory(db, NORTH, all)).toEqual({
      total: 65_280,
      added: 65_280,
      changed: 0,
      gone: [],
    });
    await setProtected(db, [all[1].id, all[2].id], true);

    const now = [volume(1, { name: "007", spaceEfficient: true }), ...all.slice(2), volume(0xff00)];
    expect(await storeInventory(db, NORTH, now)).toEqual({
      total: 65_280,
      added: 1,
      changed: 1,
      gone: [{ id: all[0].id, uid: null }],
    });
    expect((await find({ protected: true })).rows).toEqual(
      now.slice(0, 2).map((info) => ({ ...info, systemId: NORTH, protected: true })),
    );
    expect((await find({ limit: 1 })).total).toBe(65_281);
  });

  test("a search needs every word, and leads with an exact name or number", async () => {
    const named = { 0x100: "old_db_1", 0x101: "db_10", 0x102: "DB_1", 0x103: "dbx1", 0x2107: "x" };
    const volumes = Object.entries(named).map(([number, name]) => volume(+number, { name }));
    await storeInventory(db, NORTH, volumes);
    await storeInventory(db, OLD, [volume(0x102, { name: "older" }, OLD)]);
    const found = async (text, limit = 9) =>
      (await searchVolumes(db, text, limit)).map(({ name }) => name);
    expect(await found("db_1")).toEqual(["DB_1", "old_db_1", "db_10"]);
    expect(await found("2107", 2)).toEqual(["x", "old_db_1"]);
    expect(await found(" ccc31  0102")).toEqual(["older"]);
    expect(await found("%")).toEqual([]);
  });

  test("volumes are filtered, sorted and paged, and search text is only text", async () => {
    await storeInventory(db, NORTH, [
      volume(0x1000, { name: "db_log", sizeBytes: 3 }),
      volume(0x1001, { name: "DBxlog", sizeBytes: 20 }),
      volume(0x2000, { name: "100%'\\", sizeBytes: 1, format: "CKD" }),
    ]);
    await storeInventory(db, OLD, [volume(0x1000, { name: "old" }, OLD)]);
    const copySet = {
      h1: volume(0x1000).id,
      sizeBytes: 3,
      volumes: JSON.stringify({ H1: volume(0x1000).id, H2: volume(0x1000, {}, OLD).id }),
    };
    await db.session.create({ data: { name: "s", type: "mmsd", copySets: { create: copySet } } });

    expect(await names({ search: "DB_" })).toEqual(["db_log"]);
    expect(await names({ sort: "name" })).toEqual(["100%'\\", "db_log", "DBxlog", "old"]);
    expect(await names({ search: "%" })).toEqual(["100%'\\"]);
    expect(await names({ search: "'\\" })).toEqual(["100%'\\"]);
    expect(await names({ search: "vol:1001" })).toEqual(["DBxlog"]);
    expect(await names({ deviceTypes: ["ESS"] })).toEqual(["old"]);
    expect(await names({ format: "CKD" })).toEqual(["100%'\\"]);
    expect(await names({ container: "DS8000:2107.AAA11:LSS:10" })).toEqual(["db_log", "DBxlog"]);
    expect(await names({ inSession: true })).toEqual(["db_log", "old"]);
    expect(await names({ inSession: false })).toEqual(["DBxlog", "100%'\\"]);
    expect(
      await find({ system: NORTH, sort: "size", descending: true, offset: 1, limit: 1 }),
    ).toMatchObject({
      total: 3,
      rows: [{ name: "db_log" }],
    });
  });
});
