import { gzipSync } from "node:zlib";
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { finish } from "@/server/domain/work";
import { decodeText } from "./decode";
import { MAX_FILE_BYTES } from "./limits";

const decode = (bytes) => finish(decodeText(bytes));
const latin1 = (text) => Buffer.from(text, "latin1");
const TEXT = "#Zürich € payroll\nH1,H2\n";

test.each([
  ["utf-8", false],
  ["utf-8", true],
  ["utf-16le", false],
  ["utf-16le", true],
  ["utf-16be", false],
  ["utf-16be", true],
  ["utf-32le", true],
  ["utf-32be", true],
  ["windows-1252", false],
])("reads %s (byte-order mark: %s)", (encoding, addBOM) => {
  expect(decode(iconv.encode(TEXT, encoding, { addBOM }))).toBe(TEXT);
});

test.each([
  ["cp1251", "Зарплата"],
  ["shift_jis", "給与表"],
  ["gbk", "工资表"],
  ["cp437", "Genève"],
])("keeps the ASCII of a file in %s", (encoding, word) => {
  expect(decode(iconv.encode(`#${word}\nH1,H2\n`, encoding))).toMatch(/^#.+\nH1,H2\n$/);
});

test.each(["\n", "\r\n", "\r", "\r\r\n"])("ends lines with LF, given %j", (ending) => {
  expect(decode(Buffer.from(["a", "", "b", ""].join(ending)))).toBe("a\n\nb\n");
});

test("keeps characters and line endings whole in a large file, wherever they fall", () => {
  for (let shift = 0; shift < 5; shift++) {
    const start = "x".repeat(shift);
    const text = decode(Buffer.from(start + "é\r\r\n".repeat(60_000)));
    expect(text === start + "é\n".repeat(60_000)).toBe(true);
  }
});

test("drops the padding at the end of a file", () => {
  expect(decode(latin1("H1,H2\r\n\x1A\0\0\0"))).toBe("H1,H2\n");
});

test("takes a stray control character for text", () => {
  const text = `${TEXT.repeat(3)}\0${TEXT}`;
  expect(decode(Buffer.from(text))).toBe(text);
});

const [noise] = fc.sample(fc.uint8Array({ minLength: 2000, maxLength: 2000 }), { seed: 1 });

test.each([
  ["is empty", Buffer.alloc(0)],
  ["is empty", Buffer.from("\uFEFF \r\n\t\r\n")],
  ["is empty", Buffer.from("\uFEFF", "utf16le")],
  ["workbook (.xlsx", latin1("PK\x03\x04\x14\0\x06\0[Content_Types].xml")],
  ["Excel workbook (.xls)", latin1("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1")],
  ["gzip archive", gzipSync(TEXT)],
  ["PDF", latin1("%PDF-1.7\n")],
  ["rich text", latin1("{\\rtf1\\ansi H1,H2}")],
  ["XML or HTML", Buffer.from('\uFEFF<?xml version="1.0"?><Workbook>', "utf16le")],
  ["EBCDIC", Buffer.from("c8f16bc8f215c4e2f8f0f0f07af2f1f0f7", "hex")],
  ["binary data", Buffer.from(noise)],
  ["larger than 32 MiB", Buffer.alloc(MAX_FILE_BYTES + 1, "x")],
])("names the cause: %s", (cause, bytes) => {
  expect(() => decode(bytes)).toThrow(cause);
});

test("takes a file of exactly the limit", () => {
  expect(decode(Buffer.alloc(MAX_FILE_BYTES, "x")).length).toBe(MAX_FILE_BYTES);
});
