/** Tells the formats of certificate files apart by their content, and takes off their wrapping. */
import { certificateFileMessages as says } from "@/server/domain/messages/certificate-files";
import { fileMessages } from "@/server/domain/messages/files";
import type { Message } from "@/server/domain/messages/message";
import { readArmour, type Armoured } from "./armour";
import { childrenOf, identified, leadingElement, malformed, TAGS, type Element } from "./der";
import { isJavaKeyStore, readJavaKeyStore, type JavaKeyStore } from "./jks";
import { MAX_CERTIFICATE_FILE_BYTES, MAX_CERTIFICATES } from "./limits";

export type Part =
  | { kind: "certificate"; der: Buffer }
  | { kind: "pkcs7"; certificates: Buffer[] }
  | { kind: "pkcs12"; element: Element }
  | { kind: "jks"; store: JavaKeyStore }
  | { kind: "key"; der: Buffer }
  | { kind: "encrypted key"; element: Element }
  | { kind: "old encrypted key"; block: Armoured }
  | { kind: "request" };

const SIGNED_DATA = "1.2.840.113549.1.7.2";

/** What people pick by mistake, known by its first bytes. */
const OTHER_FORMATS = [
  [
    "\x37\x48",
    "a GSKit key database (.kdb)",
    "Extract the CA's certificate from it as Base64 (.arm), and use that.",
  ],
  ["PK\x03\x04", "a ZIP archive", "Unpack it, and use the file inside."],
  ["\x1F\x8B", "a gzip archive", "Unpack it, and use the file inside."],
  ["%PDF-", "a PDF document", "Ask for the certificate as a file of its own."],
  ["{\\rtf", "rich text (RTF)", "Save it as plain text, and use that file."],
] as const;

/**
 * How a binary file starts once it has been taken for text, in hexadecimal. DER's 30 82 becomes
 * 90 62 from EBCDIC and F0 22 to it; an editor replaces or re-encodes the 82, or JKS's FE ED.
 */
const TAKEN_FOR_TEXT =
  /^((c2)?90(61|62|63|c398|d8)|f0(20|21|22|23)|(efbbbf)?(30(efbfbd|c28[0-3]|e2809a|3f)|(efbfbd){2}|c3bec3ad))/;

/** What fills the last record of a data set, or follows a file that was saved as text. */
const PADDING = new Set([0x00, 0x0a, 0x0d, 0x15, 0x1a, 0x20, 0x25, 0x40]);

export function unpack(bytes: Buffer): { parts: Part[]; notes: Message[] } {
  if (bytes.length > MAX_CERTIFICATE_FILE_BYTES) throw says.tooLarge();
  if (isPadding(bytes)) throw fileMessages.empty();
  if (isJavaKeyStore(bytes)) {
    return { parts: [{ kind: "jks", store: readJavaKeyStore(bytes) }], notes: [] };
  }
  if (startsAsDer(bytes)) return { parts: binaryParts(bytes), notes: [] };
  for (const [start, kind, remedy] of OTHER_FORMATS) {
    if (bytes.toString("latin1", 0, start.length) === start) throw says.otherFormat(kind, remedy);
  }
  const text = readArmour(bytes);
  if (!text) {
    throw TAKEN_FOR_TEXT.test(bytes.toString("hex", 0, 12))
      ? says.textMode()
      : says.unknownFormat();
  }
  if (text.blocks.length > MAX_CERTIFICATES) throw says.tooMany(MAX_CERTIFICATES);
  return { parts: text.blocks.map(partIn), notes: text.isEbcdic ? [says.fromEbcdic()] : [] };
}

const isPadding = (bytes: Buffer) => bytes.every((byte) => PADDING.has(byte));

/** A SEQUENCE too long for a one-byte length, as every certificate is. No text starts so. */
const startsAsDer = ([tag, size = 0]: Buffer) => tag === TAGS.sequence && size >> 2 === 0x20;

/** Some tools write several, one after another. */
function binaryParts(bytes: Buffer): Part[] {
  const parts: Part[] = [];
  let rest = bytes;
  while (startsAsDer(rest)) {
    if (parts.length === MAX_CERTIFICATES) throw says.tooMany(MAX_CERTIFICATES);
    const element = leadingElement(rest);
    if (!element) throw says.truncated();
    rest = rest.subarray(element.bytes.length);
    // Each line feed that became two bytes has pushed one out of the element.
    if (!startsAsDer(rest) && !isPadding(rest)) {
      throw element.bytes.includes("\r\n") ? says.textMode() : malformed();
    }
    parts.push(partOf(element));
  }
  return parts;
}

function partIn(block: Armoured): Part {
  if (block.cipher) return { kind: "old encrypted key", block };
  if (block.bytes[0] !== TAGS.sequence) throw malformed();
  // What follows it, such as OpenSSL's trust settings, is left out.
  const element = leadingElement(block.bytes);
  if (!element)
    throw block.label ? says.damaged("some of its lines are missing") : says.truncated();
  return partOf(element);
}

function partOf(element: Element): Part {
  const [first, second, third] = childrenOf(element);
  if (first?.tag === TAGS.oid) return { kind: "pkcs7", certificates: pkcs7Certificates(element) };
  if (first?.tag === TAGS.integer) {
    return first.content[0] === 3
      ? { kind: "pkcs12", element }
      : { kind: "key", der: element.bytes };
  }
  if (second?.tag === TAGS.octets) return { kind: "encrypted key", element };
  if (third?.tag !== TAGS.bits) throw says.unknownFormat();
  // A request has a version, a subject, a key and attributes, and no more.
  return childrenOf(first).length <= 4
    ? { kind: "request" }
    : { kind: "certificate", der: element.bytes };
}

function pkcs7Certificates(element: Element): Buffer[] {
  const { oid, value } = identified(element);
  if (oid !== SIGNED_DATA) throw says.unknownFormat();
  const set = childrenOf(childrenOf(value)[0]).find(({ tag }) => tag === TAGS.first);
  return set ? childrenOf(set).map(({ bytes }) => bytes) : [];
}
