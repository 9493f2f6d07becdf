import { Dice } from "@/test/harness/dice";
import { mutate } from "./mutate";

export interface Sample {
  /** The parser, or the reply, that it is for. */
  name: string;
  valid: string | Buffer;
  /** Throws unless the input is taken, and what comes of it is sound. */
  read: (bytes: Buffer) => unknown;
  isRefusal: (error: unknown) => boolean;
  /** For work that an input may ask for, such as deriving a key. */
  extraMs?: number;
}

/** Linear work is far below this, and quadratic work on a long run far above it. */
const allowedMs = (bytes: Buffer) => 100 + bytes.length / 250;

export function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

async function attempt({ read, isRefusal }: Sample, bytes: Buffer) {
  const began = cpuMs();
  try {
    await read(bytes);
    return { isTaken: true, ms: cpuMs() - began };
  } catch (error) {
    return { isTaken: false, ms: cpuMs() - began, fault: isRefusal(error) ? undefined : error };
  }
}

/** The same samples and seed give the same input. */
export async function trial(samples: Sample[], seed: number, { isTimed = true } = {}) {
  const dice = new Dice(seed);
  const sample = dice.pick(samples);
  const input = mutate(Buffer.from(sample.valid), Buffer.from(dice.pick(samples).valid), dice);
  const { isTaken, ms, fault } = await attempt(sample, input);
  const result = { name: sample.name, input, isTaken };
  if (fault) return { ...result, finding: String(fault.stack ?? fault) };
  const limit = allowedMs(input) + (sample.extraMs ?? 0);
  // A second try leaves out the compiler and the collector.
  const again = isTimed && ms > limit ? (await attempt(sample, input)).ms : 0;
  const finding = again > limit && `Too slow: ${Math.round(again)} ms for ${input.length} bytes`;
  return { ...result, finding: finding || undefined };
}

/** Damage to a sample that is refused anyway would test little. */
export async function requireValid(samples: Sample[]) {
  for (const { name, read, valid } of samples) {
    try {
      await read(Buffer.from(valid));
    } catch (cause) {
      throw new Error(`The sample for ${name} is not valid.`, { cause });
    }
  }
}

export const instanceOf =
  (...kinds) =>
  (error: unknown) =>
    kinds.some((kind) => error instanceof kind);

/** Several valid inputs for one parser. */
export const samplesOf = (parser: Omit<Sample, "valid">, valid: Sample["valid"][]): Sample[] =>
  valid.map((one) => ({ ...parser, valid: one }));
