import { authenticate, type Caller } from "@/server/services/access/logins";
import type { Services } from "@/server/services/context";
import type { Topic } from "./changes";

/** Expiry, and a password reset by another process, publish nothing: they are found by looking. */
const LOGIN_CHECK_MS = 5_000;

/** What has changed, for as long as the caller stays signed in. */
export async function* watchChanges(
  services: Services,
  caller: Caller,
  signal: AbortSignal | undefined,
): AsyncGenerator<{ topics: Topic[] }> {
  for await (const topics of services.changes.batches(signal, LOGIN_CHECK_MS)) {
    await authenticate(services, caller);
    if (topics.length > 0) yield { topics };
  }
}
