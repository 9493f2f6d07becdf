import { cpSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Sqlite from "libsql";
import { expect, onTestFinished, test } from "vitest";
import { verifyEvents } from "@/server/services/events/verify-events";
import { allModels, tableOf } from "@/server/store/backup/models";
import { openDatabase } from "@/server/store/database";
import { appendEvents } from "@/server/store/event-chain";
import { migrate } from "@/server/store/migrate";
import { MIGRATIONS, readMigrations } from "@/server/store/migrations";

/** Users' databases hold these checksums. */
const RELEASED = {
  "0001_initial": {
    "migration.sql": "9f52878b141378518c0c6b00b87e0e4ef4f33ef91b5f4502014e7083d9b3c951",
    "postgresql.sql": "6ad582d71c32cf64690ede083e00916502d2ec24bf2fa05cccd3bf1ed641f8e9",
  },
  "0002_servers": {
    "postgresql.sql": "e9ddee22c69ec7bfb63e656fff9ebe160b7a6957c9ee973efb823b0554ce0b26",
  },
  "0003_production": {
    "migration.sql": "c57cfdc14856095d08e26e2dca92552100f6bdc9a5e2e6930484fbabf39f8154",
    "postgresql.sql": "79c64658a2844741c6ad06782be8db5f84e3a2bee60180aba11bc6d44109f263",
  },
};

const SAMPLES = {
  TEXT: "Zürich 'one'",
  INTEGER: 7,
  REAL: 1.5,
  BOOLEAN: 1,
  DATETIME: "2026-03-01T10:20:30.456+00:00",
};

test("a released migration never changes", () => {
  expect(readdirSync(join(MIGRATIONS, Object.keys(RELEASED).at(-1)))).toContain("schema.prisma");
  for (const [name, scripts] of Object.entries(RELEASED)) {
    for (const [script, checksum] of Object.entries(scripts)) {
      expect(readMigrations(MIGRATIONS, script)).toContainEqual(
        expect.objectContaining({ name, checksum }),
      );
    }
  }
});

test("the first release's database keeps every row, and its events join the chain", async () => {
  const folder = mkdtempSync(join(tmpdir(), "lockstep-upgrade-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "lockstep.db");
  cpSync(join(MIGRATIONS, "0001_initial"), join(folder, "first", "0001_initial"), {
    recursive: true,
  });
  migrate(file, join(folder, "first"));

  const sqlite = new Sqlite(file);
  const all = (sql) => sqlite.prepare(sql).all();
  const tables = all("SELECT name FROM sqlite_schema WHERE type = 'table' AND name GLOB '[A-Z]*'");
  expect(tables).toHaveLength(22);
  // Every key is the same text, so every reference holds.
  sqlite.exec("BEGIN; PRAGMA defer_foreign_keys = ON");
  for (const { name } of tables) {
    const values = all(`PRAGMA table_info("${name}")`).map(({ type }) => SAMPLES[type]);
    sqlite.prepare(`INSERT INTO "${name}" VALUES (${values.map(() => "?").join()})`).run(values);
  }
  // A log that has been pruned, and is longer than a batch.
  sqlite.exec(`
    WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1199)
    INSERT INTO Event (at, severity, messageId, text) SELECT at, 'info', 'X', i FROM n, Event;
    COMMIT`);
  const contents = () => tables.map(({ name }) => all(`SELECT * FROM "${name}"`));
  const before = contents();

  expect(migrate(file).backup).toBeDefined();
  expect(contents()).toMatchObject(before);
  expect(all("PRAGMA foreign_key_check")).toEqual([]);
  sqlite.close();

  const db = openDatabase(file);
  onTestFinished(() => db.$disconnect());
  for (const model of allModels()) await tableOf(db, model).findMany({ take: 1 });
  await appendEvents(db, [{ at: new Date(), severity: "info", messageId: "X", text: "Upgraded" }]);
  const verify = () => verifyEvents({ db, events: { eventsKept: 1_200 } }, {});
  expect(await verify()).toMatchObject({ brokenAt: null, anchor: expect.stringMatching(/^1207:/) });

  await db.event.update({ where: { id: 9 }, data: { text: "Altered", hash: "" } });
  migrate(file);
  expect(await verify()).toMatchObject({ brokenAt: 9 });
});
