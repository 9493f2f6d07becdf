import { createHash, generateKeyPairSync, randomBytes, sign, X509Certificate } from "node:crypto";
import forge from "node-forge";
import type { Identity } from "@/simulator/system";

const { asn1 } = forge;
const { Class, Type } = asn1;
const ECDSA_WITH_SHA256 = "1.2.840.10045.4.3.2";
const COMMON_NAME = "2.5.4.3";

const value = (type: forge.asn1.Type, bytes: string) =>
  asn1.create(Class.UNIVERSAL, type, false, bytes);
const sequence = (...items: forge.asn1.Asn1[]) =>
  asn1.create(Class.UNIVERSAL, Type.SEQUENCE, true, items);
const oid = (id: string) => value(Type.OID, asn1.oidToDer(id).getBytes());
const der = (item: forge.asn1.Asn1) => Buffer.from(asn1.toDer(item).getBytes(), "binary");

/**
 * Self-signed and naming no host, like the one an array ships with. It is put together here because
 * forge signs only with RSA, whose keys are slow to make.
 */
export function makeCertificate(): Identity {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const algorithm = sequence(oid(ECDSA_WITH_SHA256));
  const name = sequence(
    asn1.create(Class.UNIVERSAL, Type.SET, true, [
      sequence(oid(COMMON_NAME), value(Type.UTF8, "Simulated XIV")),
    ]),
  );
  const body = sequence(
    value(Type.INTEGER, `\x01${randomBytes(8).toString("binary")}`),
    algorithm,
    name,
    sequence(value(Type.UTCTIME, "200101000000Z"), value(Type.UTCTIME, "491231235959Z")),
    name,
    asn1.fromDer(publicKey.export({ type: "spki", format: "der" }).toString("binary")),
  );
  const signature = sign("sha256", der(body), privateKey).toString("binary");
  const bytes = der(sequence(body, algorithm, value(Type.BITSTRING, `\0${signature}`)));
  return {
    privateKey: privateKey.export({ type: "pkcs8", format: "pem" }).toString(),
    certificate: new X509Certificate(bytes).toString(),
    fingerprint: `SHA256:${createHash("sha256").update(bytes).digest("base64").replace(/=+$/, "")}`,
  };
}
