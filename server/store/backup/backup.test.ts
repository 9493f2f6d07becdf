import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { version } from "@/package.json";
import { Prisma } from "@/server/store/generated/client";
import { Secrets } from "@/server/store/secrets";
import { openTestStore, STORES } from "@/test/support/stores";
import { encode } from "./format";
import { allModels, backedUpModels, LEFT_OUT, tableOf } from "./models";
import { inspectBackup, loadBackup } from "./read";
import { writeBackup } from "./write";

const data = mkdtempSync(join(tmpdir(), "lockstep-backup-"));
const secrets = new Secrets(join(data, "secret.key"));
afterAll(() => rmSync(data, { recursive: true }));

const VALUES = {
  String: (n) => `"é\\ \n${n}`,
  Int: (n) => n,
  Float: (n) => 2 ** 50 + n / 2,
  Boolean: (n) => n === 1,
  DateTime: (n) => new Date(Date.UTC(2026, 0, n, 1, 2, 3, 456)),
};

/** Every column of a type has the same value, so each row finds its parents. */
const rowOf = ({ columns }, n) =>
  Object.fromEntries([...columns].map(([column, type]) => [column, VALUES[type](n)]));

const modelNamed = (wanted) => allModels().find(({ name }) => name === wanted);

async function newStore(store) {
  const opened = await openTestStore(store);
  onTestFinished(opened.close);
  return opened;
}

async function fill(db) {
  for (const model of backedUpModels()) {
    await tableOf(db, model).createMany({ data: [rowOf(model, 1), rowOf(model, 2)] });
  }
}

async function contentsOf(db) {
  const contents = {};
  for (const model of allModels()) {
    const orderBy = model.key.map((column) => ({ [column]: "asc" }));
    contents[model.name] = await tableOf(db, model).findMany({ orderBy });
  }
  return contents;
}

const load = (db, file) => loadBackup(db, file, async () => undefined);

test("every model and column is backed up, unless a reason is given", () => {
  const kept = backedUpModels().map(({ name }) => name);
  expect([...kept, ...Object.keys(LEFT_OUT)].sort()).toEqual(Object.keys(Prisma.ModelName).sort());
  for (const reason of Object.values(LEFT_OUT)) expect(reason).toMatch(/\w+ \w+.*\.$/);
  for (const { name, columns, key, parents } of backedUpModels()) {
    expect([...columns.keys()], name).toEqual(Object.keys(Prisma[`${name}ScalarFieldEnum`]));
    expect(key, name).not.toEqual([]);
    expect(kept, name).toEqual(expect.arrayContaining(parents));
  }
});

test.each([STORES, STORES.toReversed()])("every row moves from %s to %s", async (from, to) => {
  const [source, target] = [await newStore(from), await newStore(to)];
  await fill(source.db);
  // Long rows make short pages, which then end at every depth of the key.
  const history = Array.from({ length: 70 }, (_, n) => ({
    ...rowOf(modelNamed("HistoryInterval"), 1 + (n % 2)),
    ...{ measure: `m${n % 3}`, at: n % 5, rolePair: `r${n}`, gauges: "x".repeat(50_000) },
  }));
  await source.db.historyInterval.createMany({ data: history });
  await source.db.storageSystem.updateMany({ data: { location: null, discoveredAt: null } });
  const expected = await contentsOf(source.db);
  await source.db.login.create({ data: rowOf(modelNamed("Login"), 1) });

  const file = join(data, `from-${from}.gz`);
  await writeBackup({ location: source.location, secrets, data }, file);
  await load(target.db, file);
  expect(await contentsOf(target.db)).toEqual(expected);
  const numbered = { ...rowOf(modelNamed("Approval"), 3), id: undefined };
  expect(await target.db.approval.create({ data: numbered })).toMatchObject({ id: 3 });
  await expect(load(target.db, file)).rejects.toMatchObject({ id: "IWNL5327E" });
});

