import * as inputs from "@/server/services/discovery/inputs";
import { listFoundPairs, listReplication } from "@/server/services/discovery/list";
import { previewTakeOver, takeOver } from "@/server/services/discovery/take-over";
import { procedure, router } from "./base";

const { view, operate } = procedure;

export const discoveryRouter = router({
  list: view.input(inputs.listInput).query(({ ctx, input }) => listReplication(ctx, input)),
  pairs: view.input(inputs.pairsInput).query(({ ctx, input }) => listFoundPairs(ctx, input)),
  /** It changes nothing, and is a mutation only because many IDs need a request body. */
  preview: operate
    .input(inputs.planInput)
    .mutation(({ ctx, input }) => previewTakeOver(ctx, input)),
  takeOver: operate.input(inputs.takeOverInput).mutation(({ ctx, input }) => takeOver(ctx, input)),
});
