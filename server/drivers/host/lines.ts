import type { Readable } from "node:stream";

const NEWLINE = 0x0a;

/** Gives each line that is not blank. One longer than `limit()` bytes ends the reading. */
export function readLines(
  stream: Readable,
  limit: () => number,
  onLine: (line: string) => void,
  onTooLong: () => void,
): void {
  let pieces: Buffer[] = [];
  let size = 0;
  stream.on("data", function take(chunk: Buffer) {
    for (let start = 0; start < chunk.length && !stream.destroyed;) {
      const end = chunk.indexOf(NEWLINE, start);
      const piece = chunk.subarray(start, end < 0 ? undefined : end);
      pieces.push(piece);
      size += piece.length;
      if (size > limit()) {
        stream.off("data", take);
        onTooLong();
        return;
      }
      if (end < 0) return;
      const line = Buffer.concat(pieces).toString().trim();
      [pieces, size, start] = [[], 0, end + 1];
      if (line !== "") onLine(line);
    }
  });
}
