import { createECDH, createHash, createPrivateKey } from "node:crypto";
import type { Identity } from "@/simulator/system";

const sha256 = (data: string | Buffer) => createHash("sha256").update(data).digest();

function sshString(value: string | Buffer) {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(value.length);
  return Buffer.concat([length, Buffer.from(value)]);
}

/** An ECDSA key that depends only on its arguments, so that a seeded run repeats exactly. */
export function newHostKey(system: string, secret: string): Identity {
  const scalar = sha256(`${system} ${secret}`);
  const curve = createECDH("prime256v1");
  curve.setPrivateKey(scalar);
  const point = curve.getPublicKey();
  const [d, x, y] = [scalar, point.subarray(1, 33), point.subarray(33)].map((part) =>
    part.toString("base64url"),
  );
  const key = createPrivateKey({ format: "jwk", key: { kty: "EC", crv: "P-256", d, x, y } });
  const publicKey = Buffer.concat(["ecdsa-sha2-nistp256", "nistp256", point].map(sshString));
  return {
    fingerprint: `SHA256:${sha256(publicKey).toString("base64").replace(/=+$/, "")}`,
    privateKey: key.export({ type: "sec1", format: "pem" }).toString(),
  };
}
