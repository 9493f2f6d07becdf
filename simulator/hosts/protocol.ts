/** The requests of the agent protocol, version 1. Nothing that it does not define is accepted. */
import { z } from "zod";

export const VERSION = 1;
export const MAX_LINE_BYTES = 32 * 2 ** 20;
export const MAX_HELLO_BYTES = 8 * 2 ** 10;

const text = z.string().min(1);
const address = { config: text, swap: text };

const config = z.strictObject({
  id: text,
  name: text,
  revision: text,
  pairs: z.array(z.strictObject({ source: text, target: text })).min(1),
  awaitsSwap: z.boolean(),
  freeze: z.enum(["release", "hold"]).nullable(),
  timeOutMs: z.int().min(1).max(3_600_000),
});

const operation = <Op extends string, Shape extends z.ZodRawShape>(op: Op, shape: Shape) =>
  z.strictObject({ id: z.int(), op: z.literal(op), ...shape });

export const requestSchema = z.discriminatedUnion("op", [
  operation("hello", { versions: z.array(z.int()), username: z.string(), password: z.string() }),
  operation("read", {}),
  operation("devices", {}),
  operation("load", { config }),
  operation("unload", { config: text }),
  operation("validate", { config: text }),
  operation("quiesce", address),
  operation("swap", address),
  operation("resume", { ...address, on: z.enum(["source", "target"]) }),
  operation("partition", { config: text, members: z.array(text) }),
]);

export type Request = z.output<typeof requestSchema>;
export type WantedConfig = z.output<typeof config>;

export const OPERATIONS: string[] = requestSchema.options.map(({ shape }) => shape.op.value);

export class HostRefusal extends Error {
  constructor(
    text: string,
    readonly code: "refused" | "bad-request" | "wrong-password" | "unsupported-version" = "refused",
  ) {
    super(text);
  }
}
