/** The key pair that names a server, and with which a standby receives the key to the secrets. */
import { createPublicKey, generateKeyPair, hash } from "node:crypto";
import { privateDecrypt, publicEncrypt } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { promisify } from "node:util";
import { writePrivateFile } from "./private-files";

const oaepHash = "sha256";

export const fingerprintOf = (publicKey: string) =>
  `SHA256:${hash("sha256", publicKey, "base64").replace(/=+$/, "")}`;

export const wrapFor = (publicKey: string, secret: Buffer) =>
  publicEncrypt({ key: publicKey, oaepHash }, secret).toString("base64");

export interface ServerKey {
  fingerprint: string;
  publicKey: string;
  unwrap: (wrapped: string) => Buffer;
}

/** Makes the file if there is none. */
export async function openServerKey(file: string): Promise<ServerKey> {
  if (!existsSync(file)) {
    const { privateKey } = await promisify(generateKeyPair)("rsa", { modulusLength: 3072 });
    writePrivateFile(file, privateKey.export({ type: "pkcs8", format: "pem" }));
  }
  const key = readFileSync(file, "utf8");
  const publicKey = createPublicKey(key).export({ type: "spki", format: "pem" }).toString();
  return {
    publicKey,
    fingerprint: fingerprintOf(publicKey),
    unwrap: (wrapped) => privateDecrypt({ key, oaepHash }, Buffer.from(wrapped, "base64")),
  };
}
