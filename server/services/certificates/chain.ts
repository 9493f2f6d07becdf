/** Whether a certificate is fit to install. Each refusal comes before anything is changed. */
import { X509Certificate, type KeyObject } from "node:crypto";
import { once } from "node:events";
import { Duplex, PassThrough } from "node:stream";
import { connect, createSecureContext, TLSSocket } from "node:tls";
import { dayOf, hasWeakDigest, hasWeakKey, keyText } from "@/server/domain/certificates/facts";
import { validityOf, type CertificateFacts } from "@/server/domain/certificates/facts";
import type { CertificateUse } from "@/server/domain/certificates/limits";
import { certificateMessages as says } from "@/server/domain/messages/certificates";
import type { Message } from "@/server/domain/messages/message";

const PURPOSES = {
  console: { oid: "1.3.6.1.5.5.7.3.1", name: "a TLS server" },
  client: { oid: "1.3.6.1.5.5.7.3.2", name: "a TLS client" },
};

export type Chain = [CertificateFacts, ...CertificateFacts[]];

const parsed = ({ pem }: CertificateFacts) => new X509Certificate(pem);

/** Those that any of `keys` belongs to, the longest-lived first. */
export function certificatesFor(all: CertificateFacts[], keys: KeyObject[]) {
  return all
    .flatMap((facts) => {
      const certificate = parsed(facts);
      const key = keys.find((key) => certificate.checkPrivateKey(key));
      return key ? { facts, key } : [];
    })
    .sort((one, other) => other.facts.validTo - one.facts.validTo);
}

/** `own`, and then each one's signer, as far as `all` has them. They may be in any order. */
export function chainOf(own: CertificateFacts, all: CertificateFacts[]): Chain {
  const chain: Chain = [own];
  for (let last = own; !last.isSelfSigned;) {
    const { issuer } = last;
    const certificate = parsed(last);
    const named = all
      .filter((other) => other.subject === issuer && !chain.includes(other))
      .sort((one, other) => other.validTo - one.validTo);
    const signer = named.find((other) => certificate.verify(parsed(other).publicKey));
    if (!signer && named[0]) throw says.brokenChain(last.name, named[0].name);
    if (!signer) break;
    chain.push((last = signer));
  }
  return chain;
}

/** Throws if it would not work, and answers what may trouble some of those who are shown it. */
export function judgeChain(use: CertificateUse, chain: Chain, now: number): Message[] {
  for (const facts of chain) {
    const { name, validFrom, validTo, digest, isSelfSigned } = facts;
    const validity = validityOf(facts, now);
    if (validity === "expired") throw says.expiredChain(name, dayOf(validTo));
    if (validity === "not yet valid") throw says.earlyChain(name, dayOf(validFrom));
    if (hasWeakKey(facts)) throw says.tooWeak(name, keyText(facts));
    // Nothing relies on a root's signature of itself.
    if (hasWeakDigest(facts) && !isSelfSigned) throw says.tooWeak(name, digest ?? "");
  }
  const [own, ...signers] = chain;
  // Node's name for the extended key usage. Without one, a certificate is good for anything.
  const purposes = parsed(own).keyUsage as string[] | undefined;
  if (purposes && !purposes.includes(PURPOSES[use].oid)) {
    throw says.wrongPurpose(own.name, PURPOSES[use].name);
  }
  const impostor = signers.find(({ isAuthority, isSelfSigned }) => !isAuthority && !isSelfSigned);
  if (impostor) throw says.wrongPurpose(impostor.name, "signing certificates");

  const top = signers.at(-1) ?? own;
  const shortLived = signers.find(({ validTo }) => validTo < own.validTo);
  return [
    use === "console" && own.hosts.length === 0 && says.noHosts(own.name),
    !top.isSelfSigned && says.incomplete(top.issuer),
    shortLived && says.outlivesSigner(own.name, shortLived.name, dayOf(shortLived.validTo)),
  ].flatMap((warning) => warning || []);
}

/** A handshake in memory. It finds what only TLS knows, such as a curve that it has no use for. */
export async function tryOut(name: string, identity: { cert: string; key: string }) {
  const [there, back] = [new PassThrough(), new PassThrough()];
  const end = (readable: PassThrough, writable: PassThrough) =>
    Duplex.from({ readable, writable }).on("error", () => undefined);
  const sockets: TLSSocket[] = [];
  try {
    const secureContext = createSecureContext(identity);
    const server = new TLSSocket(end(there, back), { isServer: true, secureContext });
    const client = connect({ socket: end(back, there), rejectUnauthorized: false, ca: [] });
    sockets.push(...[server, client].map((socket) => socket.on("error", () => undefined)));
    await Promise.all([once(server, "secure"), once(client, "secureConnect")]);
  } catch (error) {
    const { reason, message } = error as Error & { reason?: string };
    throw says.unusable(name, reason ?? message);
  } finally {
    for (const socket of sockets) socket.destroy();
  }
}
