const SYNTAX_CODES = new Set([
  "UNRECOGNIZED_COMMAND",
  "BAD_PARAMS",
  "ILLEGAL_VALUE",
  "ILLEGAL_NAME",
  "BAD_SCHEDULE_TIME_FORMAT",
]);

/** A command that the array turns down, with its XCLI completion code. */
export class Refusal extends Error {
  readonly status: number;

  constructor(
    readonly code: string,
    text: string,
  ) {
    super(text);
    this.status = SYNTAX_CODES.has(code) ? 2 : 3;
  }
}

export function refuse(code: string, text: string): never {
  throw new Refusal(code, text);
}
