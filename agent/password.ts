import { createHash, timingSafeEqual } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { readSmallText } from "./files";

export const PASSWORD_VARIABLE = "LOCKSTEP_AGENT_PASSWORD";
const PENALTY_MS = 1_000;

export async function readPassword(file: string | undefined): Promise<string> {
  const text = file ? await readSmallText(file, "password") : process.env[PASSWORD_VARIABLE];
  if (text === undefined) {
    throw new Error(
      `The agent needs a password. Give --password-file, or set ${PASSWORD_VARIABLE}.`,
    );
  }
  const password = text.trim();
  if (/^.{1,256}$/.test(password)) return password;
  throw new Error(`${file ?? PASSWORD_VARIABLE} must hold one line, of 1 to 256 characters.`);
}

const digestOf = (username: string, password: string) =>
  createHash("sha256")
    .update(JSON.stringify([username, password]))
    .digest();

/** Sign-ins from one address take turns, and a wrong one holds up the next. Nothing locks. */
export class Gate {
  readonly #expected: Buffer;
  readonly #latest = new Map<string, Promise<boolean>>();

  constructor(username: string, password: string) {
    this.#expected = digestOf(username, password);
  }

  async admits(address: string, username: string, password: string): Promise<boolean> {
    const turn = Promise.resolve(this.#latest.get(address)).then(
      () =>
        timingSafeEqual(digestOf(username, password), this.#expected) || sleep(PENALTY_MS, false),
    );
    this.#latest.set(address, turn);
    const isAdmitted = await turn;
    if (this.#latest.get(address) === turn) this.#latest.delete(address);
    return isAdmitted;
  }
}
