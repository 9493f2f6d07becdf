import iconv from "iconv-lite";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { rowsAsMessages } from "@/server/domain/copy-sets/report";
import { MAX_FILE_BYTES, MAX_ROWS } from "@/server/domain/csv/limits";
import { refusalOf, startTestServer } from "./support/server";
import { startSimulator } from "./support/simulator";

const volumes = [
  { ids: "0000-03FF", format: "FB", gib: 4 },
  { ids: "0400-0401", format: "FB", gib: 8 },
  { ids: "8000-8001", format: "CKD", gib: 4 },
];
const ESTATE = {
  copySeconds: 0.2,
  systems: [
    { type: "ds8000", serial: "EAST1", site: "East", volumes },
    { type: "ds8000", serial: "0WEST", site: "West", volumes },
  ],
};
const east = (number) => `DS8000:2107.EAST1:VOL:${number}`;
const west = (number) => `DS8000:2107.0WEST:VOL:${number}`;
const pair = (h1, h2 = h1) => ({ H1: east(h1), H2: west(h2) });
const row = (h1, h2) => Object.values(pair(h1, h2)).join(",");
const base64 = (content) => Buffer.from(content).toString("base64");
const csv = (...rows) => base64(["H1,H2", ...rows].join("\n"));
const ranges = (h1, h2 = h1) => ({
  H1: { system: "DS8000:BOX:2107.EAST1", ranges: h1 },
  H2: { system: "DS8000:BOX:2107.0WEST", ranges: h2 },
});
const ids = (messages) => messages.map(({ id }) => id);

let simulator, server, api;
beforeAll(async () => {
  simulator = await startSimulator(ESTATE);
  server = await startTestServer({ simulator });
  api = server.admin;
});
afterAll(async () => {
  await server?.stop();
  await simulator?.stop();
});
afterEach(async () => {
  for (const { name, state } of (await api.sessions.list.query({})).rows) {
    if (state !== "Defined") await api.sessions.run.mutate({ name, action: "terminate" });
    await api.sessions.remove.mutate({ name });
  }
});

async function create(name, more = {}) {
  await api.sessions.create.mutate({ name, type: "mmfofb", ...more });
  return name;
}

const stored = async (session) =>
  (await api.copySets.list.query({ session, limit: 5_000 })).rows.map(({ volumes }) => volumes);

const lastEvent = async (session) => (await api.events.list.query({ session, limit: 1 })).rows[0];

