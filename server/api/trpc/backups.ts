import * as backups from "@/server/services/backups/backups";
import { procedure, router } from "./base";

export const backupsRouter = router({
  list: procedure.administer.query(({ ctx }) => backups.listBackups(ctx)),
  make: procedure.administer.mutation(({ ctx }) => backups.makeBackup(ctx)),
  remove: procedure.administer
    .input(backups.backupInput)
    .mutation(({ ctx, input }) => backups.removeBackup(ctx, input)),
  schedule: procedure.administer
    .input(backups.scheduleInput)
    .mutation(({ ctx, input }) => backups.scheduleBackups(ctx, input)),
});
