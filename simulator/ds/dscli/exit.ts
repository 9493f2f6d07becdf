export const EXIT = { syntax: 2, connection: 3, authentication: 5, application: 6 };

/** Ends the program with a message and one of the DS CLI's exit codes. */
export class Exit extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

export const usageError = (text: string) => new Exit(EXIT.syntax, `CMUC09901E ${text}`);
