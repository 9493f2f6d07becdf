import iconv from "iconv-lite";
import { certificateFileMessages as says } from "@/server/domain/messages/certificate-files";

/** What stands between a BEGIN line and its END line. */
export interface Armoured {
  /** RACF writes CERTIFICATE whatever is inside, so this says little. */
  label: string;
  /** The DEK-Info header of a key that OpenSSL encrypted in its old way. */
  cipher: string | undefined;
  bytes: Buffer;
}

/** Word processors and mail turn hyphens into dashes. */
const BOUNDARY = /[-\u2010-\u2015]{2,5} ?(BEGIN|END) ([A-Z\d#. ]{1,40}?) ?[-\u2010-\u2015]{2,5}/g;
/** Others, such as a mail's signature or a curve's parameters, are passed over. */
const WANTED = /CERTIFICATE|PKCS|CMS|(?<!OPENSSH )PRIVATE KEY$/;
const HEADER = /Proc-Type: ?4,ENCRYPTED|DEK-Info: ?([\w-]{1,30},[\dA-Fa-f]{16,32})/g;
/** Line ends of every kind, the padding of fixed-length records, and mail's quoting. */
const FILLER = /[\s\p{Cc}\p{Cf}>]|\\[rn]/gu;
const BASE64 = /^[A-Za-z\d+/]*={0,2}$/;
/** The shortest that could be a certificate, and how a SEQUENCE starts in Base64. */
const BARE_BASE64 = /^M[A-Za-z\d+/]{100}/;

/** Tried in turn. IBM-1047 agrees with every other EBCDIC page on what Base64 uses. */
const ENCODINGS = ["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be", "ebcdic"] as const;

/** Runs of IBM-1047, by their first code. The rest read as "?", and line ends and padding as blanks. */
const EBCDIC_RUNS: [number, string][] = [
  [0x81, "abcdefghi"],
  [0x91, "jklmnopqr"],
  [0xa2, "stuvwxyz"],
  [0xc1, "ABCDEFGHI"],
  [0xd1, "JKLMNOPQR"],
  [0xe2, "STUVWXYZ"],
  [0xf0, "0123456789"],
  [0x4e, "+"],
  [0x60, "-/"],
  [0x7b, "#"],
  [0x7e, "="],
];
const EBCDIC_BLANK = 0x40;
const FROM_EBCDIC = Buffer.alloc(256, "?").fill(" ", 0, EBCDIC_BLANK + 1);
for (const [code, run] of EBCDIC_RUNS) FROM_EBCDIC.write(run, code);

const decode = (bytes: Buffer, encoding: (typeof ENCODINGS)[number]) =>
  encoding === "ebcdic"
    ? Buffer.from(bytes.map((code) => FROM_EBCDIC[code] ?? 0)).toString()
    : iconv.decode(bytes, encoding);

/** The Base64 in a text file of any encoding. Undefined if it has none. */
export function readArmour(bytes: Buffer): { blocks: Armoured[]; isEbcdic: boolean } | undefined {
  for (const encoding of ENCODINGS) {
    const blocks = blocksIn(decode(bytes, encoding));
    if (blocks.length > 0) return { blocks, isEbcdic: encoding === "ebcdic" };
  }
  return undefined;
}

function blocksIn(text: string): Armoured[] {
  const blocks: Armoured[] = [];
  let start: number | undefined;
  for (const { 0: line, 1: side, 2: label = "", index } of text.matchAll(BOUNDARY)) {
    if (!WANTED.test(label)) continue;
    if (side === "BEGIN") {
      if (start !== undefined) throw says.damaged("a BEGIN line has no END line");
      start = index + line.length;
    } else {
      if (start === undefined) throw says.damaged("an END line has no BEGIN line");
      blocks.push(blockOf(label, text.slice(start, index)));
      start = undefined;
    }
  }
  if (start !== undefined || /-----(B(E(G(IN?)?)?)?|BEGIN [A-Z ]*-?)$/.test(text.slice(-60))) {
    throw says.truncated();
  }
  if (blocks.length > 0) return blocks;
  const bare = text.replace(FILLER, "");
  return BARE_BASE64.test(bare) && BASE64.test(bare) ? [blockOf("", bare)] : [];
}

function blockOf(label: string, body: string): Armoured {
  const cipher = [...body.matchAll(HEADER)].at(-1)?.[1];
  // A no-break space in a legacy code page is not UTF-8, and reads as U+FFFD.
  const base64 = body.replace(HEADER, "").replace(FILLER, "").replaceAll("\uFFFD", "");
  if (!BASE64.test(base64)) throw says.damaged("there is more than Base64 between BEGIN and END");
  return { label, cipher, bytes: Buffer.from(base64, "base64") };
}

export function armoured(label: string, bytes: Buffer): string {
  const lines = bytes.toString("base64").replace(/.{1,64}/g, "$&\n");
  return `-----BEGIN ${label}-----\n${lines}-----END ${label}-----\n`;
}
