/**
 * The password protection of PKCS#12 and PKCS#8. node-forge has it too, but holds the event loop
 * for as long as a file asks, and derives the wrong key from a password that is not ASCII.
 */
import { createDecipheriv, createHmac, hash, pbkdf2 } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";
import { promisify } from "node:util";
import forge from "node-forge";
import { childrenOf, identified, integerOf, octetsOf } from "@/server/domain/certificates/der";
import { TAGS, type Element } from "@/server/domain/certificates/der";
import { certificateFileMessages as says } from "@/server/domain/messages/certificate-files";

/** For all of one file. OpenSSL asks for 2,048 for each part, and keytool for 10,000. */
export const MAX_ROUNDS = 2_000_000;
const ROUNDS_A_TURN = 2_000;
const RC2_BYTES_A_TURN = 1024;
const MAX_SALT_BYTES = 1024;

const SHA1 = { name: "sha1", block: 64 };
const DIGESTS = {
  "1.3.14.3.2.26": SHA1,
  "2.16.840.1.101.3.4.2.4": { name: "sha224", block: 64 },
  "2.16.840.1.101.3.4.2.1": { name: "sha256", block: 64 },
  "2.16.840.1.101.3.4.2.2": { name: "sha384", block: 128 },
  "2.16.840.1.101.3.4.2.3": { name: "sha512", block: 128 },
};
const HMACS = {
  "1.2.840.113549.2.7": "sha1",
  "1.2.840.113549.2.8": "sha224",
  "1.2.840.113549.2.9": "sha256",
  "1.2.840.113549.2.10": "sha384",
  "1.2.840.113549.2.11": "sha512",
};
const PBES2 = "1.2.840.113549.1.5.13";
const PBKDF2 = "1.2.840.113549.1.5.12";
const PBES2_CIPHERS = {
  "2.16.840.1.101.3.4.1.2": { name: "aes-128-cbc", keyBytes: 16 },
  "2.16.840.1.101.3.4.1.22": { name: "aes-192-cbc", keyBytes: 24 },
  "2.16.840.1.101.3.4.1.42": { name: "aes-256-cbc", keyBytes: 32 },
  "1.2.840.113549.3.7": { name: "des-ede3-cbc", keyBytes: 24 },
};
const PKCS12_CIPHERS = {
  "1.2.840.113549.1.12.1.3": { name: "des-ede3-cbc", keyBytes: 24 },
  "1.2.840.113549.1.12.1.4": { name: "des-ede-cbc", keyBytes: 16 },
  "1.2.840.113549.1.12.1.5": { name: "rc2", keyBytes: 16 },
  "1.2.840.113549.1.12.1.6": { name: "rc2", keyBytes: 5 },
};
const PURPOSES = { key: 1, iv: 2, mac: 3 };

function known<Value>(table: Record<string, Value>, oid: string): Value {
  const value = table[oid];
  if (value === undefined) throw says.unsupported(`the algorithm ${oid}`);
  return value;
}

export const utf16be = (text: string) => Buffer.from(text, "utf16le").swap16();

/** The password for one file, which counts the work that the file asks for. */
export class Password {
  #roundsLeft = MAX_ROUNDS;
  #wide: Buffer;

  constructor(readonly text: string) {
    this.#wide = utf16be(`${text}\0`);
  }

  refusal() {
    return (this.text ? says.wrongPassword() : says.passwordNeeded()).at("password");
  }

