import { count } from "@/server/domain/words";
import { message, refusal } from "./message";

/** Why a file of certificates could not be read, and what was mended in one that could. */
export const certificateFileMessages = {
  /** @remedy Export only the certificates that Lockstep needs. */
  tooLarge: refusal(
    "IWNL5600E",
    "too-large",
    () => "The file is larger than 1 MiB, which is too large for a file of certificates.",
  ),
  unknownFormat: refusal(
    "IWNL5601E",
    "invalid",
    () =>
      "The file holds no certificate. Use PEM, DER, PKCS#7, PKCS#12 or JKS; from a GSKit .kdb, extract the certificate as Base64 first.",
  ),
  /** @remedy Export the certificate as PEM, as the message describes. */
  otherFormat: refusal(
    "IWNL5602E",
    "invalid",
    (kind: string, remedy: string) => `The file is ${kind}. ${remedy}`,
  ),
  truncated: refusal(
    "IWNL5603E",
    "invalid",
    () => "The file is cut short: its end is missing. Export or transfer it again.",
  ),
  damaged: refusal(
    "IWNL5604E",
    "invalid",
    (how: string) => `The file is damaged: ${how}. Export or transfer it again.`,
  ),
  textMode: refusal(
    "IWNL5605E",
    "invalid",
    () =>
      "The file is binary, and was changed by being transferred or saved as text. Transfer it again as binary, or export it in Base64 (in RACF, FORMAT(CERTB64)).",
  ),
  passwordNeeded: refusal(
    "IWNL5606E",
    "invalid",
    () => "The file is protected by a password. Enter it.",
  ),
  /** @remedy Enter the password again, or export the file again. */
  wrongPassword: refusal(
    "IWNL5607E",
    "invalid",
    () => "The password does not open the file. If it is surely right, the file was altered.",
  ),
  unsupported: refusal(
    "IWNL5608E",
    "invalid",
    (what: string) =>
      `The file uses ${what}, which Lockstep does not read. Export its certificates as PEM.`,
  ),
  tooMany: refusal(
    "IWNL5609E",
    "invalid",
    (limit: number) =>
      `The file holds more than ${count(limit, "certificate or key", "certificates or keys")}. Export only those that Lockstep needs.`,
  ),
  tooSlow: refusal(
    "IWNL5610E",
    "invalid",
    (limit: number) =>
      `The file's password protection takes more than ${count(limit, "round")}. Export it again with fewer.`,
  ),
  isRequest: refusal(
    "IWNL5611E",
    "invalid",
    () => "The file is a request for a certificate. Send it to your CA, and use what comes back.",
  ),
  /** @remedy Choose the certificate's file too. */
  onlyKey: refusal(
    "IWNL5612E",
    "invalid",
    () => "The file holds a private key, but no certificate.",
  ),

  fromEbcdic: message(
    "IWNL5620I",
    () => "The file was in EBCDIC, as Base64 fetched from z/OS in binary is. It was converted.",
  ),
  unverified: message(
    "IWNL5621I",
    () => "The key store was read without its password, so it was not checked for alterations.",
  ),
};
