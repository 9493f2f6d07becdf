import { watchChanges } from "@/server/services/events/watch";
import { procedure, router } from "./base";
import { toTrpcError } from "./errors";
import { Refusal } from "@/server/domain/messages/message";

export const liveRouter = router({
  /** Ends with UNAUTHORIZED when the login does. */
  changes: procedure.view.subscription(async function* ({ ctx, signal }) {
    try {
      yield* watchChanges(ctx, ctx.caller, signal);
    } catch (error) {
      throw error instanceof Refusal ? toTrpcError(error) : error;
    }
  }),
});
