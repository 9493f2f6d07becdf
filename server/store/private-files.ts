import { chmodSync, mkdirSync, renameSync, writeFileSync } from "node:fs";

/** Makes `folder` if need be, and closes it to other accounts. */
export function makePrivateFolder(folder: string): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  chmodSync(folder, 0o700);
}

/** Writes a file that only this account can read. A crash leaves the old one or the new one. */
export function writePrivateFile(file: string, content: string | Buffer): void {
  const draft = `${file}.new`;
  writeFileSync(draft, content, { mode: 0o600, flush: true });
  renameSync(draft, file);
}
