import { once } from "node:events";
import { mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:https";
import { join } from "node:path";
import { build } from "esbuild";
import { afterAll, beforeAll, expect, test } from "vitest";
import { version } from "@/package.json";
import { serverIdentity } from "@/server/store/certificates";
import { csmcliFor, idsIn } from "./support/csmcli";
import { PASSWORD, startTestServer } from "./support/server";

let server, cli;

beforeAll(async () => {
  server = await startTestServer();
  cli = csmcliFor(server);
});
afterAll(() => server.stop());

const at = (port) => ["-server", "127.0.0.1", "-port", `${port}`, "-username", "admin"];

/** Runs whoami against another HTTPS server, which has its own authority. */
async function againstImpostor(names, handler, { isTrusted = true } = {}) {
  const folder = join(server.data, `impostor-${names.length}`);
  const impostor = createServer(await serverIdentity(folder, names), handler);
  await once(impostor.listen(0, "127.0.0.1"), "listening");
  const env = isTrusted ? { LOCKSTEP_CA_FILE: join(folder, "ca.pem") } : {};
  try {
    return await cli.run("whoami", { login: at(impostor.address().port), env });
  } finally {
    impostor.close();
  }
}

test("it signs in, and leaves no sign-in behind", async () => {
  const before = await server.services.db.login.count();
  expect(await cli.ok("-noinfo whoami")).toBe(
    `Currently logged in as admin\nServer: 127.0.0.1\nPort: ${server.port}\nAuthentication file: null\n`,
  );
  expect(await server.services.db.login.count()).toBe(before);
});

test("the built program exits with its command's code, while its input is still open", async () => {
  const { code, err } = await cli.spawnBuilt("showsess none").finished;
  expect([code, idsIn(err)]).toEqual([6, ["IWNR1024E"]]);
});

test("ver and help need no server", async () => {
  const offline = { login: [], env: { LOCKSTEP_PASSWORD: undefined } };
  expect(await cli.ok("ver", offline)).toContain(`Version: ${version}`);
  expect(await cli.ok("cmdsess -?", offline)).toContain("-action action");
});

test("the properties files alone are enough, and their password becomes a token", async () => {
  const home = join(server.data, "home");
  const auth = join(home, "tpcr-cli", "tpcrcli-auth.properties");
  mkdirSync(join(home, "tpcr-cli"), { recursive: true });
  writeFileSync(join(home, "tpcr-cli", "ca.pem"), readFileSync(server.caFile));
  writeFileSync(
    join(home, "tpcr-cli", "repcli.properties"),
    `server=127.0.0.1\r\nport=${server.port}\r\ncafile=ca.pem\r\n`,
  );
  const env = { HOME: home, LOCKSTEP_PASSWORD: "", LOCKSTEP_CA_FILE: "" };

  writeFileSync(auth, `username=admin\npassword=${PASSWORD}\n`);
  const first = await cli.run("whoami", { login: [], env });
  expect([first.code, idsIn(first.err)]).toEqual([0, ["IWNL6011I"]]);
  const [, name] = /^username=admin\n# API token (\S+)\ntoken=\S+\n$/.exec(
    readFileSync(auth, "utf8"),
  );
  expect(statSync(auth).mode & 0o777).toBe(0o600);
  expect(await cli.ok("whoami", { login: [], env })).toContain(`Authentication file: ${auth}`);
  await cli.ok(`rmtoken -quiet ${name}`);
  const revoked = await cli.run("whoami", { login: [], env });
  expect([revoked.code, revoked.err]).toEqual([5, expect.stringContaining("Put password= there")]);

  writeFileSync(auth, "username=admin\npassword=c2NyYW1ibGVk\\=\n");
  const { code, err } = await cli.run("whoami", { login: [], env });
  expect([code, err]).toEqual([5, expect.stringContaining(`came from ${auth}`)]);
});

test("a wrong password exits 5, is tried once, and is not repeated", async () => {
  const refusals = async () =>
    (await server.admin.events.list.query({ search: "was refused" })).total;
  const before = await refusals();
  const { code, out, err } = await cli.run("-password not-this-one lssess a b c");
  expect([code, out, idsIn(err)]).toEqual([5, "", ["IWNL4021E"]]);
  expect(err).not.toContain("not-this-one");
  expect(await refusals()).toBe(before + 1);
});

