import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { open, rename, rm } from "node:fs/promises";
import { dirname } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";

/** A folder that already exists keeps its permissions: it may hold more than Lockstep's files. */
export function makePrivateFolder(folder: string): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
}

/** Writes a file that only this account can read. A crash leaves the old one or the new one. */
export function writePrivateFile(file: string, content: string | Buffer): void {
  const draft = `${file}.new`;
  writeFileSync(draft, content, { mode: 0o600, flush: true });
  renameSync(draft, file);
}

/** The same for a long file, in gzip, and off the event loop. A failure leaves nothing behind. */
export async function writeCompressed(
  file: string,
  content: AsyncIterable<unknown> | Iterable<string>,
  signal?: AbortSignal,
): Promise<void> {
  const draft = `${file}.new`;
  makePrivateFolder(dirname(file));
  // Opened first, or a quick failure could delete it before it was made.
  const output = (await open(draft, "w", 0o600)).createWriteStream({ flush: true });
  try {
    await pipeline(content, createGzip(), output, { signal });
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
}
