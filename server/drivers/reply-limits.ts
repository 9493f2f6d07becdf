/** What one reply may hold, so that an array that never stops cannot take the others' memory. */
import { driverMessages } from "@/server/domain/messages/drivers";
import { count, size } from "@/server/domain/words";
import { ArrayError } from "./contract";

export const REPLY_LIMITS = {
  bytes: 64 * 2 ** 20,
  /** A full DS8000 has 65,280 volumes, and lists two pairs for some. */
  rows: 250_000,
  lineLength: 100_000,
  /** The cells of an SVC listing, or the elements and attributes of XML. Each is kept in memory. */
  values: 3_000_000,
  depth: 32,
  attributes: 100,
};

export type ReplyLimit = keyof typeof REPLY_LIMITS;

const WORDS: Record<ReplyLimit, (most: number) => string> = {
  bytes: size,
  rows: (most) => count(most, "row"),
  lineLength: (most) => `${count(most, "character")} in a line`,
  values: (most) => count(most, "value"),
  depth: (most) => `${most} levels`,
  attributes: (most) => `${most} attributes in an element`,
};

export const tooLong = (command: string, limit: ReplyLimit) =>
  new ArrayError("unknown", driverMessages.tooLong(command, WORDS[limit](REPLY_LIMITS[limit])));

export function requireWithin(command: string, limit: ReplyLimit, amount: number): void {
  if (amount > REPLY_LIMITS[limit]) throw tooLong(command, limit);
}

/** Measures a reply of lines as it arrives. */
export class LineMeter {
  readonly #seen = { bytes: 0, rows: 0, lineLength: 0 };

  /** Gives the limit that the reply has passed, if any. */
  add(chunk: string | Buffer): ReplyLimit | undefined {
    const seen = this.#seen;
    seen.bytes += chunk.length;
    for (let start = 0, end = 0; end >= 0; start = end + 1) {
      end = chunk.indexOf("\n", start);
      seen.lineLength += (end < 0 ? chunk.length : end) - start;
      if (seen.lineLength > REPLY_LIMITS.lineLength) return "lineLength";
      if (end < 0) break;
      if (++seen.rows > REPLY_LIMITS.rows) return "rows";
      seen.lineLength = 0;
    }
    return seen.bytes > REPLY_LIMITS.bytes ? "bytes" : undefined;
  }
}
