import { keyOf } from "@/server/domain/access";
import { accessMessages } from "@/server/domain/messages/access";
import { SYSTEM_ACTOR, type Services } from "@/server/services/context";
import { hashPassword } from "./passwords";
import { LOCAL, localAdministrators } from "./rights";

/**
 * For whoever can open the data folder, so it asks for no role and no approval. It ends the user's
 * logins and API tokens, and removes their authenticator.
 */
export async function resetPassword(
  { db, events }: Pick<Services, "db" | "events">,
  name: string,
  password: string,
): Promise<{ name: string }> {
  const key = keyOf(name);
  const user = await db.user.findUnique({ where: { key, ...LOCAL } });
  if (!user) {
    const administrators = await localAdministrators(db);
    throw accessMessages.noUserToReset(
      name,
      administrators.map((user) => user.name),
    );
  }
  const passwordHash = await hashPassword(password);
  // Single statements wait for a running server's writes; a transaction that reads first may not.
  await db.user.updateMany({ where: { key }, data: { passwordHash } });
  await db.login.deleteMany({ where: { userKey: key } });
  await db.apiToken.deleteMany({ where: { userKey: key } });
  await db.authenticator.deleteMany({ where: { userKey: key } });
  await events.record({
    message: accessMessages.passwordReset(user.name),
    user: SYSTEM_ACTOR.name,
  });
  return { name: user.name };
}
