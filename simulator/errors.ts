/** A verb or an estate that the simulator cannot accept. The message names the cause. */
export class BadInput extends Error {}

export class LoginRefused extends Error {}

export class ConnectionLost extends Error {
  constructor() {
    super("The connection to the management console was lost.");
  }
}

/** The sign-in was right, but the system has no room for another session. */
export class TooManySessions extends ConnectionLost {}

export const messageOf = (error: unknown) =>
  error instanceof Error ? error.message : String(error);