test.each(STORES)("on %s, a backup shows one moment, and holds up no write", async (store) => {
  const { db, location } = await newStore(store);
  const file = join(data, `busy-${store}.gz`);
  let [isDone, writes] = [false, 0];
  const backup = writeBackup({ location, secrets, data }, file).finally(() => (isDone = true));
  while (!isDone) {
    const n = ++writes;
    await db.$transaction([
      db.connection.create({ data: rowOf(modelNamed("Connection"), n) }),
      db.zosConnection.create({ data: { systemId: `${n}` } }),
    ]);
    await new Promise(setImmediate);
  }
  await backup;
  const lines = gunzipSync(readFileSync(file)).toString().trim().split("\n").map(JSON.parse);
  const countOf = (name) => lines.flatMap(({ model, rows }) => (model === name ? rows : [])).length;
  expect(countOf("ZosConnection")).toBe(countOf("Connection"));
  expect(writes).toBeGreaterThan(countOf("Connection") + 1);
});

describe("a backup file", () => {
  const [file, copy] = [join(data, "good.gz"), join(data, "copy")];
  let packed, text, location, close;
  beforeAll(async () => {
    const store = await openTestStore("sqlite");
    ({ location, close } = store);
    await fill(store.db);
    await writeBackup({ location, secrets, data }, file);
    packed = readFileSync(file);
    text = gunzipSync(packed).toString();
  });
  afterAll(() => close());

  function verdictOn(content) {
    writeFileSync(copy, content);
    return inspectBackup(copy).then(
      () => "whole",
      (error) => `${error.id} ${error.message}`,
    );
  }

  test.each([
    ["unpacked", () => text, /^whole/],
    ["saved on Windows", () => `\uFEFF${text.replaceAll("\n", "\r\n")}\r\n`, /^whole/],
    ["empty", () => "", /not a Lockstep backup/],
    ["another file", () => gzipSync("H1,H2\n"), /not a Lockstep backup/],
    ["one endless line", () => gzipSync(Buffer.alloc(2 ** 22, "x")), /not a Lockstep backup/],
    ["cut short", () => packed.subarray(0, -20), /its end is missing/],
    ["without its last line", () => text.replace(/.*\n$/, ""), /its end is missing/],
    ["without a middle line", () => text.replace(/\n.*/, ""), /does not match its checksum/],
    ["edited", () => text.replace("é", "e"), /does not match its checksum/],
    ["doubled", () => text + text, /something follows its checksum/],
    ["of a later format", () => text.replace('Version":1', 'Version":2'), /newer Lockstep/],
    ["of a later Lockstep", () => text.replace(version, "100.0.0"), /newer .*100\.0\.0/],
  ])("%s", async (_what, content, verdict) => {
    expect(await verdictOn(content())).toMatch(verdict);
  });

  test.each([
    [{ model: "Setting", rows: [{ name: "a", colour: "b" }] }, /newer .*Setting\.colour/],
    [{ model: "Future", rows: [{ id: 1 }] }, /newer .*Future/],
    [{ file: "../elsewhere", sealed: "" }, /line 2 cannot be read/],
  ])("with a right checksum and %j is refused", async (entry, verdict) => {
    let content = "";
    for await (const line of encode([JSON.parse(text.split("\n")[0]), entry])) content += line;
    expect(await verdictOn(content)).toMatch(verdict);
  });

  test("is refused wherever it is cut, or a bit is flipped", async () => {
    // The first 10 bytes are gzip's own notes, and the last 9 may end in unused bits.
    const places = fc.integer({ min: 10, max: packed.length - 10 });
    const property = fc.asyncProperty(places, fc.nat(7), async (at, bit) => {
      const flipped = Buffer.from(packed);
      flipped[at] ^= 1 << bit;
      expect(await verdictOn(flipped)).toMatch(/^IWNL532[234]E/);
      expect(await verdictOn(packed.subarray(0, at))).toMatch(/^IWNL532[23]E/);
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test("that is abandoned leaves nothing behind", async () => {
    const writing = writeBackup(
      { location, secrets, data },
      join(data, "cut.gz"),
      AbortSignal.abort(),
    );
    await expect(writing).rejects.toThrow();
    expect(readdirSync(data).filter((name) => name.startsWith("cut"))).toEqual([]);
  });
});
