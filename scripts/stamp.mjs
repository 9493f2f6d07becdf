// Tells whether dist/ and out/ were built from the source as it is now.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

export const STAMP = "dist/.built-from";

const FOLDERS = [
  "agent",
  "app",
  "cli",
  "components",
  "prisma",
  "public",
  "scripts",
  "server",
  "simulator",
];
const FILES = ["package.json", "package-lock.json", "next.config.ts", "postcss.config.mjs"];

export function sourceHash() {
  const inFolders = FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
  );
  const sources = [...FILES, ...inFolders].filter(
    (file) => existsSync(file) && statSync(file).isFile() && !/generated|\.test\.ts$/.test(file),
  );
  const hash = createHash("sha256");
  for (const file of sources.sort()) hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
}

export const isBuilt = () =>
  [STAMP, "out", "server/store/generated", "server/store/generated-postgres"].every(existsSync) &&
  readFileSync(STAMP, "utf8") === sourceHash();
