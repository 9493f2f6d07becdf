import { message } from "./message";

const AT_TLS =
  "that an AT-TLS rule matches this port and job, that TTLS is on, and that PAGENT runs";

/** Why a TLS connection failed, and what to do about it. */
export const tlsMessages = {
  unknownName: message(
    "IWNL5500E",
    (host: string) =>
      `The name ${host} is not known. Check its spelling and the Lockstep server's DNS, or use an IP address.`,
  ),
  refused: message(
    "IWNL5501E",
    (address: string) =>
      `${address} refused the connection: nothing listens there. Check the port, and that the program behind it is running.`,
  ),
  noRoute: message(
    "IWNL5502E",
    (address: string) =>
      `There is no route to ${address}. Check the address, and the network between it and the Lockstep server.`,
  ),
  timedOut: message(
    "IWNL5503E",
    (address: string) =>
      `${address} did not answer in time. Check that it is up, and that no firewall drops the connection.`,
  ),
  handshakeTimedOut: message(
    "IWNL5504E",
    (address: string) =>
      `${address} took the connection, but did not finish the TLS handshake in time. It may be hung, or expect clear text. On z/OS, check ${AT_TLS}.`,
  ),
  wrongName: message(
    "IWNL5505E",
    (address: string, expected: string, names: string) =>
      `The certificate of ${address} is for ${names}, not for ${expected}. Give one of its names as the expected name, or have it issued again for ${expected}.`,
  ),
  unknownIssuer: message(
    "IWNL5506E",
    (address: string) =>
      `The certificate of ${address} was not signed by a trusted authority. Import its CA, not the server's own certificate, under Certificates. If that is done, the server may be leaving out an intermediate CA, or the CA was made again under the same name.`,
  ),
  untrustedRoot: message(
    "IWNL5507E",
    (address: string) =>
      `${address} sent a root CA that is not trusted. Check its fingerprint with its owner, and trust it under Certificates.`,
  ),
  selfSigned: message(
    "IWNL5508E",
    (address: string) =>
      `The certificate of ${address} is self-signed, and is not trusted. Have a CA sign it, or check its fingerprint with its owner and trust it under Certificates.`,
  ),
  rootMissing: message(
    "IWNL5509E",
    (address: string) =>
      `The intermediate CA of ${address} is trusted, but the root above it is not. Import the root CA too, under Certificates.`,
  ),
  expired: message(
    "IWNL5510E",
    (address: string) =>
      `The certificate of ${address}, or of a CA above it, has expired. Renew it, and import the new CA if there is one.`,
  ),
  notYetValid: message(
    "IWNL5511E",
    (address: string) =>
      `The certificate of ${address}, or of a CA above it, is not valid yet. Check the clocks at both ends.`,
  ),
  weakDigest: message(
    "IWNL5512E",
    (address: string) =>
      `The certificate of ${address} is signed with SHA-1 or MD5, which can be forged. Have it issued again with SHA-256; RACF uses that when the CA's key has 2048 bits or more.`,
  ),
  weakKey: message(
    "IWNL5513E",
    (address: string) =>
      `A key that ${address} uses is too short to be safe. Have its certificate and CA issued again with RSA keys of 2048 bits or more.`,
  ),
  noSharedVersion: message(
    "IWNL5514E",
    (address: string) =>
      `${address} offers neither TLS 1.2 nor TLS 1.3. Turn one of them on there; on z/OS, in TTLSEnvironmentAdvancedParms.`,
  ),
  /** @remedy Enable such a cipher there, or install a client certificate. */
  handshakeRefused: message(
    "IWNL5515E",
    (address: string) =>
      `${address} refused the TLS handshake. Either it shares no cipher with Lockstep, and needs an ECDHE suite with AES-GCM, or it demands a client certificate, which is installed under Certificates.`,
  ),
  clientCertificateNeeded: message(
    "IWNL5516E",
    (address: string) =>
      `${address} demands a client certificate. Install one under Certificates, and have the host trust its CA.`,
  ),
  clientCertificateRefused: message(
    "IWNL5517E",
    (address: string) =>
      `${address} refused Lockstep's client certificate. Check that it has not expired, and that the host trusts its CA; on z/OS, the CA must be on the key ring.`,
  ),
  clearText: message(
    "IWNL5518E",
    (address: string) =>
      `${address} answered in clear text, not TLS. Check the port. On z/OS, check ${AT_TLS}.`,
  ),
  hungUp: message(
    "IWNL5519E",
    (address: string) =>
      `${address} closed the connection. It may not speak TLS on this port, or may not accept Lockstep's client certificate. On z/OS, check ${AT_TLS}, and that the job's user can read the key ring.`,
  ),
  notForServers: message(
    "IWNL5520E",
    (address: string) =>
      `The certificate of ${address} is not meant for a TLS server, or its signer is not a CA. Have it issued again; in RACF, with KEYUSAGE(HANDSHAKE) under a CA that has KEYUSAGE(CERTSIGN).`,
  ),
  failed: message(
    "IWNL5521E",
    (address: string, cause: string) =>
      `The connection to ${address} failed: ${cause}. Look in that system's log for its side of it.`,
  ),
};