test("piped input is never taken for a password", async () => {
  const env = { LOCKSTEP_PASSWORD: undefined };
  const { code, err } = await cli.run("", { env, input: `${PASSWORD}\n` });
  expect([code, err]).toEqual([5, expect.stringMatching(/No password.*LOCKSTEP_PASSWORD/)]);
});

test.each([
  [undefined, /not trusted.*Set LOCKSTEP_CA_FILE/, 3],
  ["secret.key", /secret\.key holds no PEM certificate/, 3],
  ["absent.pem", /absent\.pem cannot be read/, 6],
])("with %s as the authority, it says what to do", async (file, said, code) => {
  const result = await cli.run("whoami", { env: { LOCKSTEP_CA_FILE: file } });
  expect(result).toEqual({ code, out: "", err: expect.stringMatching(said) });
});

test("a server with another's certificate, or another name, is sent nothing", async () => {
  let requests = 0;
  const count = (_request, response) => response.end(`${requests++}`);
  const stranger = await againstImpostor(["127.0.0.1"], count, { isTrusted: false });
  expect([stranger.code, idsIn(stranger.err)]).toEqual([3, ["IWNL6041E"]]);
  const misnamed = await againstImpostor(["north.example", "north"], count);
  expect([misnamed.code, misnamed.err]).toEqual([
    3,
    expect.stringMatching(/^IWNL6042E.*north\.example/),
  ]);
  expect(requests).toBe(0);
});

test.each([
  ["a page", (_request, response) => response.end("<html>"), "IWNL6044E"],
  ["other JSON", (_request, response) => response.end("{}"), "IWNL6044E"],
  ["a dropped connection", (request) => request.socket.destroy(), "IWNL6043E"],
])("%s exits 3", async (_what, handler, id) => {
  const { code, err } = await againstImpostor(["127.0.0.1"], handler);
  expect([code, idsIn(err)]).toEqual([3, [id]]);
});

test("the plain HTTP port exits 3", async () => {
  const { code, err } = await cli.run("whoami", { login: at(server.httpPort) });
  expect([code, idsIn(err)]).toEqual([3, ["IWNL6044E"]]);
});

test("interactive mode has a banner, and carries on after a failure", async () => {
  const { code, out, err } = await cli.run("", { input: "lssess -x\nwhoami\nexit\nver\n" });
  expect(out).toMatch(/^Lockstep csmcli.* as admin\.\n.*\nCurrently logged in as admin\n/);
  expect([code, idsIn(err), out.includes("Version")]).toEqual([0, ["IWNL6021E"], false]);
  expect(await cli.run("-noinfo", { input: "rmsess -quiet none\n" })).toMatchObject({
    code: 6,
    out: "",
  });
});

test("interactive mode outlasts its sign-in, and a restart of the server", async () => {
  const { stdin, seen, finished } = cli.start("-noinfo");
  stdin.write("whoami\n");
  await expect.poll(() => seen.out).toContain("logged in");
  await server.services.db.login.deleteMany();
  await server.halt();
  stdin.write("whoami\n");
  await expect.poll(() => idsIn(seen.err)).toHaveLength(1);
  expect(await cli.run("whoami")).toMatchObject({
    code: 3,
    err: expect.stringMatching(/^IWNL6040E.*refused/),
  });
  await server.start();
  stdin.end("whoami\n");
  const { code, out } = await finished;
  expect([code, out.match(/logged in/g).length]).toEqual([0, 2]);
});

test("start-up loads no package but the tRPC client", async () => {
  const { metafile } = await build({
    entryPoints: [join(import.meta.dirname, "../cli/csmcli/main.ts")],
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    metafile: true,
    write: false,
  });
  const loaded = new Set(Object.values(metafile.outputs).map(({ entryPoint }) => entryPoint));
  for (const file of loaded) {
    const imports = metafile.inputs[file]?.imports ?? [];
    for (const { kind, path } of imports) if (kind === "import-statement") loaded.add(path);
  }
  const packages = [...loaded].filter((path) => !metafile.inputs[path] && !/^node:/.test(path));
  expect(packages.sort()).toEqual(["@trpc/client", "@trpc/server/observable"]);
});
