import { serverMessages } from "@/server/domain/messages/server";
import { authenticate, type Caller } from "@/server/services/access/logins";
import type { Services } from "@/server/services/context";
import { SUBSCRIPTIONS, type Topic } from "./changes";

/** Expiry, and a password reset by another process, publish nothing: they are found by looking. */
const LOGIN_CHECK_MS = 5_000;

/** What has changed, for as long as the caller stays signed in. */
export async function* watchChanges(
  services: Services,
  caller: Caller,
  signal: AbortSignal | undefined,
): AsyncGenerator<{ topics: Topic[] }> {
  const giveBack = services.changes.subscriptions.take(caller.token ?? "");
  if (!giveBack) throw serverMessages.tooManySubscriptions(SUBSCRIPTIONS.each, SUBSCRIPTIONS.inAll);
  try {
    for await (const topics of services.changes.batches(signal, LOGIN_CHECK_MS)) {
      await authenticate(services, caller);
      if (topics.length > 0) yield { topics };
    }
  } finally {
    giveBack();
  }
}
