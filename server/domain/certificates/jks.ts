import { certificateFileMessages as says } from "@/server/domain/messages/certificate-files";

export interface JavaKeyStore {
  /** DER: the trusted ones, and the chains of its keys. */
  certificates: Buffer[];
  /** What the digest covers, after the password. */
  body: Buffer;
  digest: Buffer;
}

/** JKS, and JCEKS, which differs only in how it keeps keys. */
const MAGIC = ["feedfeed", "cececece"];
const ENTRY = { key: 1, trusted: 2, secret: 3 };
const DATE_BYTES = 8;
const DIGEST_BYTES = 20;

export const isJavaKeyStore = (bytes: Buffer) => MAGIC.includes(bytes.toString("hex", 0, 4));

/** Its certificates are not encrypted. Its keys are, and are passed over. */
export function readJavaKeyStore(bytes: Buffer): JavaKeyStore {
  let at = 4;
  const take = (length: number) => {
    if (at + length > bytes.length) throw says.truncated();
    return bytes.subarray(at, (at += length));
  };
  const number = () => take(4).readUInt32BE();
  const text = () => take(take(2).readUInt16BE());

  const version = number();
  if (version !== 1 && version !== 2) throw says.damaged("it is of no known JKS version");
  const certificates: Buffer[] = [];
  for (let entries = number(); entries > 0; entries--) {
    const kind = number();
    if (kind === ENTRY.secret) throw says.unsupported("a JCEKS secret key");
    if (kind !== ENTRY.key && kind !== ENTRY.trusted) throw says.damaged("an entry is of no kind");
    text(); // The alias.
    take(DATE_BYTES);
    if (kind === ENTRY.key) take(number());
    for (let chain = kind === ENTRY.key ? number() : 1; chain > 0; chain--) {
      if (version === 2) text(); // Always "X.509".
      certificates.push(take(number()));
    }
  }
  return { certificates, body: bytes.subarray(0, at), digest: take(DIGEST_BYTES) };
}
