import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import WebSocket from "ws";
import { z } from "zod";
import { REQUEST_LIMITS } from "@/server/api/http/limits";
import { SUBSCRIPTIONS } from "@/server/services/events/changes";
import { PASSWORD, refusalOf, startTestServer } from "./support/server";

const MIB = 1024 * 1024;
const SCRIPT = 'self.theme = "därk";\n';
const FILES = {
  "index.html": `<script src="/_next/static/app.js"></script><script>${SCRIPT}</script>home`,
  "sessions.html": "sessions",
  "sessions/tree.txt": "tree",
  "404.html": "lost",
  "_next/static/app.js": "app",
};

const lab = {
  name: "lab",
  needs: "operate",
  routes(app, contextOf) {
    app.get("/who", (request) => ({ name: contextOf(request).actor.name }));
    app.post("/echo", (request) => z.object({ word: z.string() }).parse(request.body));
    app.get("/fault", () =>
      Promise.reject(Object.assign(new Error("inner detail"), { password: "hunter2" })),
    );
  },
};

const pagesFolder = mkdtempSync(join(tmpdir(), "lockstep-pages-"));
let server, cookie;
beforeAll(async () => {
  for (const [file, content] of Object.entries(FILES)) {
    mkdirSync(dirname(join(pagesFolder, file)), { recursive: true });
    writeFileSync(join(pagesFolder, file), content);
  }
  server = await startTestServer({ hooks: { pagesFolder, extensions: [lab] } });
  await server.addUser("monitor", "monitor");
  cookie = await cookieOf("admin");
});
afterAll(async () => {
  await server.stop();
  rmSync(pagesFolder, { recursive: true });
});
afterEach(() => vi.useRealTimers());

/** Over HTTPS, trusting only the server's own authority. `write` sends the body its own way. */
async function send(path, { body, write, base = server.url, ...headers } = {}) {
  const isPost = body !== undefined || write !== undefined;
  const request = (base.startsWith("https") ? https : http).request(base, {
    path,
    method: isPost ? "POST" : "GET",
    headers: { ...(isPost && { "content-type": "application/json" }), ...headers },
    ca: readFileSync(server.caFile),
  });
  if (write) write(request);
  else request.end(typeof body === "object" ? JSON.stringify(body) : body);
  const [response] = await once(request, "response");
  const answer = await text(response);
  request.destroy();
  const id = /"messageId":"(\w+)"/.exec(answer)?.[1];
  return { status: response.statusCode, headers: response.headers, text: answer, id };
}

const signIn = (username, options) =>
  send("/api/trpc/auth.signIn", { body: { username, password: PASSWORD }, ...options });
const cookieOf = async (username) =>
  (await signIn(username)).headers["set-cookie"][0].split(";")[0];

describe("pages", () => {
  test.each([
    ["/", 200, FILES["index.html"]],
    ["/sessions?name=x", 200, "sessions"],
    ["/sessions/", 200, "sessions"],
    ["/sessions/tree.txt?_rsc=1", 200, "tree"],
    ["/_next/static/app.js", 200, "app"],
    ["/nowhere", 404, "lost"],
    ["/_next", 404, "lost"],
  ])("%s answers %i", async (path, status, text) => {
    expect(await send(path)).toMatchObject({ status, text });
  });

  test("nothing outside the pages' folder is served", async () => {
    const outside = `/../${server.data.split("/").at(-1)}/tls/ca.pem`;
    for (const path of [outside, outside.replace("..", "%2e%2e"), "/%00", "/%zz"]) {
      expect([400, 403, 404]).toContain((await send(path)).status);
    }
  });

  test("a page may run its own inline scripts and no others", async () => {
    const { headers } = await send("/");
    const hash = createHash("sha256").update(SCRIPT).digest("base64");
    expect(headers["content-security-policy"]).toContain(`script-src 'self' 'sha256-${hash}';`);
    expect(headers["content-security-policy"]).toContain("frame-ancestors 'none'");
    expect(headers).toMatchObject({
      "x-content-type-options": "nosniff",
      "cache-control": "no-cache",
    });
    expect((await send("/sessions")).headers["content-security-policy"]).toContain(
      "script-src 'self';",
    );
  });
});

