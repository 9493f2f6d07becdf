import { createPrivateKey, generateKeyPair, randomBytes, X509Certificate } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { isIP } from "node:net";
import { join } from "node:path";
import { promisify } from "node:util";
import forge from "node-forge";
import { DAY } from "@/server/domain/durations";
import { makePrivateFolder, writePrivateFile } from "./private-files";

/** A certificate and its private key, as PEM. */
export interface Identity {
  cert: string;
  key: string;
}

const AUTHORITY_DAYS = 20 * 365;
/** The longest that Apple's systems accept. */
const SERVER_DAYS = 825;
/** Renewal happens at start, so it leaves enough for a server that then runs a long time. */
const RENEW_WITH_DAYS_LEFT = 730;

/**
 * The server's certificate for `hosts`, signed by the authority in `folder`. The authority is made
 * once, so that clients need trust ca.pem only once; the certificate is issued whenever needed.
 */
export async function serverIdentity(folder: string, hosts: string[]): Promise<Identity> {
  makePrivateFolder(folder);
  if (!existsSync(join(folder, "ca.pem"))) write(folder, "ca", await makeAuthority());
  const authority = read(folder, "ca");
  if (!authority) {
    throw new Error(
      `ca.pem and ca.key in ${folder} are not a certificate and its key. Restore them, or delete the folder to have a new authority made.`,
    );
  }
  const current = read(folder, "server");
  if (current && isGoodFor(current, hosts, authority)) return current;
  return write(folder, "server", await issue(authority, hosts));
}

const INSTALLED_HEADING = "# The chain that is installed in the console:\n";

/** Keeps `chain` in ca.pem, after the authority, so that a client which reads that file goes on working. */
export function publishChain(folder: string, chain: string): void {
  const file = join(folder, "ca.pem");
  const present = readFileSync(file, "utf8");
  const [authority = ""] = present.split(INSTALLED_HEADING);
  const wanted = chain ? authority + INSTALLED_HEADING + chain : authority;
  if (wanted !== present) writePrivateFile(file, wanted);
}

/** Node makes keys natively and off the event loop; forge would take seconds on it. */
export const makeKeyPair = (modulusLength: number) =>
  promisify(generateKeyPair)("rsa", {
    modulusLength,
    publicKeyEncoding: { type: "spki", format: "pem" },
    privateKeyEncoding: { type: "pkcs8", format: "pem" },
  });

export const altNamesOf = (hosts: string[]) =>
  hosts.map((host) => (isIP(host) ? { type: 7, ip: host } : { type: 2, value: host }));

/** Undefined if either file is missing or damaged, or they do not belong together. */
function read(folder: string, name: string): Identity | undefined {
  try {
    const cert = readFileSync(join(folder, `${name}.pem`), "utf8");
    const key = readFileSync(join(folder, `${name}.key`), "utf8");
    return new X509Certificate(cert).checkPrivateKey(createPrivateKey(key))
      ? { cert, key }
      : undefined;
  } catch {
    return undefined;
  }
}

function write(folder: string, name: string, identity: Identity): Identity {
  writePrivateFile(join(folder, `${name}.key`), identity.key);
  writePrivateFile(join(folder, `${name}.pem`), identity.cert);
  return identity;
}

function isGoodFor({ cert }: Identity, hosts: string[], authority: Identity): boolean {
  const certificate = new X509Certificate(cert);
  return (
    certificate.verify(new X509Certificate(authority.cert).publicKey) &&
    Date.parse(certificate.validFrom) < Date.now() &&
    Date.parse(certificate.validTo) > Date.now() + RENEW_WITH_DAYS_LEFT * DAY &&
    hosts.every((host) => (isIP(host) ? certificate.checkIP(host) : certificate.checkHost(host)))
  );
}

const makeAuthority = () =>
  // Browsers confuse two authorities of one name, and a site may have several servers.
  makeIdentity(`Lockstep CA ${randomBytes(4).toString("hex")}`, AUTHORITY_DAYS, [
    { name: "basicConstraints", critical: true, cA: true, pathLenConstraint: 0 },
    { name: "keyUsage", critical: true, keyCertSign: true, cRLSign: true },
  ]);

function issue(authority: Identity, hosts: string[]) {
  const extensions = [
    { name: "basicConstraints", critical: true, cA: false },
    { name: "keyUsage", critical: true, digitalSignature: true, keyEncipherment: true },
    { name: "extKeyUsage", serverAuth: true },
    { name: "subjectAltName", altNames: altNamesOf(hosts) },
  ];
  return makeIdentity("Lockstep server", SERVER_DAYS, extensions, authority);
}

/** Self-signed unless it has an `authority`. */
async function makeIdentity(
  commonName: string,
  days: number,
  extensions: object[],
  authority?: Identity,
): Promise<Identity> {
  const { publicKey, privateKey: key } = await makeKeyPair(2048);
  const { pki } = forge;
  const certificate = pki.createCertificate();
  const issuer = authority ? pki.certificateFromPem(authority.cert) : certificate;
  certificate.publicKey = pki.publicKeyFromPem(publicKey);
  // The leading byte keeps the number positive.
  certificate.serialNumber = `01${randomBytes(15).toString("hex")}`;
  // Backdated a day, for clients whose clocks are behind.
  const start = Date.now() - DAY;
  certificate.validity = { notBefore: new Date(start), notAfter: new Date(start + days * DAY) };
  certificate.setSubject([{ name: "commonName", value: commonName }]);
  certificate.setIssuer(issuer.subject.attributes);
  certificate.setExtensions([
    ...extensions,
    { name: "subjectKeyIdentifier" },
    {
      name: "authorityKeyIdentifier",
      keyIdentifier: issuer.generateSubjectKeyIdentifier().getBytes(),
    },
  ]);
  certificate.sign(pki.privateKeyFromPem(authority?.key ?? key), forge.md.sha256.create());
  return { cert: pki.certificateToPem(certificate), key };
}
