/** Setting up and removing a local user's authenticator. */
import { hostname } from "node:os";
import { z } from "zod";
import { keyOf, typedCode, typedPassword } from "@/server/domain/access";
import { totpMessages as says } from "@/server/domain/messages/credentials";
import type { ServiceContext } from "@/server/services/context";
import { requireSignIn } from "./api-tokens";
import { audited } from "./audit";
import { changeAccess } from "./change-access";
import { findUser } from "./memberships";
import { confirmOwnPassword } from "./sign-in";
import { newRecoveryCodes, newTotpSecret, recoveryHash, stepOf, totpUri } from "./totp-codes";
import type { userInput } from "./users";

export const beginInput = z.object({ currentPassword: typedPassword });
export const confirmInput = z.object({ code: typedCode.min(1, "Enter the code.") });
export const removeInput = beginInput.extend(confirmInput.shape);

const own = (action: string) => ({ needs: "view", action, changes: "access" }) as const;

export async function describeTotp({ db, actor }: ServiceContext) {
  const where = { userKey: keyOf(actor.name) };
  const isOn = (await db.authenticator.count({ where: { ...where, confirmed: true } })) > 0;
  return { isOn, recoveryCodes: await db.recoveryCode.count({ where }) };
}

/** Sign-in asks for no code until `confirmTotp` has seen a right one. */
export const beginTotp = (context: ServiceContext, input: z.output<typeof beginInput>) =>
  audited(context, own("Set up an authenticator"), async () => {
    const { db, secrets, actor } = context;
    requireSignIn(actor);
    await confirmOwnPassword(context, input.currentPassword);
    if ((await describeTotp(context)).isOn) throw says.alreadyOn(actor.name);
    const [userKey, secret] = [keyOf(actor.name), newTotpSecret()];
    await db.authenticator.deleteMany({ where: { userKey, confirmed: false } });
    await db.authenticator.create({ data: { userKey, secret: secrets.seal(secret) } });
    const uri = totpUri(secret, `${actor.name}@${hostname()}`);
    return { secret, uri, messages: [says.begun(actor.name)] };
  });

/** Ends the user's other logins, which gave no code. */
export const confirmTotp = (context: ServiceContext, { code }: z.output<typeof confirmInput>) =>
  audited(context, own("Confirm an authenticator"), () =>
    context.db.$transaction(async (db) => {
      const { secrets, actor } = context;
      requireSignIn(actor);
      const userKey = keyOf(actor.name);
      const begun = await db.authenticator.findUnique({ where: { userKey, confirmed: false } });
      if (!begun) throw says.notBegun();
      const lastStep = stepOf(secrets.unseal(begun.secret), code);
      if (lastStep === undefined) throw says.wrongCode().at("code");
      const recoveryCodes = newRecoveryCodes();
      await db.authenticator.update({ where: { userKey }, data: { confirmed: true, lastStep } });
      await db.recoveryCode.createMany({
        data: recoveryCodes.map((each) => ({ userKey, hash: recoveryHash(each) })),
      });
      await db.login.deleteMany({ where: { userKey, id: { not: actor.loginId ?? "" } } });
      return { recoveryCodes, messages: [says.on(actor.name)] };
    }),
  );

export const removeOwnTotp = (context: ServiceContext, input: z.output<typeof removeInput>) =>
  audited(context, own("Remove an authenticator"), async () => {
    const { db, actor } = context;
    requireSignIn(actor);
    if (!(await describeTotp(context)).isOn) throw says.notOn(actor.name);
    await confirmOwnPassword(context, input.currentPassword, input.code);
    await db.authenticator.deleteMany({ where: { userKey: keyOf(actor.name) } });
    return { messages: [says.off(actor.name)] };
  });

/** For a lost device. Whoever has it may be signed in, so the user's logins end. */
export const resetTotp = (context: ServiceContext, input: z.output<typeof userInput>) =>
  changeAccess(
    context,
    { kind: "totp.reset", input, action: `Remove the authenticator of ${input.name}` },
    async (db) => {
      const { key: userKey, name } = await findUser(db, input.name, "name");
      const gone = await db.authenticator.deleteMany({ where: { userKey, confirmed: true } });
      if (gone.count === 0) throw says.notOn(name);
      await db.login.deleteMany({ where: { userKey, id: { not: context.actor.loginId ?? "" } } });
      return [says.off(name)];
    },
  );
