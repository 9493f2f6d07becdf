/** Certificates are put together here because forge signs only with RSA, whose keys are slow to make. */
import { createHash, generateKeyPairSync, randomBytes, sign, X509Certificate } from "node:crypto";
import forge from "node-forge";
import type { Identity } from "./system";

const { asn1 } = forge;
const { Class, Type } = asn1;
type Item = forge.asn1.Asn1;

const OIDS = {
  ecdsaWithSha256: "1.2.840.10045.4.3.2",
  commonName: "2.5.4.3",
  keyUsage: "2.5.29.15",
  subjectAltName: "2.5.29.17",
  basicConstraints: "2.5.29.19",
};

const value = (type: forge.asn1.Type, bytes: string) =>
  asn1.create(Class.UNIVERSAL, type, false, bytes);
const sequence = (...items: Item[]) => asn1.create(Class.UNIVERSAL, Type.SEQUENCE, true, items);
const tagged = (tag: number, content: string | Item[]) =>
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- forge types every tag as a universal one.
  asn1.create(Class.CONTEXT_SPECIFIC, tag, Array.isArray(content), content);
const oid = (id: string) => value(Type.OID, asn1.oidToDer(id).getBytes());
const der = (item: Item) => Buffer.from(asn1.toDer(item).getBytes(), "binary");
const TRUE = value(Type.BOOLEAN, "\xff");

const nameOf = (commonName: string) =>
  sequence(
    asn1.create(Class.UNIVERSAL, Type.SET, true, [
      sequence(oid(OIDS.commonName), value(Type.UTF8, commonName)),
    ]),
  );

const extension = (id: string, content: Item, ...critical: Item[]) =>
  sequence(oid(id), ...critical, value(Type.OCTETSTRING, der(content).toString("binary")));

export interface Certified extends Required<Identity> {
  commonName: string;
}

function certify(commonName: string, extensions: Item[], signer?: Certified): Certified {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const algorithm = sequence(oid(OIDS.ecdsaWithSha256));
  const isVersion3 = extensions.length > 0;
  const body = sequence(
    ...(isVersion3 ? [tagged(0, [value(Type.INTEGER, "\x02")])] : []),
    value(Type.INTEGER, `\x01${randomBytes(8).toString("binary")}`),
    algorithm,
    nameOf(signer?.commonName ?? commonName),
    sequence(value(Type.UTCTIME, "200101000000Z"), value(Type.UTCTIME, "491231235959Z")),
    nameOf(commonName),
    asn1.fromDer(publicKey.export({ type: "spki", format: "der" }).toString("binary")),
    ...(isVersion3 ? [tagged(3, [sequence(...extensions)])] : []),
  );
  const signature = sign("sha256", der(body), signer?.privateKey ?? privateKey).toString("binary");
  const bytes = der(sequence(body, algorithm, value(Type.BITSTRING, `\0${signature}`)));
  return {
    commonName,
    privateKey: privateKey.export({ type: "pkcs8", format: "pem" }).toString(),
    certificate: new X509Certificate(bytes).toString(),
    fingerprint: `SHA256:${createHash("sha256").update(bytes).digest("base64").replace(/=+$/, "")}`,
  };
}

/** Naming no host, like the one an array ships with. */
export const selfSigned = (commonName: string) => certify(commonName, []);

/** Its name is its own, so that one trust store can hold those of two simulators. */
export const newAuthority = () =>
  certify(`Lockstep simulator CA ${randomBytes(3).toString("hex")}`, [
    extension(OIDS.basicConstraints, sequence(TRUE), TRUE),
    // Signing certificates and revocation lists.
    extension(OIDS.keyUsage, value(Type.BITSTRING, "\x01\x06"), TRUE),
  ]);

/** For 127.0.0.1, localhost and its own name. */
export function loopbackCertificate(name: string, authority: Certified) {
  const names = sequence(tagged(2, name), tagged(2, "localhost"), tagged(7, "\x7f\0\0\x01"));
  return certify(name, [extension(OIDS.subjectAltName, names)], authority);
}
