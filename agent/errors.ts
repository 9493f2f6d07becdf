import type { ErrorCode } from "@/server/drivers/host/protocol";

/** A request that was not carried out, for a reason that its sender should read. */
export class Refused extends Error {
  constructor(
    text: string,
    readonly code: ErrorCode = "refused",
  ) {
    super(text);
  }
}

export const messageOf = (error: unknown) =>
  error instanceof Error ? error.message : String(error);
