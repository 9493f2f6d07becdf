import * as settings from "@/server/services/settings/settings";
import { procedure, router } from "./base";

export const settingsRouter = router({
  get: procedure.view.query(({ ctx }) => settings.getSettings(ctx)),
  update: procedure.administer
    .input(settings.updateSettingsInput)
    .mutation(({ ctx, input }) => settings.updateSettings(ctx, input)),
});
