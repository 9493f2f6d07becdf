import { readdir, rm, stat } from "node:fs/promises";
import { join } from "node:path";

export interface ShelvedFile {
  name: string;
  /** The first word of its name. */
  kind: string;
  madeAt: number;
  bytes: number;
}

const NAME = /^(\w+)-(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)(\d{3})Z\.[a-z.]+\.gz$/;

/** A folder of files that the server makes, each named by its kind and its time. */
export class Shelf {
  constructor(readonly folder: string) {}

  /** The path for a new one. */
  place(kind: string, extension: string): string {
    const time = new Date().toISOString().replace(/[-:.]/g, "");
    return join(this.folder, `${kind}-${time}.${extension}.gz`);
  }

  /** Newest first. Other files in the folder are passed over. */
  async list(kind?: string): Promise<ShelvedFile[]> {
    const files = await Promise.all((await this.#names()).map((name) => this.find(name)));
    return files
      .filter((file) => file !== undefined)
      .filter((file) => kind === undefined || file.kind === kind)
      .sort((one, other) => other.madeAt - one.madeAt);
  }

  /** Any name may be asked for: one that the shelf could not have given is not found. */
  async find(name: string): Promise<ShelvedFile | undefined> {
    const [, kind, ...time] = NAME.exec(name) ?? [];
    if (!kind) return undefined;
    const [year = 0, month = 0, ...rest] = time.map(Number);
    const found = await stat(this.pathOf(name)).catch(unlessMissing);
    return found && { name, kind, madeAt: Date.UTC(year, month - 1, ...rest), bytes: found.size };
  }

  pathOf(name: string): string {
    return join(this.folder, name);
  }

  remove(name: string): Promise<void> {
    return rm(this.pathOf(name), { force: true });
  }

  async keepNewest(kind: string, kept: number): Promise<void> {
    for (const { name } of (await this.list(kind)).slice(kept)) await this.remove(name);
  }

  /** Deletes what a killed server left half written. */
  async sweep(): Promise<void> {
    const drafts = (await this.#names()).filter((name) => name.endsWith(".gz.new"));
    for (const name of drafts) await this.remove(name);
  }

  async #names() {
    return (await readdir(this.folder).catch(unlessMissing)) ?? [];
  }
}

function unlessMissing(error: unknown): undefined {
  if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
}