describe("import", () => {
  const MIXED = csv(
    row("0000"),
    east("0001"),
    row("0002", "0400"),
    "# a comment",
    row("0003", "0000"),
    row("0004", "7777"),
    row("8000", "0005"),
    row("0006"),
  );
  const FAULTS = [
    [3, "IWNL2060E"],
    [4, "IWNL2071E"],
    [6, "IWNL2064E"],
    [7, "IWNL2067E"],
    [8, "IWNL2070E"],
  ];
  const faults = ({ rows }) =>
    rows.flatMap(({ line, verdict, messages }) =>
      verdict === "refused" ? [[line, ...ids(messages)]] : [],
    );

  test("a check reports each row, and adds nothing", async () => {
    const session = await create("checked");
    const report = await api.copySets.checkImport.mutate({ session, file: MIXED });
    expect(faults(report)).toEqual(FAULTS);
    expect(report).toMatchObject({ added: 0, counts: { valid: 2, refused: 5 } });
    expect(await stored(session)).toEqual([]);
  });

  test("adds the valid rows, reports the others, and changes nothing the second time", async () => {
    const session = await create("mixed");
    const first = await api.copySets.import.mutate({ session, file: MIXED });
    expect(faults(first)).toEqual(FAULTS);
    expect(ids(first.messages)).toEqual(["IWNR1000I", "IWNL2004E"]);
    expect(rowsAsMessages(first).slice(0, 2)).toMatchObject([
      { id: "IWNR2001I", text: expect.stringContaining(`target ${west("0000")}`) },
      { id: "IWNL2060E", text: "Line 3: No volume is given for H2." },
    ]);
    expect(await lastEvent(session)).toMatchObject({
      user: "admin",
      text: expect.stringContaining("2 copy sets were added"),
    });

    const second = await api.copySets.import.mutate({ session, file: MIXED });
    expect(second).toMatchObject({ added: 0, counts: { present: 2, refused: 5 } });
    expect(await stored(session)).toEqual([pair("0000"), pair("0006")]);
  });

  test("bounds its answer, with trouble first, and adds every valid row all the same", async () => {
    const session = await create("large");
    const numbers = Array.from({ length: 1_024 }, (_, n) => n.toString(16).padStart(4, "0"));
    const file = csv(...numbers.map((number) => row(number)), "oops");
    const page = await api.copySets.checkImport.mutate({
      session,
      file,
      verdicts: ["valid"],
      offset: 1_022,
    });
    expect(page).toMatchObject({ total: 1_024, rows: [{ line: 1_024 }, { line: 1_025 }] });

    const report = await api.copySets.import.mutate({ session, file });
    expect(report).toMatchObject({ added: 1_024, total: 1_025 });
    expect(report.rows).toHaveLength(1_000);
    expect(report.rows[0]).toMatchObject({ line: 1_026, verdict: "refused" });
  });

  test("reads a spreadsheet's Unicode text", async () => {
    const session = await create("unicode");
    const text = `Ledger\r\nH2\tH1\tOwner\r\n${west("000a")}\t${east("000a")}\tZoë\r\n`;
    const file = base64(iconv.encode(text, "utf-16le", { addBOM: true }));
    const { messages } = await api.copySets.import.mutate({ session, file });
    expect(ids(messages)).toEqual(["IWNR1000I", "IWNL2006I"]);
    expect(await stored(session)).toEqual([pair("000A")]);
  });

  test.each([
    ["is empty", () => ""],
    ["workbook", () => base64("PK\x03\x04")],
    ["no column for H2", () => base64(`H1\n${east("0000")}`)],
    ["in base64", () => `H1,H2\n${row("0000")}`],
    ["larger than 32 MiB", () => base64(Buffer.alloc(MAX_FILE_BYTES + 1, "#\n"))],
    ["more than 200,000 rows", () => csv(`${row("0000")}\n`.repeat(MAX_ROWS + 1))],
  ])("refuses a whole file, and logs why: %s", async (cause, file) => {
    const session = await create("refused");
    const refusal = await refusalOf(api.copySets.import.mutate({ session, file: file() }));
    expect(refusal.text).toContain(cause);
    expect((await lastEvent(session)).text).toContain(cause);
    expect(await stored(session)).toEqual([]);
  });

  test("two imports of one file at once add it once", async () => {
    const session = await create("raced");
    const request = { session, file: csv(row("0000"), row("0001")) };
    // The later one finds the copy sets present or, if it was judged too early, is told so.
    const attempt = () =>
      api.copySets.import.mutate(request).then(
        ({ added }) => added,
        (error) => (error.data.messageId === "IWNL1031E" ? 0 : error),
      );
    expect((await Promise.all([attempt(), attempt()])).sort()).toEqual([0, 2]);
    expect(await stored(session)).toEqual([pair("0000"), pair("0001")]);
  });
});

test("an export, imported into a new session, gives the same copy sets for good", async () => {
  const selection = { ...ranges("00-01"), J2: ranges("02-03").H2 };
  await api.copySets.add.mutate({ session: await create("old", { type: "gmfofb" }), selection });
  const { file, fileName, messages } = await api.copySets.export.query({ session: "old" });
  expect([fileName, ids(messages)]).toEqual(["old.csv", ["IWNR1301I"]]);

  const session = await create("new", { type: "gmfofb" });
  const report = await api.copySets.import.mutate({ session, file });
  expect(report).toMatchObject({ added: 512, counts: { warning: 512 } });
  await server.restart();
  expect(await stored("new")).toHaveLength(512);
  expect(await stored("new")).toEqual(await stored("old"));
});

