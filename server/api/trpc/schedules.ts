import * as change from "@/server/services/schedules/change";
import * as inputs from "@/server/services/schedules/inputs";
import { getSchedule, listSchedules } from "@/server/services/schedules/listings";
import { cancelSchedule, runSchedule } from "@/server/services/schedules/runs";
import { procedure, router } from "./base";

const { view, operate } = procedure;
const { scheduleInput } = inputs;

export const schedulesRouter = router({
  list: view.query(({ ctx }) => listSchedules(ctx)),
  get: view.input(scheduleInput).query(({ ctx, input }) => getSchedule(ctx, input)),
  create: operate
    .input(inputs.createInput)
    .mutation(({ ctx, input }) => change.createSchedule(ctx, input)),
  update: operate
    .input(inputs.updateInput)
    .mutation(({ ctx, input }) => change.updateSchedule(ctx, input)),
  remove: operate
    .input(scheduleInput)
    .mutation(({ ctx, input }) => change.deleteSchedule(ctx, input)),
  run: operate.input(inputs.runInput).mutation(({ ctx, input }) => runSchedule(ctx, input)),
  runAt: operate
    .input(inputs.runAtInput)
    .mutation(({ ctx, input }) => change.runScheduleAt(ctx, input)),
  cancel: operate.input(scheduleInput).mutation(({ ctx, input }) => cancelSchedule(ctx, input)),
});
