import { isUtf8 } from "node:buffer";
import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { messageOf } from "./errors";

const MAX_BYTES = 2 ** 20;
const MARKS: Record<string, string> = { fffe: "utf-16le", feff: "utf-16be" };

/** However Notepad or PowerShell saved it. */
export async function readSmallText(file: string, what: string): Promise<string> {
  const unreadable = (why: string) => new Error(`The ${what} file ${file} cannot be read: ${why}.`);
  const bytes = await buffer(createReadStream(file, { end: MAX_BYTES })).catch((error: unknown) => {
    throw unreadable(messageOf(error));
  });
  if (bytes.length > MAX_BYTES) throw unreadable("it is larger than 1 MiB");
  const marked = MARKS[bytes.toString("hex", 0, 2)];
  const text = marked || isUtf8(bytes) ? new TextDecoder(marked).decode(bytes) : undefined;
  if (text === undefined || text.includes("\0")) throw unreadable("it is not text in UTF-8");
  return text;
}
