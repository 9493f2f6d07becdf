import { z } from "zod";
import { readinessOverview, sessionReadiness } from "@/server/services/readiness/reports";
import { sessionInput } from "@/server/services/sessions/inputs";
import { procedure, router } from "./base";

const { view } = procedure;

export const readinessRouter = router({
  session: view
    .input(z.object({ session: sessionInput.shape.name, fresh: z.boolean().optional() }))
    .query(({ ctx, input }) => sessionReadiness(ctx, input)),
  overview: view.query(({ ctx }) => readinessOverview(ctx)),
});
