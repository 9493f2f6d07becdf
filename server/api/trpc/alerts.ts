import { named } from "@/server/services/alerts/change";
import * as channels from "@/server/services/alerts/channels";
import { addRecipients, addRecipientsInput } from "@/server/services/alerts/recipients";
import * as rules from "@/server/services/alerts/rules";
import * as windows from "@/server/services/alerts/windows";
import { procedure, router } from "./base";

const { view, administer } = procedure;

export const alertsRouter = router({
  channels: {
    list: view.query(({ ctx }) => channels.listChannels(ctx)),
    add: administer
      .input(channels.addChannelInput)
      .mutation(({ ctx, input }) => channels.addChannel(ctx, input)),
    addRecipients: administer
      .input(addRecipientsInput)
      .mutation(({ ctx, input }) => addRecipients(ctx, input)),
    update: administer
      .input(channels.updateChannelInput)
      .mutation(({ ctx, input }) => channels.updateChannel(ctx, input)),
    remove: administer
      .input(named)
      .mutation(({ ctx, input }) => channels.removeChannel(ctx, input)),
    test: administer.input(named).mutation(({ ctx, input }) => channels.testChannel(ctx, input)),
  },
  rules: {
    list: view.query(({ ctx }) => rules.listRules(ctx)),
    add: administer
      .input(rules.addRuleInput)
      .mutation(({ ctx, input }) => rules.addRule(ctx, input)),
    update: administer
      .input(rules.updateRuleInput)
      .mutation(({ ctx, input }) => rules.updateRule(ctx, input)),
    remove: administer.input(named).mutation(({ ctx, input }) => rules.removeRule(ctx, input)),
  },
  windows: {
    list: view.query(({ ctx }) => windows.listWindows(ctx)),
    add: administer
      .input(windows.addWindowInput)
      .mutation(({ ctx, input }) => windows.addWindow(ctx, input)),
    remove: administer.input(named).mutation(({ ctx, input }) => windows.removeWindow(ctx, input)),
  },
});
