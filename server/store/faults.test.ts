import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openTestStore } from "@/test/support/stores";
import { storeFault } from "./faults";
import { LogFile } from "./log-file";

test("SQLite's own full disk is told as one, and a mistake of ours is not", async () => {
  const { db, close } = await openTestStore("sqlite");
  onTestFinished(close);
  const faultOf = (data) => db.setting.create({ data }).catch((error) => storeFault(error)?.id);
  await faultOf({ name: "twice", value: "" });
  expect(await faultOf({ name: "twice", value: "" })).toBeUndefined();
  await db.$queryRaw`PRAGMA max_page_count = 1`;
  expect(await faultOf({ name: "large", value: "x".repeat(2 ** 20) })).toBe("IWNL5420E");
});

test("a log file is rotated, and one that cannot be written harms nobody", async () => {
  const folder = mkdtempSync(join(tmpdir(), "lockstep-log-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const log = new LogFile(folder, "a.log", { size: "12B", rotate: 2 });
  for (let n = 1; n <= 9; n++) log.write(`line${n}\n`);
  await log.close();
  const blocked = new LogFile(join(folder, "a.log", "under a file"), "b.log");
  blocked.write("lost\n");
  await blocked.close();
  const parts = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]);
  expect(Object.fromEntries(parts)).toEqual({
    "a.log": "line9\n",
    "a.log.1": "line7\nline8\n",
    "a.log.2": "line5\nline6\n",
  });
});
