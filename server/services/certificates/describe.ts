import { X509Certificate } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";
import { childrenOf, elementIn, identified, TAGS } from "@/server/domain/certificates/der";
import type { CertificateFacts } from "@/server/domain/certificates/facts";

const RSA_PSS = "1.2.840.113549.1.1.10";

/** Signature algorithms, and the digests that RSA-PSS names apart. */
const DIGESTS = {
  MD2: ["1.2.840.113549.1.1.2"],
  MD5: ["1.2.840.113549.1.1.4"],
  "SHA-1": [
    "1.2.840.113549.1.1.5",
    "1.3.14.3.2.29",
    "1.2.840.10045.4.1",
    "1.2.840.10040.4.3",
    "1.3.14.3.2.26",
  ],
  "SHA-224": ["1.2.840.113549.1.1.14", "1.2.840.10045.4.3.1", "2.16.840.1.101.3.4.2.4"],
  "SHA-256": ["1.2.840.113549.1.1.11", "1.2.840.10045.4.3.2", "2.16.840.1.101.3.4.2.1"],
  "SHA-384": ["1.2.840.113549.1.1.12", "1.2.840.10045.4.3.3", "2.16.840.1.101.3.4.2.2"],
  "SHA-512": ["1.2.840.113549.1.1.13", "1.2.840.10045.4.3.4", "2.16.840.1.101.3.4.2.3"],
};

/** Throws if it is not a certificate. Node reads those with EC keys, which node-forge does not. */
export function describe(pemOrDer: string | Buffer): CertificateFacts {
  const certificate = new X509Certificate(pemOrDer);
  const { publicKey, subjectAltName = "" } = certificate;
  const { bits = null, subject } = certificate.toLegacyObject() as Legacy;
  const [validFrom, validTo] = [Date.parse(certificate.validFrom), Date.parse(certificate.validTo)];
  if (Number.isNaN(validFrom + validTo)) throw new Error("The certificate's dates are not dates.");
  const hosts = subjectAltName
    .split(", ")
    .flatMap((entry) => /^(?:DNS|IP Address):(.+)/.exec(entry)?.[1] ?? []);
  const commonName = [subject?.CN ?? []]
    .flat()
    .at(-1)
    ?.replace(/\p{Cc}/gu, " ");
  return {
    fingerprint: certificate.fingerprint256,
    name: commonName ?? (oneLine(certificate.subject) || hosts.join(", ")),
    subject: oneLine(certificate.subject),
    issuer: oneLine(certificate.issuer),
    hosts,
    validFrom,
    validTo,
    isAuthority: certificate.ca,
    isSelfSigned: certificate.subject === certificate.issuer && certificate.verify(publicKey),
    key: {
      type: publicKey.asymmetricKeyType?.replace("-pss", "").toUpperCase() ?? "Unknown",
      bits: publicKey.asymmetricKeyDetails?.modulusLength ?? bits,
    },
    digest: digestOf(certificate),
    pem: certificate.toString(),
  };
}

interface Legacy {
  bits?: number;
  subject?: { CN?: string | string[] };
}

/** Each one once. Other work goes on between them, since many would hold up a freeze. */
export async function describeAll(all: (string | Buffer)[]): Promise<CertificateFacts[]> {
  const found = new Map<string, CertificateFacts>();
  for (const pemOrDer of all) {
    const facts = describe(pemOrDer);
    found.set(facts.fingerprint, facts);
    await nextTurn();
  }
  return [...found.values()];
}

/** The certificates of a PEM chain that Lockstep wrote. */
export const describeChain = (chain: string) =>
  chain.split(/(?=-----BEGIN)/).map((pem) => describe(pem));

/** The most specific part first, as RACF and browsers write names. Node omits an empty name. */
const oneLine = (name: string | undefined) => name?.split("\n").reverse().join(", ") ?? "";

function digestOf({ raw }: X509Certificate): string | null {
  let { oid, value } = identified(childrenOf(elementIn(raw))[1]);
  if (oid === RSA_PSS) {
    value = childrenOf(value).find(({ tag }) => tag === TAGS.first);
    if (!value) return "SHA-1";
    oid = identified(childrenOf(value)[0]).oid;
  }
  return Object.entries(DIGESTS).find(([, oids]) => oids.includes(oid))?.[0] ?? null;
}
