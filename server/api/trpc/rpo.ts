import { detailsOf } from "@/server/services/rpo/details";
import { detailsInput, exportInput, historyInput } from "@/server/services/rpo/inputs";
import { chartHistory, exportHistory } from "@/server/services/rpo/reports";
import { procedure, router } from "./base";

const { view } = procedure;

export const rpoRouter = router({
  details: view.input(detailsInput).query(({ ctx, input }) => detailsOf(ctx, input)),
  history: view.input(historyInput).query(({ ctx, input }) => chartHistory(ctx, input)),
  export: view.input(exportInput).query(async ({ ctx, input }) => {
    const exported = await exportHistory(ctx, input);
    return { ...exported, file: exported.file.toString("base64") };
  }),
});
