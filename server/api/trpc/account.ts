import * as tokens from "@/server/services/access/api-tokens";
import { listInput } from "@/server/services/access/authorizations";
import * as totp from "@/server/services/access/totp";
import { procedure, router } from "./base";

const { view } = procedure;

/** The caller's own credentials. */
export const accountRouter = router({
  totp: {
    get: view.query(({ ctx }) => totp.describeTotp(ctx)),
    begin: view.input(totp.beginInput).mutation(({ ctx, input }) => totp.beginTotp(ctx, input)),
    confirm: view
      .input(totp.confirmInput)
      .mutation(({ ctx, input }) => totp.confirmTotp(ctx, input)),
    remove: view
      .input(totp.removeInput)
      .mutation(({ ctx, input }) => totp.removeOwnTotp(ctx, input)),
  },

  /** An administrator can list and revoke other people's too. */
  tokens: {
    list: view
      .input(listInput.prefault({}))
      .query(({ ctx, input }) => tokens.listTokens(ctx, input)),
    create: view
      .input(tokens.createTokenInput)
      .mutation(({ ctx, input }) => tokens.createToken(ctx, input)),
    revoke: view
      .input(tokens.tokenInput)
      .mutation(({ ctx, input }) => tokens.revokeToken(ctx, input)),
  },
});
