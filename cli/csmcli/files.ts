import { isUtf8 } from "node:buffer";
import { createReadStream } from "node:fs";
import { writeFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { causeOf, fileFailure } from "./failure";

const KIB = 1024;
const MIB = KIB * KIB;

/** Stops one byte past the limit, however large the file or pipe is. */
export async function readBytes(path: string, limit = 32 * MIB): Promise<Buffer> {
  const bytes = await buffer(createReadStream(path, { end: limit })).catch((error: unknown) => {
    throw fileFailure(path, "read", causeOf(error));
  });
  if (bytes.length <= limit) return bytes;
  const size = limit < MIB ? `${limit / KIB} KiB` : `${limit / MIB} MiB`;
  throw fileFailure(path, "read", `it is larger than the limit of ${size}`);
}

function encodingOf(bytes: Buffer) {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return isUtf8(bytes) ? "utf-8" : "windows-1252";
}

/** However Notepad or PowerShell saved it. */
export const textIn = (bytes: Buffer) => new TextDecoder(encodingOf(bytes)).decode(bytes);

export const readLines = async (path: string) => textIn(await readBytes(path)).split(/\r\n|\r|\n/);

export const writeBytes = (path: string, bytes: Buffer) =>
  writeFile(path, bytes).catch((error: unknown) => {
    throw fileFailure(path, "written", causeOf(error));
  });
