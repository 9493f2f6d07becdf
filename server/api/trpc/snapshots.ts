import { previewAction, runAction } from "@/server/services/snapshots/actions";
import { getGroup, listGroups } from "@/server/services/snapshots/groups";
import * as inputs from "@/server/services/snapshots/inputs";
import { procedure, router } from "./base";

const { view, operate } = procedure;

/** Groups are made, and volumes restored from them, by the session's own commands. */
export const snapshotsRouter = router({
  list: view.input(inputs.listInput).query(({ ctx, input }) => listGroups(ctx, input)),
  get: view.input(inputs.groupInput).query(({ ctx, input }) => getGroup(ctx, input)),
  preview: operate.input(inputs.previewInput).query(({ ctx, input }) => previewAction(ctx, input)),
  run: operate.input(inputs.runInput).mutation(({ ctx, input }) => runAction(ctx, input)),
});
