import { detailsInput, exportInput, historyInput } from "@/server/services/rpo/inputs";
import { chartHistory, exportHistory, masterDetails } from "@/server/services/rpo/reports";
import { procedure, router } from "./base";

const { view } = procedure;

export const rpoRouter = router({
  details: view.input(detailsInput).query(({ ctx, input }) => masterDetails(ctx, input)),
  history: view.input(historyInput).query(({ ctx, input }) => chartHistory(ctx, input)),
  export: view.input(exportInput).query(async ({ ctx, input }) => {
    const exported = await exportHistory(ctx, input);
    return { ...exported, file: exported.file.toString("base64") };
  }),
});
