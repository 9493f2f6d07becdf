import { createCipheriv, createDecipheriv, randomBytes } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { writePrivateFile } from "./private-files";
import { wrapFor } from "./server-key";

const CIPHER = "aes-256-gcm";
const KEY_BYTES = 32;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** Seals what must be read back, such as array passwords, before it goes into the database. */
export class Secrets {
  #key: Buffer;

  /** Makes the key file if there is none. */
  constructor(private readonly keyFile: string) {
    if (!existsSync(keyFile)) writePrivateFile(keyFile, randomBytes(KEY_BYTES));
    this.#key = readFileSync(keyFile);
    if (this.#key.length !== KEY_BYTES) {
      throw new Error(`The key in ${keyFile} is damaged. Restore it from a backup.`);
    }
  }

  /** The key, for the server that has the private half of `publicKey`. */
  wrappedFor(publicKey: string): string {
    return wrapFor(publicKey, this.#key);
  }

  /** Takes the active server's key. The one that it replaces is kept beside it. */
  adopt(key: Buffer): void {
    if (key.equals(this.#key)) return;
    writePrivateFile(`${this.keyFile}.before-pairing`, this.#key);
    writePrivateFile(this.keyFile, key);
    this.#key = key;
  }

  seal(text: string): string {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv(CIPHER, this.#key, nonce);
    const body = Buffer.concat([cipher.update(text, "utf8"), cipher.final()]);
    return Buffer.concat([nonce, cipher.getAuthTag(), body]).toString("base64");
  }

  /** Undefined if it was sealed under another key, or has been altered. */
  unseal(sealed: string): string | undefined {
    const bytes = Buffer.from(sealed, "base64");
    const bodyStart = NONCE_BYTES + TAG_BYTES;
    try {
      const decipher = createDecipheriv(CIPHER, this.#key, bytes.subarray(0, NONCE_BYTES), {
        authTagLength: TAG_BYTES,
      }).setAuthTag(bytes.subarray(NONCE_BYTES, bodyStart));
      const body = bytes.subarray(bodyStart);
      return Buffer.concat([decipher.update(body), decipher.final()]).toString();
    } catch {
      return undefined;
    }
  }
}
