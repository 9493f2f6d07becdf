import { finished } from "node:stream/promises";
import { createStream, type RotatingFileStream } from "rotating-file-stream";
import { makePrivateFolder } from "./private-files";

const ROTATION = { size: "10M", rotate: 4 } as const;
const MAX_WAITING_BYTES = 16 * 2 ** 20;
const RETRY_MS = 5_000;

/**
 * NAME, with its older parts as NAME.1 and so on. Writing to it never waits and never fails: lines
 * that the disk cannot take are dropped.
 */
export class LogFile {
  #stream: RotatingFileStream | undefined;
  #failedAt = -Infinity;

  constructor(
    private readonly folder: string,
    private readonly name: string,
    private readonly rotation: { size: `${number}${"B" | "M"}`; rotate: number } = ROTATION,
  ) {}

  write(line: string): void {
    if (Date.now() - this.#failedAt < RETRY_MS) return;
    try {
      this.#stream ??= this.#open();
      if (this.#stream.writableLength < MAX_WAITING_BYTES) this.#stream.write(line);
    } catch {
      this.#fail();
    }
  }

  async close(): Promise<void> {
    const stream = this.#stream;
    [this.#stream, this.#failedAt] = [undefined, Infinity];
    if (stream) await finished(stream.end()).catch(() => undefined);
  }

  #open() {
    makePrivateFolder(this.folder);
    const nameOf = (part: unknown) =>
      typeof part === "number" ? `${this.name}.${part}` : this.name;
    const stream = createStream(nameOf, { ...this.rotation, path: this.folder, mode: 0o600 });
    return stream.on("error", () => this.#fail());
  }

  #fail() {
    [this.#stream, this.#failedAt] = [undefined, Math.max(this.#failedAt, Date.now())];
  }
}
