import { once } from "node:events";
import { connect, type DetailedPeerCertificate, type TLSSocket } from "node:tls";
import { z } from "zod";
import { viewOf, type CertificateView } from "@/server/domain/certificates/facts";
import { tlsMessages } from "@/server/domain/messages/tls";
import { addressText } from "@/server/domain/servers";
import { endpointInput } from "@/server/domain/storage-input";
import { oneLine } from "@/server/domain/text-input";
import { ArrayError } from "@/server/drivers/contract";
import { connectTls, tlsOptions } from "@/server/drivers/tls";
import type { TlsTarget, TlsTrust } from "@/server/drivers/tls";
import { deadline } from "@/server/drivers/waiting";
import { administering, audited } from "@/server/services/access/audit";
import { describe } from "@/server/services/certificates/describe";
import type { ServiceContext } from "@/server/services/context";
import { PATIENCE_MS, Trial, type TestReport } from "./report";

/** How long a host has to object to the client certificate, which TLS 1.3 lets it do afterwards. */
const OBJECTION_MS = 1_000;

export const addressInput = z.object({
  host: endpointInput.shape.host,
  port: z.int().min(1).max(65_535),
  serverName: oneLine(253)
    .transform((name) => name || undefined)
    .optional(),
});

/** Answers what it found, or throws a Refusal, an ArrayError or the socket's error. */
export type SignIn = (socket: TLSSocket) => Promise<string>;

/** Tests a host step by step. `signIn` is given a connection only to a host that has proved itself. */
export const testHost = (context: ServiceContext, target: TlsTarget, signIn?: SignIn) =>
  audited(context, administering(`Test ${addressText(target)}`), async () => {
    const report = await tryHost(target, context.trust.current, signIn);
    return { reports: [report], messages: [report.outcome] };
  });

async function tryHost(target: TlsTarget, trust: TlsTrust, signIn?: SignIn): Promise<TestReport> {
  const trial = new Trial(target);
  let certificates: CertificateView[] = [];
  let proven: TLSSocket | undefined;

  const socket = await trial.reach();
  await trial.step("TLS", async () => {
    // Nothing is sent on this one. It trusts no one, so the chain is just what the host sends.
    const options = tlsOptions(target, { ...trust, authorities: [] });
    const look = connect({ ...options, socket, rejectUnauthorized: false });
    look.on("error", () => undefined);
    await trial.inTime(once(look, "secureConnect"), tlsMessages.handshakeTimedOut);
    certificates = chainFrom(look.getPeerCertificate(true));
    return `${look.getProtocol() ?? "TLS"} with ${look.getCipher().standardName}.`;
  });
  trial.hangUp();

  await trial.step("Certificate", async () => {
    proven = await connectTls(target, trust, PATIENCE_MS);
    return `It is trusted, current, and for ${target.serverName ?? target.host}.`;
  });
  if (proven && signIn) {
    await trial.step("Sign-in", signIn.bind(null, proven));
  } else {
    await trial.step("Client certificate", async () => {
      if (proven) await withoutObjection(proven, trial.address);
      return trust.client ? "The host did not object to it." : "The host did not demand one.";
    });
    trial.skip("Sign-in", "An address alone has no credentials to try.");
  }
  proven?.destroy();

  const top = certificates.at(-1);
  const isUntrusted = top?.isSelfSigned && !trust.authorities.includes(top.pem);
  const untrustedRoot = isUntrusted && !proven && top.validity !== "expired" ? top : null;
  return trial.report({ certificates, untrustedRoot });
}

function chainFrom(own: Partial<DetailedPeerCertificate>): CertificateView[] {
  const chain = new Set<Buffer>();
  // A root is its own issuer.
  for (let at: typeof own | undefined = own; at?.raw && !chain.has(at.raw);) {
    chain.add(at.raw);
    at = at.issuerCertificate;
  }
  return [...chain].map((der) => viewOf(describe(der), Date.now()));
}

/** Resolves when the host speaks, or has let the connection be for a while. */
function withoutObjection(socket: TLSSocket, address: string) {
  return new Promise<void>((resolve, reject) => {
    const cancel = deadline(OBJECTION_MS, resolve);
    socket.once("data", () => resolve()).once("error", reject);
    socket.once("close", () => {
      cancel();
      reject(new ArrayError("unreachable", tlsMessages.hungUp(address)));
    });
  });
}
