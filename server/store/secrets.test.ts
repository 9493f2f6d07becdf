import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { Secrets } from "./secrets";

const folder = mkdtempSync(join(tmpdir(), "lockstep-secrets-"));
const keyFile = join(folder, "secret.key");
afterAll(() => rmSync(folder, { recursive: true }));

test("what is sealed opens only unaltered, and under the same key file", () => {
  const sealed = new Secrets(keyFile).seal("pässword");
  const secrets = new Secrets(keyFile);
  expect(statSync(keyFile).mode & 0o777).toBe(0o600);
  expect(secrets.unseal(sealed)).toBe("pässword");
  expect(secrets.seal("pässword")).not.toBe(sealed);
  expect(secrets.unseal(`${sealed[0] === "A" ? "B" : "A"}${sealed.slice(1)}`)).toBeUndefined();
  expect(new Secrets(join(folder, "other.key")).unseal(sealed)).toBeUndefined();
});

test("a damaged key is not replaced", () => {
  writeFileSync(join(folder, "short.key"), "short");
  expect(() => new Secrets(join(folder, "short.key"))).toThrow(/damaged/);
});
