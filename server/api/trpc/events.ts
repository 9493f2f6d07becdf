import { exportEvents, exportInput } from "@/server/services/events/export-events";
import { listEvents, listEventsInput } from "@/server/services/events/list-events";
import { verifyEvents, verifyInput } from "@/server/services/events/verify-events";
import { procedure, router } from "./base";

export const eventsRouter = router({
  list: procedure.view
    .input(listEventsInput.prefault({}))
    .query(({ ctx, input }) => listEvents(ctx, input)),
  verify: procedure.view
    .input(verifyInput.prefault({}))
    .query(({ ctx, input }) => verifyEvents(ctx, input)),
  export: procedure.view
    .input(exportInput.prefault({}))
    .query(({ ctx, input }) => exportEvents(ctx, input)),
});
