import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { hexFingerprint, parseFingerprint } from "./connections";

const digest = createHash("sha256").update("a host key").digest();
const FINGERPRINT = `SHA256:${digest.toString("base64").replace("=", "")}`;
const HEX = digest.toString("hex").toUpperCase().match(/../g).join(":");

test.each([
  FINGERPRINT,
  ` sha256:${digest.toString("base64")} `,
  digest.toString("hex"),
  `sha256 Fingerprint=${HEX}`,
])("reads the fingerprint %s", (text) => {
  expect(parseFingerprint(text)).toBe(FINGERPRINT);
});

test.each(["", FINGERPRINT.slice(0, -1), `MD5:${HEX.slice(0, 47)}`])("%j is none", (text) => {
  expect(parseFingerprint(text)).toBeUndefined();
});

test("spells a fingerprint as OpenSSL does", () => {
  expect(hexFingerprint(FINGERPRINT)).toBe(HEX);
});
