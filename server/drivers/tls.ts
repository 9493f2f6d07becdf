import { isIP } from "node:net";
import { checkServerIdentity, connect, createSecureContext } from "node:tls";
import type { ConnectionOptions, PeerCertificate, SecureContext, TLSSocket } from "node:tls";
import type { Message } from "@/server/domain/messages/message";
import { tlsMessages } from "@/server/domain/messages/tls";
import { addressText } from "@/server/domain/servers";
import { ArrayError } from "./contract";
import { deadline } from "./waiting";

/** Whom Lockstep believes, and how it proves itself. All are PEM. */
export interface TlsTrust {
  authorities: string[];
  client: { chain: string; key: string } | null;
}

export interface TlsTarget {
  host: string;
  port: number;
  /** The name that its certificate must bear, if that is not `host`. */
  serverName?: string;
}

/** Making one parses every authority, which is too slow to do for each connection. */
const contexts = new WeakMap<TlsTrust, SecureContext>();

/** Only `trust` is believed: the public authorities that Node knows are not. */
function contextOf(trust: TlsTrust): SecureContext {
  const { authorities: ca, client } = trust;
  const context =
    contexts.get(trust) ??
    createSecureContext({ ca, cert: client?.chain, key: client?.key, minVersion: "TLSv1.2" });
  contexts.set(trust, context);
  return context;
}

export function tlsOptions(target: TlsTarget, trust: TlsTrust) {
  const name = target.serverName ?? target.host;
  return {
    host: target.host,
    port: target.port,
    // TLS can ask for a server only by a host name.
    servername: isIP(name) || !/^[\w.-]+$/.test(name) ? "" : name,
    // Node matches no common name that is not a host name, and RACF's are often plain words.
    checkServerIdentity: (_host, certificate) =>
      namesIn(certificate).includes(name) ? undefined : checkServerIdentity(name, certificate),
    secureContext: contextOf(trust),
    // Said outright, so that NODE_TLS_REJECT_UNAUTHORIZED cannot turn it off.
    rejectUnauthorized: true,
  } satisfies ConnectionOptions;
}

/**
 * A connection whose peer has proved itself. Under TLS 1.3 the peer judges the client certificate
 * only afterwards, so pass an error that comes before its first answer to `diagnoseTls`.
 */
export function connectTls(
  target: TlsTarget,
  trust: TlsTrust,
  patienceMs: number,
): Promise<TLSSocket> {
  return new Promise((resolve, reject) => {
    const socket = connect(tlsOptions(target, trust));
    const fail = (error: ArrayError) => {
      cancel();
      socket.destroy();
      reject(error);
    };
    const cancel = deadline(patienceMs, () => {
      const say = socket.connecting ? tlsMessages.timedOut : tlsMessages.handshakeTimedOut;
      fail(new ArrayError("unreachable", say(addressText(target))));
    });
    // It stays, so that an error before the caller listens cannot end the process.
    socket.on("error", (error) => fail(diagnoseTls(error, target)));
    socket.once("secureConnect", () => {
      cancel();
      resolve(socket);
    });
  });
}

/** Matched against an error's code and then its text, since OpenSSL gives some faults no code. */
const CAUSES: [RegExp, (address: string) => Message][] = [
  [/^ECONNREFUSED/, tlsMessages.refused],
  [/^(EHOSTUNREACH|ENETUNREACH|EHOSTDOWN|EADDRNOTAVAIL)/, tlsMessages.noRoute],
  [/^ETIMEDOUT/, tlsMessages.timedOut],
  [/^(UNABLE_TO_VERIFY_LEAF|UNABLE_TO_GET_ISSUER_CERT_LOCALLY)/, tlsMessages.unknownIssuer],
  [/^CERT_SIGNATURE_FAILURE/, tlsMessages.unknownIssuer],
  [/^SELF_SIGNED_CERT_IN_CHAIN/, tlsMessages.untrustedRoot],
  [/^DEPTH_ZERO_SELF_SIGNED_CERT/, tlsMessages.selfSigned],
  [/^UNABLE_TO_GET_ISSUER_CERT/, tlsMessages.rootMissing],
  [/^CERT_HAS_EXPIRED/, tlsMessages.expired],
  [/^CERT_NOT_YET_VALID/, tlsMessages.notYetValid],
  [/^(INVALID_PURPOSE|INVALID_CA)/, tlsMessages.notForServers],
  [/digest algorithm too weak/, tlsMessages.weakDigest],
  [/key too (weak|small)/, tlsMessages.weakKey],
  [/alert.protocol.version|unsupported.protocol/i, tlsMessages.noSharedVersion],
  [/alert.(handshake.failure|insufficient.security)/i, tlsMessages.handshakeRefused],
  [/alert.certificate.required/i, tlsMessages.clientCertificateNeeded],
  [/alert.(unknown.ca|\w+.certificate|certificate.\w+)/i, tlsMessages.clientCertificateRefused],
  [/wrong.version.number|packet.length.too.long/i, tlsMessages.clearText],
  [/^(ECONNRESET|EPIPE)/, tlsMessages.hungUp],
];

interface SocketError extends Error {
  code?: string;
  reason?: string;
  cert?: PeerCertificate;
}

/** Words an error of a socket to `target`: its cause, and the remedy. */
export function diagnoseTls(error: unknown, target: TlsTarget): ArrayError {
  if (error instanceof ArrayError) return error;
  const fault: SocketError = error instanceof Error ? error : new Error(String(error));
  return new ArrayError("unreachable", explain(fault, target));
}

function explain({ code = "", message, reason, cert }: SocketError, target: TlsTarget): Message {
  const address = addressText(target);
  if (/^(ENOTFOUND|EAI_)/.test(code)) return tlsMessages.unknownName(target.host);
  if (code === "ERR_TLS_CERT_ALTNAME_INVALID" && cert) {
    const names = namesIn(cert).join(", ") || "no name";
    return tlsMessages.wrongName(address, target.serverName ?? target.host, names);
  }
  const say = CAUSES.find(([pattern]) => pattern.test(`${code} ${message}`))?.[1];
  return say?.(address) ?? tlsMessages.failed(address, reason ?? (message || code));
}

/** Its common name counts only if it has no DNS name. */
function namesIn({ subjectaltname = "", subject }: PeerCertificate): string[] {
  // Node escapes the commas within a name.
  const names = subjectaltname
    .split(", ")
    .flatMap((entry) => /^(?:DNS|IP Address):(.+)/.exec(entry)?.[1] ?? []);
  return /(^|, )DNS:/.test(subjectaltname) ? names : [subject.CN ?? [], names].flat();
}
