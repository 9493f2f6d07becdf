import { detailsOf } from "@/server/services/rpo/details";
import { detailsInput, exportInput, historyInput } from "@/server/services/rpo/inputs";
import { chartHistory, exportHistory } from "@/server/services/rpo/reports";
import { procedure, router } from "./base";
import { inBase64 } from "./files";

const { view } = procedure;

export const rpoRouter = router({
  details: view.input(detailsInput).query(({ ctx, input }) => detailsOf(ctx, input)),
  history: view.input(historyInput).query(({ ctx, input }) => chartHistory(ctx, input)),
  export: view
    .input(exportInput)
    .query(async ({ ctx, input }) => inBase64(await exportHistory(ctx, input))),
});
