import { expect, test } from "vitest";
import { RING_CHARACTERS, Traffic } from "./traffic";
import { DS_WORDING, XIV_WORDING } from "./wordings";
import { commandOf } from "./xiv/request";
import { DocumentReader } from "./xiv/xml";

const ENDPOINT = { host: "127.0.0.1", port: 1, username: "admin", password: "hunter2" };

async function watched(wording, answer) {
  const traffic = new Traffic();
  const open = async () => ({ isOpen: true, close: () => undefined, ask: async (x) => answer(x) });
  return { traffic, link: await traffic.watching(open, wording)(ENDPOINT) };
}

test("the ring keeps the newest exchanges, within its bound, and changes no reply", async () => {
  const long = "x".repeat(100_000);
  const { traffic, link } = await watched(DS_WORDING, () => long);
  for (let n = 0; n < 400; n++) expect(await link.ask(`lspprc ${n}`)).toBe(long);
  expect(JSON.stringify(traffic.recent()).length).toBeLessThan(RING_CHARACTERS);
  expect(traffic.recent().length).toBeGreaterThan(200);
  expect(traffic.recent().at(-1)).toMatchObject({
    request: "lspprc 399",
    reply: `${long.slice(0, 16_000)}…`,
  });
});

test("a password that an array echoes is hidden, even where the reply is cut", async () => {
  const { traffic, link } = await watched(DS_WORDING, (line) => `${"x".repeat(line)}hunter2`);
  for (const at of ["0", "15996"]) await link.ask(at);
  expect(JSON.stringify(traffic.recent())).not.toContain("hunt");
});

test("an XIV's traffic reads as text, and a request that is never answered still shows", async () => {
  const xml = '<command id="1"><code value="SUCCESS"/></command>';
  const { traffic, link } = await watched(XIV_WORDING, ({ name }) =>
    name === "vol_list" ? new DocumentReader().write(xml) : new Promise(() => undefined),
  );
  await link.ask(commandOf("vol_list", { pool: "gold" }));
  void link.ask(commandOf("cg_list"));
  expect(traffic.recent()).toMatchObject([
    { family: "xiv", request: "vol_list pool=gold", reply: xml },
    { request: "cg_list", reply: null, tookMs: null },
  ]);
});

test("a request whose reply cannot be read is traced too", async () => {
  const { traffic, link } = await watched(XIV_WORDING, () => new DocumentReader().write("<a></b>"));
  const traced = [];
  traffic.tracer = (exchange) => traced.push(exchange);
  await expect(link.ask(commandOf("vol_list"))).rejects.toThrow("not well-formed");
  expect(traced).toMatchObject([{ request: "vol_list", reply: null, tookMs: expect.any(Number) }]);
});
