import { generateKeyPairSync, randomBytes } from "node:crypto";
import { isIP } from "node:net";
import forge from "node-forge";

/** A certificate and its key, as PEM. */
export interface Issued {
  cert: string;
  key: string;
}

export interface Wanted {
  /** Without it, self-signed. */
  by?: Issued;
  isAuthority?: boolean;
  names?: string[];
  /** The days from now on which it starts and ends. */
  days?: [number, number];
  digest?: "sha256" | "sha1" | "md5";
  /** Without it, one that every certificate which is not an authority shares. */
  key?: string;
  /** A request whose public key it certifies. */
  request?: string;
  usage?: "serverAuth" | "clientAuth";
}

const DAY_MS = 24 * 60 * 60 * 1000;
const { pki } = forge;

export const newKey = (modulusLength = 2048) =>
  generateKeyPairSync("rsa", { modulusLength })
    .privateKey.export({ type: "pkcs8", format: "pem" })
    .toString();

let sharedKey: string | undefined;

/** A throw-away certificate, by default for this machine's loopback names. */
export function issue(commonName: string, wanted: Wanted = {}): Issued {
  const { by, isAuthority = false, days = [-1, 365], digest = "sha256", request, usage } = wanted;
  const { names = isAuthority ? [] : ["localhost", "127.0.0.1"] } = wanted;
  const key = wanted.key ?? (isAuthority ? newKey() : (sharedKey ??= newKey()));
  const { n, e } = pki.privateKeyFromPem(key);
  const certificate = pki.createCertificate();
  certificate.publicKey =
    (request && pki.certificationRequestFromPem(request).publicKey) || pki.setRsaPublicKey(n, e);
  certificate.serialNumber = `01${randomBytes(8).toString("hex")}`;
  certificate.validity.notBefore = new Date(Date.now() + days[0] * DAY_MS);
  certificate.validity.notAfter = new Date(Date.now() + days[1] * DAY_MS);
  certificate.setSubject([{ name: "commonName", value: commonName }]);
  certificate.setIssuer((by ? pki.certificateFromPem(by.cert) : certificate).subject.attributes);
  const altNames = names.map((name) =>
    isIP(name) ? { type: 7, ip: name } : { type: 2, value: name },
  );
  certificate.setExtensions([
    { name: "basicConstraints", cA: isAuthority },
    ...(names.length > 0 ? [{ name: "subjectAltName", altNames }] : []),
    ...(usage ? [{ name: "extKeyUsage", [usage]: true }] : []),
  ]);
  certificate.sign(pki.privateKeyFromPem(by?.key ?? key), forge.md[digest].create());
  return { cert: pki.certificateToPem(certificate).replaceAll("\r", ""), key };
}

export const authority = (commonName: string, wanted: Wanted = {}) =>
  issue(commonName, { isAuthority: true, days: [-1, 3650], ...wanted });

/** What a server shows: the first one's key, and every certificate. */
export const showing = (own: Issued, ...signers: Issued[]) => ({
  key: own.key,
  cert: [own, ...signers].map(({ cert }) => cert).join(""),
});
