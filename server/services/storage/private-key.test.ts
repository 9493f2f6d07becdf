import { createPublicKey, generateKeyPairSync } from "node:crypto";
import ssh2 from "ssh2";
import { expect, test } from "vitest";
import { readPrivateKey } from "./private-key";

const { parseKey, generateKeyPairSync: generateSshKey } = ssh2.utils;
const PASSPHRASE = "open sesame";

const rsa = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey;
const ec = generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey;
const ed = generateKeyPairSync("ed25519").privateKey;
const pem = (key, type, passphrase?) =>
  key.export({ format: "pem", type, ...(passphrase && { cipher: "aes-128-cbc", passphrase }) });
const plain = generateSshKey("ecdsa", { bits: 256 });
const locked = generateSshKey("ecdsa", {
  bits: 256,
  cipher: "aes256-ctr",
  passphrase: PASSPHRASE,
  rounds: 1,
});

const spki = (key) => createPublicKey(key).export({ format: "pem", type: "spki" });
const publicOf = (line) => spki(parseKey(line).getPublicPEM());
const read = (file, passphrase?) => readPrivateKey(Buffer.from(file), passphrase);

test.each([
  ["OpenSSH", plain.private, undefined, publicOf(plain.public)],
  ["encrypted OpenSSH", locked.private, PASSPHRASE, publicOf(locked.public)],
  ["PKCS #1", pem(rsa, "pkcs1"), undefined, spki(rsa)],
  ["encrypted PKCS #1", pem(rsa, "pkcs1", PASSPHRASE), PASSPHRASE, spki(rsa)],
  ["encrypted PKCS #8", pem(ec, "pkcs8", PASSPHRASE), PASSPHRASE, spki(ec)],
  ["Ed25519 PKCS #8", pem(ed, "pkcs8"), undefined, spki(ed)],
])("a key in %s format becomes one that SSH can sign with", async (_, file, passphrase, wanted) => {
  const key = parseKey(await read(file, passphrase));
  expect(spki(key.getPublicPEM())).toBe(wanted);
  expect(key.verify("challenge", key.sign("challenge"))).toBe(true);
});

const original = pem(rsa, "pkcs1", PASSPHRASE);

test.each([
  ["with CRLF and a byte-order mark", `\uFEFF${original.replaceAll("\n", "\r\n")}`],
  ["in UTF-16", Buffer.from(`\uFEFF${original}`, "utf16le")],
  ["indented, amid a mail", `Here it is:\n\n${original.replace(/^/gm, "    ")}\nRegards`],
  ["on one line", original.replaceAll("\n", " ")],
])("a key saved %s is the same key", async (_, file) => {
  expect(await read(file, PASSPHRASE)).toBe(pem(rsa, "pkcs1"));
});

test.each([
  ["holds no private key", ""],
  ["holds no private key", "PK\x03\x04"],
  ["holds a public key", plain.public],
  ["holds a public key", spki(rsa)],
  ["damaged or cut short", plain.private.slice(0, 200)],
  [
    "damaged or cut short",
    plain.private.replace(/\n.*\n-----END/, "\n-----END").replace(/(\n.*){2}(?=\n-----END)/, ""),
  ],
  ["Enter its passphrase", locked.private],
  ["does not unlock", locked.private, "wrong"],
  ["does not unlock", original, "wrong"],
  ["Export OpenSSH key", "PuTTY-User-Key-File-3: ssh-ed25519\nEncryption: none\n"],
  ["of type x25519", pem(generateKeyPairSync("x25519").privateKey, "pkcs8")],
  ["larger than 64 KiB", "x".repeat(70_000)],
])("a wrong file is refused: %s", async (cause, file, passphrase?) => {
  await expect(read(file, passphrase)).rejects.toThrow(cause);
});
