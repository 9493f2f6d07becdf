/** The agent's port: TLS, unless something else is known to guard it. */
import { createPrivateKey, X509Certificate } from "node:crypto";
import { createServer, type Server, type Socket } from "node:net";
import { createServer as createTlsServer } from "node:tls";
import { isLoopback } from "@/server/drivers/loopback";
import { messageOf } from "./errors";
import { readSmallText } from "./files";

const HANDSHAKE_MS = 10_000;

export interface ListenerOptions {
  host: string;
  cert?: string;
  key?: string;
  clientCa?: string;
  atTls?: boolean;
}

/** A server that is not listening yet. */
export async function createListener(
  { host, cert, key, clientCa, atTls }: ListenerOptions,
  onClient: (socket: Socket) => void,
  log: (line: string) => void,
): Promise<Server> {
  if (!cert && !key && !clientCa) {
    if (atTls || isLoopback(host)) return createServer(onClient);
    throw new Error(
      `The agent will not listen on ${host} in clear text. Give --cert and --key, or --at-tls if AT-TLS protects the port.`,
    );
  }
  if (atTls) throw new Error("With --at-tls the agent does no TLS, so it takes no certificates.");
  if (!cert || !key) throw new Error("TLS needs both --cert and --key.");

  const [chain, secret] = [
    await readCertificates(cert),
    await readPem(key, "key", createPrivateKey),
  ];
  if (!chain.parsed.checkPrivateKey(secret.parsed)) {
    throw new Error(`The key in ${key} is not that of the first certificate in ${cert}.`);
  }
  if (Date.parse(chain.parsed.validTo) < Date.now()) {
    // Not refused: the agent may have been started to let a quiesced host go on.
    log(`The certificate in ${cert} expired on ${chain.parsed.validTo}. Lockstep will refuse it.`);
  }
  const options = {
    cert: chain.pem,
    key: secret.pem,
    minVersion: "TLSv1.2",
    handshakeTimeout: HANDSHAKE_MS,
    ...(clientCa && { ca: (await readCertificates(clientCa)).pem, requestCert: true }),
  } as const;
  return createTlsServer(options, onClient).on("tlsClientError", (error, socket) => {
    log(`A TLS handshake failed: ${(error as { reason?: string }).reason ?? error.message}`);
    socket.destroy();
  });
}

const readCertificates = (file: string) =>
  readPem(file, "certificate", (pem) => new X509Certificate(pem));

async function readPem<Parsed>(file: string, what: string, parse: (pem: string) => Parsed) {
  const lines = (await readSmallText(file, what)).split(/[\r\n]/);
  const pem = lines.flatMap((line) => line.trim() || []).join("\n");
  if (pem.includes("ENCRYPTED"))
    throw new Error(`${file} is encrypted. Give it without a passphrase.`);
  try {
    return { pem, parsed: parse(pem) };
  } catch (error) {
    throw new Error(`${file} holds no ${what} in PEM format: ${messageOf(error)}`);
  }
}
