/** How each family of storage systems is reached. */
import type { Family } from "./ids";
import type { Identity } from "./storage";
import { hex } from "./words";

interface Access {
  name: string;
  port: number;
  /** How many addresses an administrator may give. */
  addresses: number;
  /** It tells Lockstep its other addresses. */
  findsAddresses: boolean;
  /** What is pinned. Null where the family's own client checks who answers. */
  identity: Identity["kind"] | null;
  takesKey: boolean;
  /** What holds its volumes. */
  container: string;
}

export const ACCESS: Record<Family, Access> = {
  ds: {
    name: "DS or ESS",
    port: 1751,
    addresses: 2,
    findsAddresses: false,
    identity: null,
    takesKey: false,
    container: "LSS",
  },
  svc: {
    name: "SVC or Storwize",
    port: 22,
    addresses: 1,
    findsAddresses: false,
    identity: "host key",
    takesKey: true,
    container: "I/O group",
  },
  xiv: {
    name: "XIV",
    port: 7778,
    addresses: 1,
    findsAddresses: true,
    identity: "certificate",
    takesKey: false,
    container: "pool",
  },
};

export const MAX_KEY_FILE_BYTES = 64 * 1024;

/** OpenSSH's format names its cipher, "none" or another, within the first line of base64. */
export const isEncryptedKey = (text: string) =>
  /ENCRYPTED|^[ \t]*Encryption: aes|b3BlbnNzaC1rZXktdjEAAAAA(?!BG5vbmU)/m.test(text);

export const FINGERPRINT_FORM =
  "a SHA-256 fingerprint, such as SHA256: and 43 characters of base64";

/** As OpenSSH prints it, from that form or from the hexadecimal of OpenSSL and browsers. */
export function parseFingerprint(text: string): string | undefined {
  const digest = text.trim().replace(/^sha-?256(?: fingerprint)?\s*[:=]\s*/i, "");
  const bytes = /^(?:[0-9a-f]{2}[: ]?){32}$/i.test(digest) && digest.match(/[0-9a-f]{2}/gi);
  const base64 = bytes ? btoa(String.fromCharCode(...bytes.map((b) => parseInt(b, 16)))) : digest;
  return /^[A-Za-z0-9+/]{43}=?$/.test(base64) ? `SHA256:${base64.slice(0, 43)}` : undefined;
}

/** The same digest as OpenSSL and browsers print it. */
export const hexFingerprint = (fingerprint: string) =>
  Array.from(atob(fingerprint.replace("SHA256:", "")), (byte) => hex(byte.charCodeAt(0), 2)).join(
    ":",
  );
