import { X509Certificate } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { serverIdentity } from "./certificates";

const folder = mkdtempSync(join(tmpdir(), "lockstep-tls-"));
const HOSTS = ["localhost", "127.0.0.1", "::1"];
const authority = () => readFileSync(join(folder, "ca.pem"), "utf8");
afterEach(() => vi.useRealTimers());
afterAll(() => rmSync(folder, { recursive: true }));

test("issues a certificate for each name, and keeps it", async () => {
  const identity = await serverIdentity(folder, HOSTS);
  const certificate = new X509Certificate(identity.cert);
  expect(certificate.checkIssued(new X509Certificate(authority()))).toBe(true);
  expect(certificate.subjectAltName).toBe(
    "DNS:localhost, IP Address:127.0.0.1, IP Address:0:0:0:0:0:0:0:1",
  );
  expect(statSync(join(folder, "ca.key")).mode & 0o777).toBe(0o600);
  expect(await serverIdentity(folder, HOSTS)).toEqual(identity);
});

test("reissues under the same authority for a new name, a damaged file, or age", async () => {
  await serverIdentity(folder, HOSTS);
  const trusted = authority();
  const renamed = await serverIdentity(folder, [...HOSTS, "copy.example"]);
  expect(new X509Certificate(renamed.cert).checkHost("copy.example")).toBe("copy.example");

  writeFileSync(join(folder, "server.key"), "damaged");
  const repaired = await serverIdentity(folder, HOSTS);
  expect(repaired.cert).not.toBe(renamed.cert);

  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 800 * 86_400_000 });
  const renewed = new X509Certificate((await serverIdentity(folder, HOSTS)).cert);
  expect(Date.parse(renewed.validTo) - Date.now()).toBeGreaterThan(800 * 86_400_000);
  expect(renewed.verify(new X509Certificate(trusted).publicKey)).toBe(true);
});

test("never replaces an authority that clients may trust", async () => {
  await serverIdentity(folder, HOSTS);
  const trusted = authority();
  rmSync(join(folder, "ca.key"));
  await expect(serverIdentity(folder, HOSTS)).rejects.toThrow(/ca.pem and ca.key/);
  expect(authority()).toBe(trusted);
});
