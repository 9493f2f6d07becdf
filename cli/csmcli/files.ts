import { isUtf8 } from "node:buffer";
import { createReadStream } from "node:fs";
import { writeFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { causeOf, fileFailure } from "./failure";

const MIB = 1024 * 1024;

/** Stops one byte past the limit, however large the file or pipe is. */
export async function readBytes(path: string, limit = 32 * MIB): Promise<Buffer> {
  const bytes = await buffer(createReadStream(path, { end: limit })).catch((error: unknown) => {
    throw fileFailure(path, "read", causeOf(error));
  });
  if (bytes.length <= limit) return bytes;
  throw fileFailure(path, "read", `it is larger than the limit of ${limit / MIB} MiB`);
}

function encodingOf(bytes: Buffer) {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return isUtf8(bytes) ? "utf-8" : "windows-1252";
}

/** The lines of a text file, however Notepad or PowerShell saved it. */
export async function readLines(path: string): Promise<string[]> {
  const bytes = await readBytes(path);
  return new TextDecoder(encodingOf(bytes)).decode(bytes).split(/\r\n|\r|\n/);
}

export const writeBytes = (path: string, bytes: Buffer) =>
  writeFile(path, bytes).catch((error: unknown) => {
    throw fileFailure(path, "written", causeOf(error));
  });
