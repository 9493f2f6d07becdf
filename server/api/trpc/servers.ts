import * as commands from "@/server/services/servers/commands";
import { envelope } from "@/server/services/servers/partner-link";
import { describeServers } from "@/server/services/servers/status";
import { procedure, router } from "./base";

const { view, administer } = procedure;

export const serversRouter = router({
  status: view.query(({ ctx }) => describeServers(ctx)),
  identify: administer
    .input(commands.addressInput)
    .mutation(({ ctx, input }) => commands.identifyStandby(ctx, input)),
  setStandby: administer
    .input(commands.pairInput)
    .mutation(({ ctx, input }) => commands.setStandby(ctx, input)),
  removeStandby: administer
    .input(commands.removeInput)
    .mutation(({ ctx, input }) => commands.removeStandby(ctx, input)),
  removeActive: administer
    .input(commands.removeInput)
    .mutation(({ ctx, input }) => commands.removeActive(ctx, input)),
  takeOver: administer.mutation(({ ctx }) => commands.takeOver(ctx)),
  reconnect: administer.mutation(({ ctx }) => commands.reconnect(ctx)),

  /** For the other server: a public key. */
  identity: procedure.public.query(({ ctx }) => commands.ownIdentity(ctx.services)),
  /** For the other server, which proves itself by sealing its message with the pair's key. */
  exchange: procedure.public
    .input(envelope)
    .mutation(({ ctx, input }) => commands.pairOf(ctx.services).link.answer(input)),
});
