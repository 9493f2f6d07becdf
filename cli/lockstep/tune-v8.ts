import { setFlagsFromString } from "node:v8";

const FLAGS = [
  // Prisma's query compiler is WebAssembly. Optimising it takes 70 MB, and its plans are cached anyway.
  "--no-wasm-tier-up",
  "--no-wasm-dynamic-tiering",
  // On a machine with memory to spare, the heap would grow fourfold between collections.
  "--heap-growing-percent=20",
];

/** For a process that opens the store, before it does. V8 reads these flags each time it needs them. */
export function tuneV8(): void {
  for (const flag of FLAGS) setFlagsFromString(flag);
}