  /** Throws unless this password made `macData` of `content`. */
  async checkMac(macData: Element, content: Buffer): Promise<void> {
    const [mac, salt, count] = childrenOf(macData);
    const [algorithm, expected] = childrenOf(mac);
    const digest = known(DIGESTS, identified(algorithm).oid);
    const keyBytes = hash(digest.name, "", "buffer").length;
    // Tools disagree on whether no password is an empty string or nothing at all.
    for (const wide of this.text ? [this.#wide] : [this.#wide, Buffer.alloc(0)]) {
      this.#wide = wide;
      const key = await this.#derive("mac", keyBytes, salt, count, digest);
      if (createHmac(digest.name, key).update(content).digest().equals(octetsOf(expected))) return;
    }
    throw this.refusal();
  }

  async decrypt(algorithm: Element | undefined, encrypted: Buffer): Promise<Buffer> {
    const { oid, value } = identified(algorithm);
    const { name, key, iv } = await (oid === PBES2 ? this.#pbes2(value) : this.#pbe(oid, value));
    const plain = name === "rc2" ? await rc2(key, iv, encrypted) : cbc(name, key, iv, encrypted);
    // A wrong key now and then leaves padding that looks right.
    if (plain?.[0] !== TAGS.sequence) throw this.refusal();
    return plain;
  }

  async #pbes2(parameters: Element | undefined) {
    const [derivation, scheme] = childrenOf(parameters).map(identified);
    if (derivation?.oid !== PBKDF2) throw says.unsupported("a key derivation other than PBKDF2");
    const [salt, count, ...optional] = childrenOf(derivation.value);
    const hmac = optional.find(({ tag }) => tag === TAGS.sequence);
    const digest = hmac ? known(HMACS, identified(hmac).oid) : "sha1";
    const { name, keyBytes } = known(PBES2_CIPHERS, scheme?.oid ?? "");
    const rounds = this.#spend(count);
    const key = await promisify(pbkdf2)(this.text, octetsOf(salt), rounds, keyBytes, digest);
    return { name, key, iv: octetsOf(scheme?.value) };
  }

  async #pbe(oid: string, parameters: Element | undefined) {
    const { name, keyBytes } = known(PKCS12_CIPHERS, oid);
    const [salt, count] = childrenOf(parameters);
    const key = await this.#derive("key", keyBytes, salt, count);
    return { name, key, iv: await this.#derive("iv", 8, salt, count) };
  }

  #spend(count: Element | undefined): number {
    const rounds = Math.max(count ? integerOf(count) : 1, 1);
    if ((this.#roundsLeft -= rounds) < 0) throw says.tooSlow(MAX_ROUNDS);
    return rounds;
  }

  /** RFC 7292, appendix B.2. */
  async #derive(
    purpose: keyof typeof PURPOSES,
    length: number,
    salt: Element | undefined,
    count: Element | undefined,
    { name, block } = SHA1,
  ) {
    if (octetsOf(salt).length > MAX_SALT_BYTES) throw says.damaged("its salt is too long");
    const filled = (bytes: Buffer) =>
      bytes.length > 0 ? Buffer.alloc(Math.ceil(bytes.length / block) * block, bytes) : bytes;
    const input = Buffer.concat([filled(octetsOf(salt)), filled(this.#wide)]);
    let derived = Buffer.alloc(0);
    while (derived.length < length) {
      let digest: Buffer = Buffer.concat([Buffer.alloc(block, PURPOSES[purpose]), input]);
      for (let left = this.#spend(count); left > 0; left--) {
        digest = hash(name, digest, "buffer");
        if (left % ROUNDS_A_TURN === 1) await nextTurn();
      }
      derived = Buffer.concat([derived, digest]);
      // Each block of the input, as one number, grows by the digest and by one.
      const addend = Buffer.alloc(block, digest);
      for (let at = input.length - 1, carry = 0; at >= 0; at--) {
        if (at % block === block - 1) carry = 1;
        carry += input.readUInt8(at) + addend.readUInt8(at % block);
        input[at] = carry & 0xff;
        carry >>= 8;
      }
    }
    return derived.subarray(0, length);
  }
}

function cbc(name: string, key: Buffer, iv: Buffer, encrypted: Buffer) {
  try {
    const decipher = createDecipheriv(name, key, iv);
    return Buffer.concat([decipher.update(encrypted), decipher.final()]);
  } catch {
    return undefined;
  }
}

/** OpenSSL 3 has retired RC2, which RACF and older tools still put around certificates. */
async function rc2(key: Buffer, iv: Buffer, encrypted: Buffer) {
  const decipher = forge.rc2.createDecryptionCipher(key.toString("latin1"), key.length * 8);
  decipher.start(iv.toString("latin1"));
  for (let at = 0; at < encrypted.length; at += RC2_BYTES_A_TURN) {
    decipher.update(
      forge.util.createBuffer(encrypted.toString("latin1", at, at + RC2_BYTES_A_TURN)),
    );
    await nextTurn();
  }
  return decipher.finish() ? Buffer.from(decipher.output.getBytes(), "latin1") : undefined;
}
