import { message, refusal } from "./message";

export const serverMessages = {
  started: message("IWNL5001I", (version: string) => `Lockstep ${version} started.`),
  stopped: message("IWNL5002I", () => "Lockstep was stopped."),
  upgraded: message(
    "IWNL5003I",
    (backup: string) => `The database was upgraded. A copy of the old one is in ${backup}.`,
  ),
  trapPortUnavailable: message(
    "IWNL5004W",
    (port: number) =>
      `SNMP traps cannot be received on UDP port ${port}, which may be in use. Lockstep will still find faults by polling, but later. Choose another port with --trap-port.`,
  ),

  /** @remedy Check the path, and that the client is of the server's version. */
  noSuchAddress: refusal(
    "IWNL5026E",
    "not-found",
    (path: string) => `The API has nothing at ${path}.`,
  ),
  /**
   * @cause A value in the request is missing, malformed or out of range. The message names each.
   * @remedy Correct those values.
   */
  invalidInput: refusal("IWNL5020E", "invalid", (problems: string) => problems),
  /** @remedy Try again. If it recurs, report it with a log package from mklogpkg. */
  unexpected: refusal(
    "IWNL5021E",
    "failed",
    () => "Lockstep met an unexpected error. The server's log has the details.",
  ),
  /** @remedy Look at the session once a server is active, before you give the command again. */
  cutShort: refusal(
    "IWNL5030E",
    "unavailable",
    () =>
      "The server was stopped meanwhile. A command that had begun goes on when a server is next active.",
  ),
  /** @remedy Send it in smaller parts. */
  tooLarge: refusal(
    "IWNL5022E",
    "too-large",
    (limit: string) => `The request is too large: the limit is ${limit}.`,
  ),
  tooManySubscriptions: refusal(
    "IWNL5027E",
    "too-many",
    (each: number, inAll: number) =>
      `Too many pages are following changes: the limit is ${each} for a sign-in, and ${inAll.toLocaleString("en-US")} in all. Close some, and try again.`,
  ),
  tooManyLarge: refusal(
    "IWNL5029E",
    "too-many",
    (limit: string) =>
      `Other large requests are being answered, and together they may have ${limit}. Send this one again when they have ended.`,
  ),
  tooManySignIns: refusal(
    "IWNL5028E",
    "too-many",
    (limit: number) =>
      `${limit} sign-ins from this address are already waiting. Try again in a moment, or use an API token.`,
  ),
  /** @remedy Open the console at its own address. A proxy must pass on the Host header. */
  crossSite: refusal(
    "IWNL5023E",
    "forbidden",
    () => "The request came from another site's page, so it was not carried out.",
  ),
  wrongHost: refusal(
    "IWNL5024E",
    "forbidden",
    () => "Plain HTTP answers only to localhost. Use the HTTPS address.",
  ),
  /** @remedy Correct the request. */
  badRequest: refusal(
    "IWNL5025E",
    "invalid",
    (cause: string) => `The request was not understood: ${cause}`,
  ),
};
