/** What the agent must know after a crash. A configuration is large, so it has a file of its own. */
import { hash } from "node:crypto";
import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, readdirSync } from "node:fs";
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import type { SwapConfig } from "@/server/domain/hosts";
import { parseJson } from "@/server/domain/json";
import { swapConfig, swapState } from "@/server/drivers/host/protocol";

const memory = z.object({
  format: z.literal(1),
  id: z.string(),
  /** Its load hook has succeeded. */
  isLoaded: z.boolean(),
  isPartitioned: z.boolean(),
  /**
   * "quiescing" and "swapping" are noted before their hook runs, and stay if it fails. "waiting"
   * has a failed write to let go of, since no swap is coming.
   */
  stage: z.enum(["running", "waiting", "quiescing", "quiesced", "swapping", "swapped"]),
  failure: z.string().nullable(),
  /** One of the volumes that the host last swapped to. */
  swappedTo: z.string().nullable(),
  swap: swapState.extend({ beganAt: z.number() }).nullable(),
  endedSwaps: z.array(z.string()),
  failedVolume: z.string().nullable(),
  frozeAt: z.number().nullable(),
});

/** The host's part in one session, which outlasts the unloading of its configuration. */
export type Memory = z.output<typeof memory>;

export const blankMemory = (id: string): Memory => ({
  format: 1,
  id,
  isLoaded: false,
  isPartitioned: false,
  stage: "running",
  failure: null,
  swappedTo: null,
  swap: null,
  endedSwaps: [],
  failedVolume: null,
  frozeAt: null,
});

export class Store {
  constructor(private readonly folder: string) {
    mkdirSync(folder, { recursive: true });
  }

  readAll(): { memory: Memory; config: SwapConfig | null }[] {
    return readdirSync(this.folder)
      .filter((name) => name.endsWith(".state.json"))
      .map((name) => {
        const saved = read(join(this.folder, name), memory);
        const file = this.#fileOf(saved.id, "config");
        return { memory: saved, config: existsSync(file) ? read(file, swapConfig) : null };
      });
  }

  saveMemory(saved: Memory): void {
    this.#write(this.#fileOf(saved.id, "state"), JSON.stringify(saved));
  }

  saveConfig(id: string, json: string): void {
    this.#write(this.#fileOf(id, "config"), json);
  }

  removeConfig(id: string): void {
    rmSync(this.#fileOf(id, "config"), { force: true });
  }

  #fileOf(id: string, kind: "state" | "config") {
    const digest = hash("sha256", id).slice(0, 32);
    return join(this.folder, `${digest}.${kind}.json`);
  }

  #write(file: string, text: string) {
    writeFileSync(`${file}.new`, text, { flush: true });
    renameSync(`${file}.new`, file);
    const folder = openSync(this.folder, "r");
    try {
      fsyncSync(folder);
    } catch {
      // Not every system can flush a folder.
    }
    closeSync(folder);
  }
}

function read<Saved>(file: string, schema: z.ZodType<Saved>): Saved {
  const { data } = schema.safeParse(parseJson(readFileSync(file, "utf8")));
  if (data) return data;
  throw new Error(
    `${file} is damaged, or was saved by a later version. See that the host is not quiesced and is on the right volumes, and then remove the file.`,
  );
}
