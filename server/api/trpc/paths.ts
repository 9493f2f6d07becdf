import { z } from "zod";
import { changePath, changePathInput, removePath } from "@/server/services/paths/change";
import * as paths from "@/server/services/paths/list";
import * as pairings from "@/server/services/paths/pairings";
import { procedure, router } from "./base";
import { file, inBase64 } from "./files";

const { view, operate, administer } = procedure;

export const pathsRouter = router({
  list: view
    .input(paths.listPathsInput.prefault({}))
    .query(({ ctx, input }) => paths.listPaths(ctx, input)),
  availablePorts: view
    .input(paths.lssPairInput)
    .query(({ ctx, input }) => paths.availablePorts(ctx, input)),
  change: operate.input(changePathInput).mutation(({ ctx, input }) => changePath(ctx, input)),
  remove: operate.input(paths.lssPairInput).mutation(({ ctx, input }) => removePath(ctx, input)),

  pairings: {
    list: view
      .input(pairings.listPairingsInput.prefault({}))
      .query(({ ctx, input }) => pairings.listPairings(ctx, input)),
    save: administer
      .input(pairings.pairingInput)
      .mutation(({ ctx, input }) => pairings.savePairing(ctx, input)),
    remove: administer
      .input(pairings.systemPairInput)
      .mutation(({ ctx, input }) => pairings.removePairing(ctx, input)),
    /** It changes nothing, and is a mutation only because a file needs a request body. */
    checkImport: administer
      .input(z.object({ file }))
      .mutation(({ ctx, input }) => pairings.checkPairingImport(ctx, input)),
    import: administer
      .input(z.object({ file }))
      .mutation(({ ctx, input }) => pairings.importPairings(ctx, input)),
    export: view.query(async ({ ctx }) => inBase64(await pairings.exportPairings(ctx))),
  },
});
