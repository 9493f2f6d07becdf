import iconv from "iconv-lite";
import { fileMessages } from "@/server/domain/messages/files";
import type { Work } from "@/server/domain/work";
import { MAX_FILE_BYTES, MAX_FILE_MIB } from "./limits";

const SAMPLE_BYTES = 4096;
const SLICE_BYTES = 256 * 1024;

const SAVE_AS_CSV = "Save it as CSV, and use that file.";

/** What people pick by mistake, known by its first bytes. */
const OTHER_FORMATS = [
  ["PK\x03\x04", "a workbook (.xlsx, .ods) or another ZIP archive", SAVE_AS_CSV],
  ["\xD0\xCF\x11\xE0", "an Excel workbook (.xls)", SAVE_AS_CSV],
  ["\x1F\x8B", "a gzip archive", "Unpack it, and use the file inside."],
  ["%PDF-", "a PDF document", SAVE_AS_CSV],
  ["{\\rtf", "rich text (RTF)", "Save it as plain text, and use that file."],
] as const;

/** UTF-32 comes first, since its mark begins with that of UTF-16. */
const BYTE_ORDER_MARKS = [
  ["\xFF\xFE\0\0", "utf-32le"],
  ["\0\0\xFE\xFF", "utf-32be"],
  ["\xFF\xFE", "utf-16le"],
  ["\xFE\xFF", "utf-16be"],
  ["\xEF\xBB\xBF", "utf-8"],
] as const;

const MARKUP = /^\s*<(\?xml|!doctype|html|table)/i;
/** ASCII's control characters, white space aside. */
const CONTROL = /[^\P{Cc}\s\x7F-\x9F]/gu;
/** Text may have a stray one, which spoils only its row. Random bytes have one in ten. */
const MAX_CONTROL_SHARE = 0.04;
/** What DOS and fixed-size records leave at the end of a file. */
const PADDING = new Set(["\0", "\x1A"]);

/** The text of a file as people save it, with every line ending as "\n". Refuses what is not text. */
export function* decodeText(bytes: Buffer): Work<string> {
  if (bytes.length > MAX_FILE_BYTES) throw fileMessages.tooLarge(MAX_FILE_MIB);
  const sample = bytes.toString("latin1", 0, SAMPLE_BYTES);
  for (const [start, kind, remedy] of OTHER_FORMATS) {
    if (sample.startsWith(start)) throw fileMessages.notCsv(kind, remedy);
  }
  if (isEbcdic(sample)) {
    throw fileMessages.notCsv("in EBCDIC", "Transfer it from z/OS as text, not as binary.");
  }

  const marked = BYTE_ORDER_MARKS.find(([mark]) => sample.startsWith(mark))?.[1];
  const encoding = marked ?? unmarkedUtf16(sample);
  let text = yield* decode(bytes, encoding ?? "utf-8");
  // Every legacy code page agrees on ASCII, which is all that IDs use, so any of them will do.
  if (!encoding && text.includes("\uFFFD")) text = yield* decode(bytes, "windows-1252");

  let end = text.length;
  while (PADDING.has(text.charAt(end - 1))) if (--end % SLICE_BYTES === 0) yield;
  text = text.slice(0, end);

  const opening = text.slice(0, SAMPLE_BYTES);
  if ((opening.match(CONTROL)?.length ?? 0) > opening.length * MAX_CONTROL_SHARE) {
    throw fileMessages.notCsv("binary data", SAVE_AS_CSV);
  }
  if (MARKUP.test(opening)) throw fileMessages.notCsv("an XML or HTML document", SAVE_AS_CSV);
  if (text.trim() === "") throw fileMessages.empty();
  return text;
}

function* decode(bytes: Buffer, encoding: string): Work<string> {
  const decoder = iconv.getDecoder(encoding);
  const slices: string[] = [];
  // A line ending may straddle two slices, so its carriage returns wait for the next.
  let waiting = "";
  for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
    const slice = waiting + decoder.write(bytes.subarray(at, at + SLICE_BYTES));
    waiting = /\r{0,2}$/.exec(slice.slice(-2))?.[0] ?? "";
    slices.push(withNewlines(slice.slice(0, slice.length - waiting.length)));
    yield;
  }
  slices.push(withNewlines(waiting + (decoder.end() ?? "")));
  return slices.join("");
}

/** CR CR LF is what a CRLF file becomes when it is converted to CRLF again. */
const withNewlines = (text: string) => text.replace(/\r\r\n|\r\n?/g, "\n");

/** Mostly ASCII text in UTF-16 has a zero in every other byte. */
function unmarkedUtf16(sample: string) {
  const zeros = { even: 0, odd: 0 };
  for (let at = 0; at < sample.length; at++) {
    if (sample[at] === "\0") zeros[at % 2 === 0 ? "even" : "odd"]++;
  }
  if (Math.abs(zeros.odd - zeros.even) <= sample.length / 4) return undefined;
  return zeros.odd > zeros.even ? "utf-16le" : "utf-16be";
}

/** EBCDIC has its digits at F0 to F9, and nothing printable where ASCII has them. */
const isEbcdic = (sample: string) => /[\xF0-\xF9]{4}/.test(sample) && !/[0-9\0]/.test(sample);
