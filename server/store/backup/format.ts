/**
 * A backup is lines of JSON in gzip: a header, then files and pages of rows, and last the SHA-256
 * of the lines before it. Nothing in it depends on the store that it came from.
 */
import { createHash } from "node:crypto";
import { open } from "node:fs/promises";
import { pipeline, type Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { z } from "zod";
import { version } from "@/package.json";
import { parseJson } from "@/server/domain/json";
import { backupMessages } from "@/server/domain/messages/backups";
import { Refusal } from "@/server/domain/messages/message";
import { naturalOrder } from "@/server/domain/order";

export const FORMAT = { format: "lockstep-backup", formatVersion: 1 } as const;

/** The files of the data folder that a backup holds, sealed. */
export const FOLDER_FILES = [
  "tls/ca.pem",
  "tls/ca.key",
  "tls/server.pem",
  "tls/server.key",
  "metrics.token",
] as const;

const MAX_HEADER_LENGTH = 4_096;
export const MAX_LINE_LENGTH = 128 * 2 ** 20;
const GZIP_MARK = 0x1f8b;

/** What every version of the format begins with. */
const opening = z.object({
  format: z.literal(FORMAT.format),
  formatVersion: z.int(),
  lockstep: z.string(),
});

const header = opening.extend({
  madeAt: z.iso.datetime(),
  /** Anything, sealed: it shows whether a key is the one that opens the rest. */
  keyCheck: z.string(),
});
export type Header = z.output<typeof header>;

const entry = z.union([
  z.object({ model: z.string(), rows: z.array(z.record(z.string(), z.unknown())) }),
  z.object({ file: z.enum(FOLDER_FILES), sealed: z.string() }),
]);
export type Entry = z.output<typeof entry>;

const trailer = z.object({ sha256: z.string() });

export async function* encode(parts: AsyncIterable<Header | Entry>) {
  const hash = createHash("sha256");
  for await (const part of parts) {
    const line = `${JSON.stringify(part)}\n`;
    hash.update(line);
    yield line;
  }
  yield `${JSON.stringify({ sha256: hash.digest("hex") })}\n`;
}

/** Nothing that it gives can be trusted until it has ended without a refusal. */
export async function* decode(file: string): AsyncGenerator<Header | Entry> {
  const hash = createHash("sha256");
  let [count, isWhole] = [0, false];
  for await (const line of linesOf(file)) {
    const value = parseJson(line);
    if (count++ === 0) {
      yield headerIn(file, value);
    } else if (isWhole) {
      throw backupMessages.damaged(file, "something follows its checksum");
    } else if (trailer.safeParse(value).success) {
      isWhole = trailer.parse(value).sha256 === hash.copy().digest("hex");
      if (!isWhole) throw backupMessages.damaged(file, "it does not match its checksum");
    } else {
      const { data } = entry.safeParse(value);
      if (!data) throw backupMessages.damaged(file, `line ${count} cannot be read`);
      yield data;
    }
    hash.update(`${line}\n`);
  }
  if (count === 0) throw backupMessages.notABackup(file);
  if (!isWhole) throw backupMessages.damaged(file, "its end is missing");
}

const isLater = (other: string) => naturalOrder(other, version) > 0;

function headerIn(file: string, value: unknown): Header {
  const { data: start } = opening.safeParse(value);
  if (!start) throw backupMessages.notABackup(file);
  if (start.formatVersion > FORMAT.formatVersion || isLater(start.lockstep)) {
    throw backupMessages.newer(file, `version ${start.lockstep}, format ${start.formatVersion}`);
  }
  const { data } = header.safeParse(value);
  if (!data) throw backupMessages.damaged(file, "line 1 cannot be read");
  return data;
}

/** Some browsers unpack what they download, so it need not be compressed. */
async function textOf(file: string): Promise<Readable> {
  const handle = await open(file);
  const start = Buffer.alloc(2);
  await handle.read(start, 0, start.length, 0).catch(async (error: unknown) => {
    await handle.close();
    throw error;
  });
  const bytes = handle.createReadStream({ start: 0 });
  const isPacked = start.readUInt16BE() === GZIP_MARK;
  return (isPacked ? pipeline(bytes, createGunzip(), () => undefined) : bytes).setEncoding("utf8");
}

/** Those that are not blank, without a byte-order mark or a carriage return. */
async function* linesOf(file: string) {
  let [rest, limit] = ["", MAX_HEADER_LENGTH];
  try {
    for await (const text of (await textOf(file)) as AsyncIterable<string>) {
      const [first = "", ...others] = text.split("\n");
      const lines = [rest + first, ...others];
      rest = lines.pop() ?? "";
      if (lines.length > 0) limit = MAX_LINE_LENGTH;
      yield* lines.map((line) => line.trim()).filter(Boolean);
      if (rest.length > limit) throw backupMessages.notABackup(file);
    }
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const { code = "", message } = error as NodeJS.ErrnoException;
    if (code === "Z_BUF_ERROR") throw backupMessages.damaged(file, "its end is missing");
    if (code.startsWith("Z_")) throw backupMessages.damaged(file, "it cannot be unpacked");
    throw backupMessages.unreadable(file, message);
  }
  if (rest.trim()) yield rest.trim();
}
