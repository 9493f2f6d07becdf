/** What callers may ask of the port. docs/limits.md is made from these. */
export const REQUEST_LIMITS = {
  bodyBytes: 2 ** 20,
  /** Of all the bodies above that size which are being answered. The largest fits. */
  largeBodiesBytes: 48 * 2 ** 20,
  values: 50_000,
  /** Enough for the most copy sets, each with every role. */
  copySetValues: 2_000_000,
  batchCalls: 100,
  /** The REST API has names and a password in its paths. */
  pathValueLength: 4_096,
  formFields: 50,
  /** A message may hold many calls, which all start at once. One takes about 70 bytes. */
  socketMessageBytes: 2 * 2 ** 10,
  /** How long a request may take to arrive, which a large file on a slow link needs. */
  arrivalMinutes: 5,
  /** Behind a proxy, that is every user. */
  connectionsPerAddress: 2_000,
};
