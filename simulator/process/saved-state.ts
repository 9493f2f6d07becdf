import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { BadInput } from "@/simulator/errors";
import type { WorldState } from "@/simulator/world";

/** Raise this whenever the shape of WorldState changes. */
const FORMAT = 4;

export interface Saved {
  world: WorldState;
  /** The ports of each system and host, kept so that registered connections go on working. */
  ports: Record<string, number[]>;
  /** All PEM. */
  certificates?: { authority: string; hosts: Record<string, { key: string; cert: string }> };
}

const fileIn = (folder: string) => join(folder, "state.bin");

export function loadState(folder: string): Saved | undefined {
  const file = fileIn(folder);
  if (!existsSync(file)) return undefined;
  const saved = decode(readFileSync(file));
  if (saved?.format === FORMAT) return saved;
  throw new BadInput(
    `${file} is damaged, or was saved by another version. Remove it to start with new arrays.`,
  );
}

function decode(bytes: Buffer) {
  try {
    return deserialize(bytes) as (Saved & { format: number }) | undefined;
  } catch {
    return undefined;
  }
}

export function saveState(folder: string, saved: Saved) {
  const file = fileIn(folder);
  writeFileSync(`${file}.new`, serialize({ ...saved, format: FORMAT }), { mode: 0o600 });
  renameSync(`${file}.new`, file);
}

/** Saves every second, or less often if that would take over a fiftieth of the time. */
export function saveRegularly(save: () => void, onError: (error: unknown) => void): () => void {
  let timer = setTimeout(again, 1000);
  function again() {
    const start = performance.now();
    try {
      save();
    } catch (error) {
      onError(error);
    }
    timer = setTimeout(again, Math.max(1000, 50 * (performance.now() - start)));
  }
  return () => clearTimeout(timer);
}
