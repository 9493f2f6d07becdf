/** Every HTTP route, and the procedures that permissions.test.ts does not reach, as each role. */
import { afterAll, beforeAll, expect, test } from "vitest";
import { labExtension } from "@/cli/lockstep/demo/lab/extension";
import { labRouter } from "@/cli/lockstep/demo/lab/router";
import { appRouter, socketRouter } from "@/server/api/trpc/router";
import { startTestServer } from "./support/server";

const RANKS = ["nobody", "monitor", "operator", "admin"];
const LEAST_RANK = { public: 0, procedure: 0, view: 1, operate: 2, administer: 3 };

/** The policy, stated apart from the routes. A route that no rule names fails the test. */
const RULES = [
  [/^(GET|HEAD) \/(\*|healthz|readyz)$/, "public"],
  [/^(GET|HEAD) \/metrics$/, "metrics-token"],
  [/ \/api\/\*$/, "public"],
  [/ \/api\/trpc(\/\*)?$/, "procedure"],
  [/^GET \/api\/files\//, "administer"],
  [/^GET \/api\/extensions\/lab\//, "view"],
  [/^POST \/api\/extensions\/lab\//, "operate"],
  [/ \/CSM\/web\/(\*|system\/v1\/tokens)$/, "public"],
  [/ \/CSM\/web\/system\/(logpackages|backupserver)/, "administer"],
  [/^GET \/CSM\/web\//, "view"],
  [/^PUT \/CSM\/web\/sessions\/:name\/\w+history/, "view"],
  [/ \/CSM\/web\/(sessions|scheduledtasks|system\/dualcontrol\/(approve|reject))\//, "operate"],
  [/ \/CSM\/web\//, "administer"],
];

const PARAMETERS = { ":shelf": "backups" };

let server;
const tokens = {};
beforeAll(async () => {
  // With no simulator behind it, the Lab can admit a call but do nothing.
  server = await startTestServer({ hooks: { extensions: [labExtension("no-such-folder")] } });
  for (const role of ["monitor", "operator"]) await server.addUser(role, role);
  for (const role of RANKS.slice(1)) tokens[role] = await server.token(role);
});
afterAll(() => server.stop());

const nameOf = ({ method, url }) => `${method} ${url}`;

test("every route and procedure declares who may use it, as the policy says", () => {
  expect(server.routes.length).toBeGreaterThan(15);
  for (const route of server.routes) {
    const rule = RULES.find(([routes]) => routes.test(nameOf(route)));
    expect(route.permission, nameOf(route)).toBe(rule?.[1] ?? "named in RULES");
  }
  for (const router of [appRouter, socketRouter, labRouter("no-such-folder")]) {
    for (const [path, { _def }] of Object.entries(router._def.procedures)) {
      expect(_def.meta?.permission, path).toBeOneOf(["public", "view", "operate", "administer"]);
    }
  }
});

function statusFor(role, permission) {
  if (permission === "metrics-token") return 401;
  if (RANKS.indexOf(role) >= LEAST_RANK[permission]) return "admitted";
  return role === "nobody" ? 401 : 403;
}

test.each(RANKS)("every route admits or refuses %s as it declares", async (role) => {
  const [expected, found] = [{}, {}];
  // fetch will not send TRACE.
  for (const route of server.routes.filter(({ method }) => method !== "TRACE")) {
    const { method, url, permission } = route;
    const path = url.replace(/:\w+|\*/g, (name) => PARAMETERS[name] ?? "any");
    const body = method === "GET" || method === "HEAD" ? undefined : "{}";
    const headers = {
      "content-type": "application/json",
      ...(tokens[role] && { authorization: `Bearer ${tokens[role]}` }),
    };
    const { status } = await fetch(server.httpUrl + path, { method, headers, body });
    expected[nameOf(route)] = statusFor(role, permission);
    found[nameOf(route)] = [401, 403, 500].includes(status) ? status : "admitted";
  }
  expect(found).toEqual(expected);
});

test.each(RANKS)("every procedure of the WebSocket admits or refuses %s", async (role) => {
  const caller = { token: tokens[role], address: "127.0.0.1", isBrowser: false };
  const client = socketRouter.createCaller({ services: server.services, caller });
  for (const path of Object.keys(socketRouter._def.procedures)) {
    const call = path.split(".").reduce((parent, name) => parent[name], client);
    const code = await call().then(
      () => "admitted",
      (error) => error.code,
    );
    expect(code, path).toBe(role === "nobody" ? "UNAUTHORIZED" : "admitted");
  }
});
