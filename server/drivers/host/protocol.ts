/** Lockstep's own agent protocol, for both of its ends. docs/hyperswap.md describes each message. */
import { z } from "zod";
import { excessIn, longList } from "@/server/domain/bulk-input";
import { HOST_TYPES } from "@/server/domain/hosts";
import { parseVolumeId } from "@/server/domain/ids";
import { parseJson } from "@/server/domain/json";
import { finish } from "@/server/domain/work";

export const VERSION = 1;
/** Twice what 65,280 pairs take with the longest IDs. */
export const MAX_LINE_BYTES = 32 * 2 ** 20;
export const MAX_LINE_VALUES = 1_000_000;
export const MAX_HELLO_BYTES = 8 * 2 ** 10;

const name = z.string().regex(/^\P{Cc}{1,256}$/u, "Expected 1 to 256 printable characters");
const volume = z
  .string()
  .transform((text) => parseVolumeId(text))
  .pipe(z.string("Expected a volume ID"));
const side = z.enum(["source", "target"]);
const address = { config: name, swap: name };

export const swapConfig = z.object({
  id: name,
  name,
  revision: name,
  pairs: longList(z.object({ source: volume, target: volume }), 1),
  awaitsSwap: z.boolean(),
  freeze: z.enum(["release", "hold"]).nullable(),
  timeOutMs: z.int().min(1).max(3_600_000),
});

const operation = <Op extends string, Shape extends z.ZodRawShape>(op: Op, shape: Shape) =>
  z.object({ op: z.literal(op), ...shape });

export const request = z.discriminatedUnion("op", [
  operation("hello", { versions: z.array(z.int()), username: z.string(), password: z.string() }),
  operation("read", {}),
  operation("devices", {}),
  operation("load", { config: swapConfig }),
  operation("unload", { config: name }),
  operation("validate", { config: name }),
  operation("quiesce", address),
  operation("swap", address),
  operation("resume", { ...address, on: side }),
  operation("partition", { config: name, members: z.array(name) }),
]);

export type Request = z.output<typeof request>;

export const swapState = z.object({
  id: name,
  phase: z.enum(["held", "done", "backed-out", "timed-out"]),
  pausedMs: z.number().min(0).nullable(),
});

const loadedConfig = z.object({
  id: name,
  revision: name,
  members: longList(
    z.object({
      name,
      standing: z.enum(["ready", "quiesced", "swapped", "failed", "partitioned"]),
      reason: z.string().max(4_096).nullable(),
      on: side,
    }),
  ),
  swap: swapState.nullable(),
  failedVolume: volume.nullable(),
  frozeAt: z.number().nullable(),
});

export const RESULTS = {
  hello: z.object({
    version: z.literal(VERSION),
    type: z.enum(HOST_TYPES),
    name,
    freezes: z.boolean(),
  }),
  read: z.object({
    members: longList(name, 1),
    devicesRevision: name,
    configs: longList(loadedConfig),
  }),
  devices: z.object({ volumes: longList(volume) }),
  change: z.object({}),
};

export type Result<Kind extends keyof typeof RESULTS> = z.output<(typeof RESULTS)[Kind]>;

/** Any of them means that nothing was done. A client takes one that it does not know as "refused". */
export type ErrorCode = "wrong-password" | "unsupported-version" | "bad-request" | "refused";

export const hostMessage = z.union([
  z.object({ id: z.int(), error: z.object({ code: z.string(), text: z.string().max(4_096) }) }),
  z.object({ id: z.int(), result: z.looseObject({}) }),
  z.object({ cue: z.literal(true) }),
]);

export type Reply = Exclude<z.output<typeof hostMessage>, { cue: true }>;

/** The first thing that is wrong with a message. */
export const problemIn = ({ issues: [first] }: z.ZodError) =>
  [z.core.toDotPath(first?.path ?? []), first?.message].filter(Boolean).join(": ");

/** Undefined if it is not JSON, or holds too much. */
export const parseLine = (line: string): unknown =>
  finish(excessIn(line, MAX_LINE_VALUES)) ? undefined : parseJson(line);
