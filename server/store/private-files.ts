import { mkdirSync, renameSync, writeFileSync } from "node:fs";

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
