import { z } from "zod";

/** A user's text that goes into listings, the event log and scripts. */
export const oneLine = (limit: number) =>
  z
    .string()
    .trim()
    .max(limit)
    .regex(/^\P{Cc}*$/u, "Use one line of plain text.");
