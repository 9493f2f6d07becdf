import { listEvents, listEventsInput } from "@/server/services/events/list-events";
import { procedure, router } from "./base";

export const eventsRouter = router({
  list: procedure.view
    .input(listEventsInput.prefault({}))
    .query(({ ctx, input }) => listEvents(ctx, input)),
});
