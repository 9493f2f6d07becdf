import type { CertificateUse } from "@/server/domain/certificates/limits";
import { count, listed } from "@/server/domain/words";
import { message, refusal } from "./message";

export const OWN_NAMES: Record<CertificateUse, string> = {
  console: "console's certificate",
  client: "client certificate",
};

const UNCHANGED = "Nothing was changed.";

export const certificateMessages = {
  /** @remedy Have it issued again before then. */
  expiring: message(
    "IWNL5630W",
    (what: string, name: string, day: string) => `${what} "${name}" expires on ${day}.`,
  ),
  /** @remedy Replace it with a current one. */
  hasExpired: message(
    "IWNL5631W",
    (what: string, name: string, day: string) => `${what} "${name}" expired on ${day}.`,
  ),
  /** @remedy Wait until then, or check the server's clock. */
  early: message(
    "IWNL5632W",
    (what: string, name: string, day: string) => `${what} "${name}" is not valid until ${day}.`,
  ),
  weakKey: message(
    "IWNL5633W",
    (name: string, key: string) =>
      `"${name}" has a weak key (${key}). Replace it with one of at least RSA 2048 or EC 224.`,
  ),
  weakDigest: message(
    "IWNL5634W",
    (name: string, digest: string) =>
      `"${name}" is signed with ${digest}, which is weak. Have it issued again with SHA-256.`,
  ),
  keyUnreadable: message(
    "IWNL5635W",
    (use: CertificateUse) =>
      `The ${OWN_NAMES[use]} is not in use, because its key was sealed under another secret.key. Restore that file, or install the certificate again.`,
  ),
  lapsed: message(
    "IWNL5636W",
    () =>
      "The console is showing its built-in certificate, because the installed one has expired. Install a new one.",
  ),

  trusted: message(
    "IWNL5640I",
    (name: string, fingerprint: string) => `"${name}" is now trusted (SHA-256 ${fingerprint}).`,
  ),
  alreadyTrusted: message("IWNL5641I", (name: string) => `"${name}" was already trusted.`),
  leftOut: message(
    "IWNL5642I",
    (name: string, why: string) => `"${name}" was left out, because it is ${why}.`,
  ),
  distrusted: message(
    "IWNL5643I",
    (name: string, fingerprint: string) =>
      `"${name}" is no longer trusted (SHA-256 ${fingerprint}).`,
  ),
  keysIgnored: message(
    "IWNL5644I",
    () => "The file also holds a private key. Trusting does not need it, and it is not kept.",
  ),
  notAnAuthority: refusal(
    "IWNL5645E",
    "invalid",
    (name: string, issuer: string) =>
      `"${name}" is a server's own certificate, and trusting it would have no effect. Import the CA that signed it: ${issuer}.`,
  ),
  expiredAuthority: refusal(
    "IWNL5646E",
    "invalid",
    (name: string, day: string) =>
      `"${name}" expired on ${day}, so no connection could rely on it. Import the CA that replaces it.`,
  ),
  /** @remedy Use a name or fingerprint that lscert lists. */
  notFound: refusal(
    "IWNL5647E",
    "not-found",
    (given: string, where: string) => `No certificate in ${where} matches "${given}".`,
  ),
  ambiguous: refusal(
    "IWNL5648E",
    "invalid",
    (given: string, matches: number) =>
      `${count(matches, "certificate")} match "${given}". Give the fingerprint of one.`,
  ),
  storeFull: refusal(
    "IWNL5649E",
    "conflict",
    (limit: number) =>
      `The trust store holds at most ${count(limit, "certificate")}. Remove some, or import fewer.`,
  ),

  requested: message(
    "IWNL5660I",
    (use: CertificateUse, name: string) =>
      `A request for the ${OWN_NAMES[use]} "${name}" was made. Have your CA sign it, and install the answer.`,
  ),
  requestRemoved: message(
    "IWNL5661I",
    (use: CertificateUse) => `The request for the ${OWN_NAMES[use]} was deleted, with its key.`,
  ),
  /** @remedy Make one with mkcsr. */
  noRequest: refusal(
    "IWNL5662E",
    "not-found",
    (use: CertificateUse) => `No request for the ${OWN_NAMES[use]} is waiting.`,
  ),
  requestWaiting: refusal(
    "IWNL5663E",
    "conflict",
    (use: CertificateUse) =>
      `A request for the ${OWN_NAMES[use]} is waiting, and its answer needs its key. Install that answer, or delete the request.`,
  ),
  installed: message(
    "IWNL5664I",
    (use: CertificateUse, name: string, fingerprint: string) =>
      `The ${OWN_NAMES[use]} is now "${name}" (SHA-256 ${fingerprint}). New connections use it.`,
  ),
  caFileChanged: message(
    "IWNL5665I",
    () =>
      "tls/ca.pem now holds this chain too. Copy it again to machines where csmcli has the old file.",
  ),
  backToBuiltIn: message(
    "IWNL5666I",
    () => "The console shows its built-in certificate again. The installed key was deleted.",
  ),
  clientRemoved: message(
    "IWNL5667I",
    () => "The client certificate was deleted, with its key. Hosts that demand one will refuse.",
  ),
  /** @remedy Install one with installcert. */
  noneInstalled: refusal(
    "IWNL5668E",
    "not-found",
    (use: CertificateUse) => `Nothing is installed as the ${OWN_NAMES[use]}.`,
  ),
  noKey: refusal(
    "IWNL5670E",
    "invalid",
    () =>
      `There is no private key for this certificate: none was sent (keys in a JKS are not read), and no request is waiting. Send its key too, or a PKCS#12 file that holds both. ${UNCHANGED}`,
  ),
  keyMismatch: refusal(
    "IWNL5671E",
    "invalid",
    (whose: string, name: string) =>
      `${whose} does not match the certificate "${name}". Use the certificate that was issued for that key. ${UNCHANGED}`,
  ),
  severalKeys: refusal(
    "IWNL5672E",
    "invalid",
    (names: string[]) =>
      `There are keys for several certificates: ${listed(names)}. Export only the one to install. ${UNCHANGED}`,
  ),
  expiredChain: refusal(
    "IWNL5673E",
    "invalid",
    (name: string, day: string) =>
      `The chain has expired: "${name}" ran out on ${day}. Ask your CA for a current one. ${UNCHANGED}`,
  ),
  earlyChain: refusal(
    "IWNL5674E",
    "invalid",
    (name: string, day: string) =>
      `The chain is not valid yet: "${name}" starts on ${day}. Install it then, or check the server's clock. ${UNCHANGED}`,
  ),
  /** @remedy Ask your CA for the chain that signed it. */
  brokenChain: refusal(
    "IWNL5675E",
    "invalid",
    (name: string, issuer: string) =>
      `"${name}" was not signed by the "${issuer}" that came with it. That CA may have been made again under the same name. ${UNCHANGED}`,
  ),
  tooWeak: refusal(
    "IWNL5676E",
    "invalid",
    (name: string, what: string) =>
      `"${name}" uses ${what}, which is too weak to install. Have it issued again with at least RSA 2048 or EC 256, and SHA-256. ${UNCHANGED}`,
  ),
  wrongPurpose: refusal(
    "IWNL5677E",
    "invalid",
    (name: string, purpose: string) =>
      `"${name}" may not be used for ${purpose}. Ask your CA for one that may. ${UNCHANGED}`,
  ),
  unusable: refusal(
    "IWNL5678E",
    "invalid",
    (name: string, why: string) =>
      `A trial connection with "${name}" failed (${why}). Use a certificate with an RSA, P-256 or P-384 key. ${UNCHANGED}`,
  ),
  /** @remedy Have it issued again with the server's names. */
  noHosts: message(
    "IWNL5679W",
    (name: string) => `"${name}" lists no host names, so browsers will warn of it.`,
  ),
  incomplete: message(
    "IWNL5680W",
    (issuer: string) =>
      `The chain stops short of ${issuer}. Unless that is a root CA, install the certificate again together with its signers.`,
  ),
  /** @remedy Have it issued again under a newer signer before then. */
  outlivesSigner: message(
    "IWNL5681W",
    (name: string, signer: string, day: string) =>
      `"${name}" will stop working on ${day}, when its signer "${signer}" expires.`,
  ),
};
