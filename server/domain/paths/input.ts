import { z } from "zod";
import { MAX_PORT_PAIRS, parsePort } from "./ports";

const portInput = z
  .string()
  .max(20)
  .transform((text, context) => {
    const port = parsePort(text);
    if (!port) context.addIssue(`"${text}" is not a port, such as I0230 or 0x0230.`);
    return port ?? z.NEVER;
  });

export const portPairsInput = z
  .array(z.object({ source: portInput, target: portInput }))
  .max(MAX_PORT_PAIRS, `Give at most ${MAX_PORT_PAIRS} port pairs.`);
