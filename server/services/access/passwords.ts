import { randomBytes } from "node:crypto";
import { hash, verify } from "@node-rs/argon2";

/** OWASP's figures for Argon2id, which is the library's default variant. */
const COST = { memoryCost: 19_456, timeCost: 2, parallelism: 1 };

export const hashPassword = (password: string) => hash(password.normalize(), COST);

/** Takes as long with no account as with one, so that timing does not tell which names exist. */
export async function passwordMatches(passwordHash: string | undefined, password: string) {
  if (passwordHash !== undefined) return verify(passwordHash, password.normalize());
  await hashPassword(password);
  return false;
}

/** Hexadecimal, so that it survives any shell and never looks like an option. */
export const generatePassword = () => randomBytes(10).toString("hex");
