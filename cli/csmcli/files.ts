import { isUtf8 } from "node:buffer";
import { createReadStream } from "node:fs";
import { access, constants, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { buffer } from "node:stream/consumers";
import { size } from "@/server/domain/words";
import { causeOf, fileFailure } from "./failure";

/** For a script, or any other text that csmcli reads itself. */
export const MAX_TEXT_BYTES = 32 * 2 ** 20;

/** Stops one byte past the limit, however large the file or pipe is. */
export async function readBytes(path: string, limit = MAX_TEXT_BYTES): Promise<Buffer> {
  const bytes = await buffer(createReadStream(path, { end: limit })).catch((error: unknown) => {
    throw fileFailure(path, "read", causeOf(error));
  });
  if (bytes.length <= limit) return bytes;
  throw fileFailure(path, "read", `it is larger than the limit of ${size(limit)}`);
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

/** Fails as `writeBytes` would, but leaves the file as it is. */
export async function checkWritable(path: string) {
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory()) throw fileFailure(path, "written", "it is a folder");
  await access(existing ? path : dirname(path), constants.W_OK).catch((error: unknown) => {
    throw fileFailure(path, "written", causeOf(error));
  });
}
