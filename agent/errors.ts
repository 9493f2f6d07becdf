/** A request that was not carried out, for a reason that its sender should read. */
export class Refused extends Error {}

export const messageOf = (error: unknown) =>
  error instanceof Error ? error.message : String(error);
