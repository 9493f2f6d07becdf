import * as support from "@/server/services/operations/support";
import { procedure, router } from "./base";

export const diagnosticsRouter = router({
  list: procedure.administer.query(({ ctx }) => support.listDiagnostics(ctx)),
  makeLogPackage: procedure.administer.mutation(({ ctx }) => support.makeLogPackage(ctx)),
  trace: procedure.administer
    .input(support.traceInput)
    .mutation(({ ctx, input }) => support.setTracing(ctx, input)),
});
