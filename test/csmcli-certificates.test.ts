import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { samplePath } from "./support/certificate-files";
import { csmcliFor, idsIn } from "./support/csmcli";
import { tlsServer } from "./support/loopback";
import { authority, issue, showing } from "./support/pki";
import { startTestServer } from "./support/server";

const root = authority("Corporate Root");

let server, cli;
beforeAll(async () => {
  server = await startTestServer();
  cli = csmcliFor(server);
});
afterAll(() => server.stop());

const read = (name) => readFileSync(join(server.data, name), "utf8");
const write = (name, text) => writeFileSync(join(server.data, name), text);

test("importcert asks for the password and for consent; lscert, exportcert and rmcert follow", async () => {
  const out = await cli.ok(`importcert "${samplePath("openssl.p12")}"`, { input: "changeit\ny\n" });
  expect(out).toMatch(/console\.example[^]*Is left out: it is not a CA[^]*IWNL5640I/);
  await cli.batch(['exportcert -file root.pem "Test RSA Root"', 'rmcert -quiet "Test EC Issuer"']);
  expect(readFileSync(samplePath("chain.pem"), "utf8")).toContain(read("root.pem"));
  expect(await cli.table("lscert")).toEqual([
    "Use|Name|Expires|Status|Key|Fingerprint",
    expect.stringMatching(/^console\|Lockstep server\|/),
    expect.stringMatching(/^trust\|Test RSA Root\|2119-12-08T[\d:]+Z\|valid\|RSA 2048\|/),
  ]);
  const wrong = await cli.run(`importcert -quiet "${samplePath("openssl.p12")}"`, {
    input: "no\n",
  });
  expect([wrong.code, ...idsIn(wrong.err)]).toEqual([6, "IWNL5607E"]);
});

test("csmcli goes on working with ca.pem after a certificate for another name is installed", async () => {
  const listed = await cli.batch([
    "mkcsr -use console -cn dr.example -keysize 2048 -file first.csr",
    "exportcsr -use console -file again.csr",
    "lscsr",
  ]);
  expect(listed).toMatch(/console +dr\.example +dr\.example +RSA 2048/);
  expect(read("again.csr")).toBe(read("first.csr"));
  const request = read("first.csr");
  write("answer.cer", issue("dr.example", { by: root, request, names: ["dr.example"] }).cert);
  expect(idsIn(await cli.ok("installcert -quiet -use console answer.cer"))[0]).toBe("IWNL5664I");

  write("root.cer", root.cert);
  const strict = await cli.run("lscert", { env: { LOCKSTEP_CA_FILE: "root.cer" } });
  expect(idsIn(strict.err)).toEqual(["IWNL6042E"]);
  expect(idsIn(await cli.ok("uninstallcert -quiet -use console"))).toEqual(["IWNL5666I"]);
});

test("testconn names the step that failed, and trusts the CA on a yes", async () => {
  const { port } = await tlsServer(showing(issue("plex", { by: root }), root));
  const failed = await cli.run(`testconn -ip 127.0.0.1 -port ${port}`);
  expect([failed.code, ...idsIn(failed.err)]).toEqual([6, "IWNL5507E"]);
  expect(failed.out).toMatch(/TLS +passed: TLSv1\.3.*\nCertificate +failed: /);
  const out = await cli.ok(`testconn -trust -ip 127.0.0.1 -port ${port}`, { input: "y\n" });
  expect(idsIn(out)).toEqual(["IWNL5640I", "IWNL5530I"]);
});

test("mkzossetup writes the job and the policy", async () => {
  const out = await cli.ok(
    "mkzossetup -host plex1.example -userid lockusr -port 5858 -jobfile a.jcl -policyfile a.policy",
  );
  expect(out).toContain("LOCKUSR.LOCKSTEP.CACERT");
  expect(read("a.jcl")).toContain("RACDCERT ID(LOCKUSR) ADDRING(LockstepRing)");
  expect(read("a.policy")).toMatch(/LocalPortRange +5858/);
});
