import { createHash } from "node:crypto";

/** A number that depends only on the seed and on what it is for, so that runs repeat exactly. */
export const draw = (seed: number, purpose: string): number =>
  createHash("sha256").update(`${seed} ${purpose}`).digest().readUIntBE(0, 6);
