import { refusal } from "./message";

const ofKeyFile = <Facts extends unknown[]>(id: string, text: (...facts: Facts) => string) =>
  refusal(id, "invalid", text);

/** None of these quotes the file. */
export const keyMessages = {
  notAKey: ofKeyFile(
    "IWNL3050E",
    () => "The file holds no private key. Choose one in OpenSSH, PEM or PuTTY format.",
  ),
  publicKey: ofKeyFile(
    "IWNL3051E",
    () =>
      "The file holds a public key or a certificate. Choose the private key, which usually has the same name without .pub.",
  ),
  damaged: ofKeyFile(
    "IWNL3052E",
    () => "The private key is damaged or cut short. Copy the file again.",
  ),
  passphraseNeeded: ofKeyFile(
    "IWNL3053E",
    () => "The private key is encrypted. Enter its passphrase.",
  ),
  /** @remedy Enter the passphrase again, or copy the file again. */
  wrongPassphrase: ofKeyFile(
    "IWNL3054E",
    () => "The passphrase does not unlock the private key, or the file is damaged.",
  ),
  newPutty: ofKeyFile(
    "IWNL3055E",
    () =>
      "Lockstep reads only version 2 of PuTTY's key format. In PuTTYgen, choose Conversions, then Export OpenSSH key, and use that file.",
  ),
  unusableType: ofKeyFile(
    "IWNL3056E",
    (type: string) => `The key is of type ${type}. Use an RSA, ECDSA or Ed25519 key.`,
  ),
  /** @remedy Choose the private key's file. */
  tooLarge: ofKeyFile(
    "IWNL3057E",
    (kib: number) => `The file is larger than ${kib} KiB, so it is not a private key.`,
  ),
  tooSlow: ofKeyFile(
    "IWNL3058E",
    (seconds: number) =>
      `The private key was not unlocked within ${seconds} s. Save a copy with fewer rounds: ssh-keygen -p -a 16.`,
  ),
};
