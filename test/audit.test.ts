import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { EventLog } from "@/server/services/events/event-log";
import { verifyEvents } from "@/server/services/events/verify-events";
import { hashOf } from "@/server/store/event-chain";
import { csmcliFor } from "./support/csmcli";
import { startTestServer } from "./support/server";

let server, db, cli;
beforeAll(async () => {
  server = await startTestServer();
  ({ db } = server.services);
  cli = csmcliFor(server);
});
afterAll(() => server.stop());

/** Adds events as the log would, in one statement. */
async function fill(amount) {
  let last = await db.event.findFirst({ orderBy: { id: "desc" } });
  const data = Array.from({ length: amount }, () => {
    const link = { id: (last?.id ?? 0) + 1, previousHash: last?.hash ?? "" };
    const event = { ...link, at: new Date(), severity: "info", messageId: "IWNL0001I", text: "x" };
    return (last = { ...event, hash: hashOf(event) });
  });
  await db.event.createMany({ data });
}

beforeEach(async () => {
  await server.services.events.flushed();
  await db.event.deleteMany();
  await fill(10);
});

const event = (text, more = {}) => ({ message: { id: "IWNL0001I", text }, ...more });
const verify = (anchor?) => server.admin.events.verify.query({ anchor });
const change = (id, data) => db.event.update({ where: { id }, data });
const remove = (id) => db.event.deleteMany({ where: { id } });

async function forge(id) {
  const forged = { ...(await db.event.findUnique({ where: { id } })), text: "forged" };
  await change(id, { text: forged.text, hash: hashOf(forged) });
}

test("two writers at once make one chain, whatever the text", async () => {
  const logs = [new EventLog(server.services), new EventLog(server.services)];
  const texts = ["nul \0", "half \ud83d", `${"x".repeat(3_998)}😀😀`, "é\r\n", ""];
  await Promise.all(logs.flatMap((log) => texts.map((text) => log.record(event(text)))));
  expect(await verify()).toMatchObject({ brokenAt: null, anchor: expect.stringMatching(/^20:/) });
});

test.each([
  ["a changed text", () => change(4, { text: "y" }), 4],
  ["a changed user", () => change(4, { user: "other" }), 4],
  ["a changed time", () => change(10, { at: new Date(0) }), 10],
  ["a missing entry", () => remove({ in: [6, 8] }), 6],
  ["a missing start", () => remove({ lte: 3 }), 1],
  ["an entry that was hashed again", () => forge(4), 5],
])("%s is named", async (_what, tamper, brokenAt) => {
  await tamper();
  expect(await verify()).toMatchObject({ brokenAt, anchor: null });
});

test.each([
  ["an end that was cut off", () => remove({ gte: 9 }), 9],
  ["an end that was hashed again", () => forge(10), 10],
])("%s shows only against an anchor", async (_what, tamper, brokenAt) => {
  const { anchor } = await verify();
  expect((await verify(anchor)).messages[0].id).toBe("IWNL4402I");
  await tamper();
  expect([(await verify()).brokenAt, (await verify(anchor)).brokenAt]).toEqual([null, brokenAt]);
});

test("what pruning leaves is sound, and a loss beyond it is not", async () => {
  const { anchor } = await verify();
  await fill(89);
  const events = new EventLog(server.services, 20);
  await events.record(event("the hundredth"));
  const { brokenAt, messages } = await verifyEvents({ db, events }, { anchor });
  expect([await db.event.count(), brokenAt, messages[0].id]).toEqual([20, null, "IWNL4403W"]);
  await remove(81);
  expect((await verifyEvents({ db, events }, {})).brokenAt).toBe(81);
});

test("csmcli verifies and exports a long log, in which no cell is a formula", async () => {
  await fill(1_100);
  const texts = ["=1+1", " @SUM(A1)", 'say "a";=B1\n+2', "Zürich"];
  for (const text of texts) {
    await server.services.events.record(event(text, { user: "007", sessionName: "1-2" }));
  }
  const file = join(server.data, "log.csv");
  expect((await cli.attended(`exportaudit -file "${file}"`)).code).toBe(0);
  expect(await cli.ok(`exportaudit -file "${file}"`, { input: "y\n" })).toContain("Replace it?");
  const rows = parse(readFileSync(file), { bom: true, columns: true });
  expect(rows.map(({ Entry }) => Number(Entry))).toEqual(rows.map((_, at) => at + 1));
  expect(rows.slice(1_110, 1_114)).toMatchObject(
    ["'=1+1", "' @SUM(A1)", `say "a";'=B1 +2`, "Zürich"].map((Event) => ({
      Event,
      User: "'007",
      Session: "'1-2",
    })),
  );

  expect((await cli.attended(`chkaudit -anchor ${rows.at(-1).Anchor}`)).code).toBe(0);
  await remove(1_001);
  expect(await cli.attended("chkaudit")).toEqual({
    code: 6,
    screen: "IWNL4421E The chain breaks at entry 1001, which is gone.\n",
  });
});