describe("add", () => {
  test("a match adds nothing until it is added, less its exceptions", async () => {
    const request = { session: await create("matched"), selection: ranges("0000-0002", "01") };
    const { rows } = await api.copySets.match.query(request);
    const matches = [pair("0000", "0100"), pair("0001", "0101"), pair("0002", "0102")];
    expect(rows.map(({ volumes }) => volumes)).toEqual(matches);
    expect(await stored("matched")).toEqual([]);
    await api.copySets.add.mutate({ ...request, except: [east("0001").toLowerCase()] });
    expect(await stored("matched")).toEqual([matches[0], matches[2]]);
  });

  test("refuses a lone copy set with its cause", async () => {
    const session = await create("located", { locations: { 1: "East", 2: "West" } });
    const refusalFor = async (copySet) =>
      (await refusalOf(api.copySets.add.mutate({ session, copySets: [copySet] }))).id;
    await api.storage.volumes.setProtection.mutate({ ids: [west("0401")], protected: true });
    expect(await refusalFor(pair("0401"))).toBe("IWNL2069E");
    expect(await refusalFor({ H1: west("0000"), H2: east("0000") })).toBe("IWNL2074E");
    expect(await refusalFor({ ...pair("0000"), J2: west("0001") })).toBe("IWNL2024E");
    expect(await stored(session)).toEqual([]);
  });

  test("warns of another session on the same LSSs, in either direction, but not of itself", async () => {
    await api.copySets.add.mutate({ session: await create("one"), copySets: [pair("0000")] });
    const verdicts = async (session, ...copySets) =>
      (await api.copySets.add.mutate({ session, copySets, check: true })).rows.map(
        ({ line, messages }) => [line, ...ids(messages)],
      );
    const reversed = { H1: west("0002"), H2: east("0002") };
    expect(await verdicts("one", pair("0001"))).toEqual([[1]]);
    expect(await verdicts(await create("two"), pair("0100"), pair("0001"), reversed)).toEqual([
      [2, "IWNL2051W"],
      [3, "IWNL2051W"],
      [1],
    ]);
  });

  test("a check says when new copy sets would start at once", async () => {
    const session = await create("running");
    await api.copySets.add.mutate({ session, copySets: [pair("0000")] });
    await api.sessions.run.mutate({ name: session, action: "start_h1:h2" });
    const { messages } = await api.copySets.checkImport.mutate({ session, file: csv(row("0001")) });
    expect(ids(messages)).toEqual(["IWNL2001I", "IWNL2005W"]);
  });
});

test("lists by page, order, text or H1 volume", async () => {
  const session = await create("listed");
  const copySets = [pair("0002", "0100"), pair("0400"), pair("0001", "010A")];
  await api.copySets.add.mutate({ session, copySets });
  const listed = async (input) =>
    (await api.copySets.list.query({ session, ...input })).rows.map(({ h1 }) => h1.slice(-4));
  expect(await listed({ offset: 1, limit: 1 })).toEqual(["0002"]);
  expect(await listed({ sort: "H2" })).toEqual(["0002", "0001", "0400"]);
  expect(await listed({ sort: "size", descending: true })).toEqual(["0400", "0002", "0001"]);
  expect(await listed({ search: "vol:010a" })).toEqual(["0001"]);
  expect(await listed({ h1: east("0002").toLowerCase() })).toEqual(["0002"]);
  expect((await refusalOf(listed({ h1: west("0100") }))).code).toBe("NOT_FOUND");
});

test("removes all that are named or, if one is not there, none", async () => {
  const session = await create("trimmed");
  await api.copySets.add.mutate({ session, selection: ranges("0000-0003") });
  const remove = (...numbers) => api.copySets.remove.mutate({ session, h1s: numbers.map(east) });
  expect((await refusalOf(remove("0000", "0009"))).id).toBe("IWNL1030E");
  expect(ids((await remove("0000")).messages)).toEqual(["IWNR1058I", "IWNR2002I", "IWNR1095I"]);
  expect(ids((await remove("0001", "0002", "0001")).messages)).toEqual(["IWNR1058I", "IWNR1095I"]);
  expect(await stored(session)).toEqual([pair("0003")]);
});

test("an operator changes only their own sessions, and a monitor can export", async () => {
  const session = await create("theirs");
  await api.copySets.add.mutate({ session, copySets: [pair("0100")] });
  const operator = await server.addUser("operator", "operator");
  await operator.sessions.create.mutate({ name: "mine", type: "mmfofb" });
  const file = csv(row("0000"));
  expect((await operator.copySets.import.mutate({ session: "mine", file })).added).toBe(1);

  for (const call of [
    () => operator.copySets.import.mutate({ session, file }),
    () => operator.copySets.checkImport.mutate({ session, file }),
    () => operator.copySets.match.query({ session, selection: ranges("00") }),
    () => operator.copySets.add.mutate({ session, copySets: [pair("0000")] }),
    () => operator.copySets.remove.mutate({ session, h1s: [east("0100")] }),
  ]) {
    expect((await refusalOf(call())).code).toBe("FORBIDDEN");
  }
  const monitor = await server.addUser("monitor", "monitor");
  const exported = await monitor.copySets.export.query({ session });
  expect(atob(exported.file).split("\n").slice(4)).toEqual(["H1,H2", row("0100"), ""]);
});
