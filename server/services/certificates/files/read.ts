import { createPrivateKey, hash, type KeyObject } from "node:crypto";
import { armoured } from "@/server/domain/certificates/armour";
import { childrenOf, octetsOf } from "@/server/domain/certificates/der";
import type { CertificateFacts } from "@/server/domain/certificates/facts";
import type { JavaKeyStore } from "@/server/domain/certificates/jks";
import { MAX_CERTIFICATES } from "@/server/domain/certificates/limits";
import { unpack, type Part } from "@/server/domain/certificates/unpack";
import { certificateFileMessages as says } from "@/server/domain/messages/certificate-files";
import type { Message } from "@/server/domain/messages/message";
import { describeAll } from "@/server/services/certificates/describe";
import { Password, utf16be } from "./encryption";
import { readPkcs12 } from "./pkcs12";

type KeyPart = Extract<Part, { kind: `${string}key` }>;

export interface Contents {
  /** Each once, in the order of the files. There is at least one. */
  certificates: [CertificateFacts, ...CertificateFacts[]];
  hasKeys: boolean;
  /** Only on demand, so that a key which is not wanted needs no password. */
  keys: () => Promise<KeyObject[]>;
  notes: Message[];
}

/** Everything in `files`, whatever their formats. */
export async function readCertificateFiles(files: Buffer[], typed = ""): Promise<Contents> {
  const password = new Password(typed);
  const unpacked = files.map(unpack);
  const notes = unpacked.flatMap((file) => file.notes);
  const opened: Part[][] = [];
  for (const part of unpacked.flatMap((file) => file.parts)) {
    if (part.kind === "jks") notes.push(...checkDigest(part.store, password));
    opened.push(part.kind === "pkcs12" ? await readPkcs12(part.element, password) : [part]);
  }
  const parts = opened.flat();
  const keys = parts.filter((part): part is KeyPart => part.kind.endsWith("key"));
  const ders = parts.flatMap(certificatesIn);
  if (ders.length + keys.length > MAX_CERTIFICATES) throw says.tooMany(MAX_CERTIFICATES);

  const [first, ...others] = await describeAll(ders).catch(() => {
    throw says.damaged("a certificate in it cannot be read");
  });
  if (!first) {
    if (parts.some(({ kind }) => kind === "request")) throw says.isRequest();
    throw keys.length > 0 ? says.onlyKey() : says.unknownFormat();
  }
  return {
    certificates: [first, ...others],
    hasKeys: keys.length > 0,
    keys: () => Promise.all(keys.map((key) => openKey(key, password))),
    notes,
  };
}

function certificatesIn(part: Part): Buffer[] {
  if (part.kind === "certificate") return [part.der];
  if (part.kind === "pkcs7") return part.certificates;
  return part.kind === "jks" ? part.store.certificates : [];
}

function checkDigest({ body, digest }: JavaKeyStore, password: Password): Message[] {
  if (!password.text) return [says.unverified()];
  const signed = Buffer.concat([utf16be(password.text), Buffer.from("Mighty Aphrodite"), body]);
  if (!hash("sha1", signed, "buffer").equals(digest)) throw password.refusal();
  return [];
}

async function openKey(part: KeyPart, password: Password): Promise<KeyObject> {
  const key = await keyIn(part, password);
  if (key) return key;
  throw part.kind === "key" ? says.damaged("its private key cannot be read") : password.refusal();
}

async function keyIn(part: KeyPart, password: Password) {
  if (part.kind === "old encrypted key") {
    const { label, cipher = "", bytes } = part.block;
    const headers = `\nProc-Type: 4,ENCRYPTED\nDEK-Info: ${cipher}\n\n`;
    const key = armoured(label, bytes).replace("\n", headers);
    return parseKey({ key, passphrase: password.text });
  }
  const [algorithm, encrypted] = part.kind === "key" ? [] : childrenOf(part.element);
  const key =
    part.kind === "key" ? part.der : await password.decrypt(algorithm, octetsOf(encrypted));
  const types = ["pkcs8", "pkcs1", "sec1"] as const;
  return types.map((type) => parseKey({ key, format: "der", type })).find(Boolean);
}

/** OpenSSL's reasons mean nothing to a user. */
function parseKey(input: Parameters<typeof createPrivateKey>[0]) {
  try {
    return createPrivateKey(input);
  } catch {
    return undefined;
  }
}