describe("browsers", () => {
  test("the token is only in a cookie that scripts and other sites cannot use", async () => {
    const { headers, text } = await signIn("admin");
    expect(headers["set-cookie"][0]).toMatch(
      /^__Host-lockstep-\d+=[\w-]{43}; Path=\/; HttpOnly; Secure; SameSite=Strict$/,
    );
    expect(text).not.toContain("token");
    expect(headers["cache-control"]).toBe("no-store");
  });

  test.each([
    [{ origin: "https://other.example" }, "IWNL5023E"],
    [{ origin: "https://127.0.0.1:1" }, "IWNL5023E"],
    [{ origin: "null" }, "IWNL5023E"],
    [{ "sec-fetch-site": "same-site" }, "IWNL5023E"],
    [{ "content-type": "text/plain" }, "IWNL5025E"],
    [{ "content-type": "multipart/form-data; boundary=x" }, "IWNL5025E"],
  ])("a change sent with %j is refused and logged", async (headers, id) => {
    const body = { name: "forged", word: "forged" };
    for (const path of ["/api/trpc/access.groups.create", "/api/extensions/lab/echo"]) {
      expect((await send(path, { body, cookie, ...headers })).id).toBe(id);
    }
    expect((await signIn("admin", headers)).id).toBe(id);
    expect((await server.admin.access.groups.list.query()).total).toBe(0);
    expect((await server.admin.events.list.query({ limit: 1 })).rows).toMatchObject([
      { messageId: id, user: "admin" },
    ]);
  });

  test("a change from our own page goes through, but never by GET", async () => {
    const ours = { cookie, origin: server.url, "sec-fetch-site": "same-origin" };
    expect((await send("/api/trpc/auth.touch", { body: {}, ...ours })).status).toBe(200);
    expect((await send("/api/trpc/auth.signOut", ours)).status).toBe(405);
  });

  test("plain HTTP answers only to loopback names", async () => {
    expect((await send("/", { base: server.httpUrl, host: "localhost:1" })).status).toBe(200);
    expect((await send("/", { base: server.httpUrl, host: "rebound.example" })).id).toBe(
      "IWNL5024E",
    );
  });

  test("a page's own refetching does not keep a login alive, but a person's activity does", async () => {
    const [idle, busy] = [await cookieOf("monitor"), await cookieOf("monitor")];
    const about = async (cookie) => (await send("/api/trpc/server.about", { cookie })).status;
    vi.setSystemTime(Date.now() + 20 * 60_000);
    expect(await about(idle)).toBe(200);
    await send("/api/trpc/auth.touch", { body: {}, cookie: busy });
    vi.setSystemTime(Date.now() + 20 * 60_000);
    expect([await about(idle), await about(busy)]).toEqual([401, 200]);
  });
});

describe("request bodies", () => {
  const declaring = (bytes) => ({
    "content-length": bytes,
    write: (request) => request.flushHeaders(),
  });

  test("one that declares too much is refused before it is sent", async () => {
    const upload = "/api/trpc/copySets.import";
    expect(await send("/api/trpc/auth.signIn", declaring(MIB + 1))).toMatchObject({
      status: 413,
      id: "IWNL5022E",
    });
    expect((await send("/api/trpc/auth.touch", { cookie, ...declaring(MIB + 1) })).status).toBe(
      413,
    );
    expect((await send(upload, declaring(2 * MIB))).status).toBe(401);
    expect((await send(upload, { cookie, ...declaring(45 * MIB) })).text).toContain("32 MiB");
  });

  test("one that declares nothing is refused when it passes the limit", async () => {
    const write = (request) => request.write(" ".repeat(MIB + 1));
    expect((await send("/api/trpc/auth.signIn", { write })).status).toBe(413);
  });

  test("a client that is still sending hears the refusal", async () => {
    const refusal = await refusalOf(server.token("admin", "x".repeat(20 * MIB)));
    expect(refusal).toMatchObject({ code: "PAYLOAD_TOO_LARGE", id: "IWNL5022E" });
  });

  test("32 MiB in base64 reaches a copy sets procedure", async () => {
    const body = { session: "none", padding: Buffer.alloc(32 * MIB).toString("base64") };
    expect((await send("/api/trpc/copySets.list", { body, cookie })).id).toBe("IWNR1024E");
  });

  test.each([
    ["auth.touch", `[${"0,".repeat(REQUEST_LIMITS.values)}0]`, "50,000 JSON values"],
    ["copySets.add", "[".repeat(2 * MIB), "32 levels of JSON"],
  ])("one for %s that would take far more memory than its size is not parsed", async (...given) => {
    const [path, body, limit] = given;
    const { status, text } = await send(`/api/trpc/${path}`, { body, cookie });
    expect([status, text]).toEqual([413, expect.stringContaining(limit)]);
  });

  test("a batch of too many calls is told the limit", async () => {
    const batch = (calls) => send(`/api/trpc/${Array(calls).fill("auth.me")}?batch=1`);
    expect((await batch(REQUEST_LIMITS.batchCalls)).status).toBe(200);
    expect((await batch(REQUEST_LIMITS.batchCalls + 1)).text).toContain("more than 100 calls");
  });

  test("a long list is refused at its first bad item", async () => {
    const copySets = [{ H1: "a" }, { H1: 1 }, { H1: 2 }];
    const { fields } = await refusalOf(
      server.admin.copySets.add.mutate({ session: "a", copySets }),
    );
    expect(Object.keys(fields)).toEqual(["copySets.1.H1"]);
  });

  test("large ones share a limit, which holds up no small one and is freed by a hang-up", async () => {
    const path = "/api/trpc/copySets.list";
    const padded = (bytes) => ({ cookie, body: '{"session":"none"}'.padEnd(bytes) });
    const stall = () => {
      let upload;
      const write = (request) => (upload = request).flushHeaders();
      const answer = send(path, { cookie, "content-length": 40 * MIB, write }).catch(() => null);
      return { answer, hangUp: () => upload.destroy() };
    };
    const both = [stall(), stall()];
    const refusal = await Promise.race(both.map(({ answer }) => answer));
    expect(refusal).toMatchObject({ status: 429, id: "IWNL5029E" });
    expect((await send(path, padded(100))).id).toBe("IWNR1024E");
    for (const { hangUp } of both) hangUp();
    await expect.poll(async () => (await send(path, padded(9 * MIB))).id).toBe("IWNR1024E");
  });

  test("broken JSON is not quoted back, or logged", async () => {
    for (const path of ["/api/trpc/auth.signIn", "/api/extensions/lab/echo"]) {
      const { id, text } = await send(path, { body: '{"password": hunter2}', cookie });
      expect(id).toBe("IWNL5025E");
      expect(text + server.output).not.toContain("hunter2");
    }
  });
});

