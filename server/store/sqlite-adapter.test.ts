import { renameSync } from "node:fs";
import Sqlite from "libsql";
import { beforeEach, expect, test } from "vitest";
import { openTestStore } from "@/test/support/stores";
import { storeFault } from "./faults";

let db, file, other;

beforeEach(async () => {
  const store = await openTestStore("sqlite");
  ({ db, location: file } = store);
  other = new Sqlite(file);
  return () => {
    other.close();
    return store.close();
  };
});

const write = (to, name, value = "") => to.setting.create({ data: { name, value } });
const committed = () => other.prepare("SELECT name FROM Setting ORDER BY name").pluck().all();

test("transactions open no new connection", async () => {
  await db.$executeRaw`CREATE TEMP TABLE OnThisConnection (n)`;
  await db.$transaction((tx) => write(tx, "kept"));
  const undone = db.$transaction(async (tx) => {
    await write(tx, "undone");
    throw new Error("No.");
  });
  await expect(undone).rejects.toThrow("No.");
  expect(await db.$queryRaw`SELECT n FROM OnThisConnection`).toEqual([]);
  expect(committed()).toEqual(["kept"]);
});

test.each([
  ["alone", () => write(db, "refused")],
  ["in a transaction", () => db.$transaction((tx) => write(tx, "refused"))],
])("writes commit after one, %s, has met another process's lock", async (_, refused) => {
  await db.$queryRaw`PRAGMA busy_timeout = 0`;
  other.exec("BEGIN IMMEDIATE");
  await expect(refused()).rejects.toThrow();
  other.exec("ROLLBACK");
  await write(db, "first");
  expect(committed()).toEqual(["first"]);
  await db.$transaction((tx) => write(tx, "second"));
  expect(committed()).toEqual(["first", "second"]);
});

test("nothing of a transaction is kept once the disk has filled in it", async () => {
  await db.$queryRaw`PRAGMA max_page_count = 1`;
  const filled = db.$transaction(async (tx) => {
    await write(tx, "before");
    await expect(write(tx, "large", "x".repeat(2 ** 20))).rejects.toThrow();
    await write(tx, "after");
  });
  await expect(filled).rejects.toThrow(/transaction/);
  await write(db, "later");
  expect(committed()).toEqual(["later"]);
});

test("a commit that is refused leaves no transaction open", async () => {
  other.exec("CREATE TABLE Child (name REFERENCES Setting DEFERRABLE INITIALLY DEFERRED)");
  const orphan = db.$transaction((tx) => tx.$executeRaw`INSERT INTO Child VALUES ('none')`);
  await expect(orphan).rejects.toThrow();
  await write(db, "later");
  expect(committed()).toEqual(["later"]);
});

test("a write made during a transaction is not undone with it", async () => {
  let beside;
  const undone = db.$transaction(async (tx) => {
    beside = write(db, "beside").then();
    await write(tx, "undone");
    throw new Error("No.");
  });
  await expect(undone).rejects.toThrow("No.");
  await beside;
  expect(committed()).toEqual(["beside"]);
});

test("a missing file is told as the disk's fault, until it is back", async () => {
  const faultOf = (work) => work.catch((error) => storeFault(error)?.id);
  const interrupted = db.$transaction(async (tx) => {
    await write(tx, "interrupted");
    renameSync(file, `${file}.moved`);
  });
  expect(await faultOf(interrupted)).toBe("IWNL5421E");
  expect(await faultOf(write(db, "alone"))).toBe("IWNL5421E");
  expect(await faultOf(db.$transaction((tx) => write(tx, "inside")))).toBe("IWNL5421E");
  renameSync(`${file}.moved`, file);
  await write(db, "later");
  expect(committed()).toEqual(["later"]);
});