describe("extensions", () => {
  test("are announced, need a login, and need their permission for a change", async () => {
    const monitor = await cookieOf("monitor");
    const echo = (cookie, body) => send("/api/extensions/lab/echo", { cookie, body });
    expect((await server.admin.server.about.query()).extensions).toEqual(["lab"]);
    expect((await send("/api/extensions/lab/who")).status).toBe(401);
    expect((await send("/api/extensions/lab/who", { cookie: monitor })).text).toBe(
      '{"name":"monitor"}',
    );
    expect((await echo(monitor, { word: "a" })).status).toBe(403);
    expect((await echo(cookie, { word: "a" })).text).toBe('{"word":"a"}');
    expect((await echo(cookie, {})).text).toContain("word: This is required.");
    expect((await send("/api/extensions/other/who", { cookie })).id).toBe("IWNL5026E");
  });

  test("an unexpected error goes to the log, without secrets, and not to the caller", async () => {
    const { status, id, text } = await send("/api/extensions/lab/fault", { cookie });
    expect([status, id]).toEqual([500, "IWNL5021E"]);
    expect(text).not.toContain("inner detail");
    expect(server.output).toContain("inner detail");
    expect(server.output).not.toContain("hunter2");
  });
});

describe("the WebSocket", () => {
  async function call(headers, method = "subscription", path = "live.changes") {
    const url = `${server.url.replace("https", "wss")}/api/trpc`;
    const socket = new WebSocket(url, { headers, ca: readFileSync(server.caFile) });
    const heard = [];
    socket.on("message", (data) => heard.push(JSON.parse(data)));
    await once(socket, "open");
    socket.send(JSON.stringify({ id: 1, method, params: { path } }));
    return { socket, heard, refusal: () => heard.find(({ error }) => error)?.error.data.code };
  }

  test("pushes changes until the login is revoked", async () => {
    await server.addUser("watcher", "monitor");
    const { heard, refusal } = await call({
      cookie: await cookieOf("watcher"),
      origin: server.url,
    });
    const batches = () => heard.flatMap(({ result }) => result?.data ?? []);
    await expect.poll(batches).toHaveLength(1);
    server.services.changes.publish("storage");
    await expect.poll(() => batches()[1]).toEqual({ topics: ["storage"] });
    await server.admin.access.users.remove.mutate({ name: "watcher" });
    await expect.poll(refusal).toBe("UNAUTHORIZED");
    expect(batches()).toHaveLength(2);
  });

  test("refuses other sites, strangers, and anything but a subscription", async () => {
    await expect(call({ cookie, origin: "https://other.example" })).rejects.toThrow("403");
    await expect.poll((await call({})).refusal).toBe("UNAUTHORIZED");
    await expect
      .poll((await call({ cookie }, "mutation", "auth.signOut")).refusal)
      .toBe("NOT_FOUND");
  });

  test("holds a sign-in to its share of subscriptions, until it ends some", async () => {
    const headers = { cookie: await cookieOf("monitor") };
    const { socket, heard, refusal } = await call(headers);
    const more = Array.from({ length: SUBSCRIPTIONS.each }, (_, at) => ({
      id: at + 2,
      method: "subscription",
      params: { path: "live.changes" },
    }));
    for (const one of more) socket.send(JSON.stringify(one));
    await expect.poll(refusal).toBe("TOO_MANY_REQUESTS");
    const hearing = (all) =>
      new Set(all.flatMap(({ id, result }) => (result?.data ? id : []))).size;
    await expect.poll(() => hearing(heard)).toBe(SUBSCRIPTIONS.each);
    const other = await call({ cookie });
    await expect.poll(() => hearing(other.heard)).toBe(1);

    socket.close();
    const { subscriptions } = server.services.changes;
    await expect.poll(() => subscriptions.take(headers.cookie.split("=")[1])).toBeDefined();
  });

  test("is closed by a stop, which a stalled upload does not hold up", async () => {
    const { socket } = await call({ cookie: await cookieOf("admin") });
    const closed = once(socket, "close");
    let upload;
    const write = (request) => (upload = request).flushHeaders();
    const stalled = send("/api/trpc/auth.signIn", { write, expect: "100-continue" }).catch(
      (error) => error.code,
    );
    await once(upload, "continue");
    await server.halt();
    await closed;
    expect(await stalled).toBe("ECONNRESET");
  });
});
