/** Proving who one is by a password, and a code if one has an authenticator. */
import { randomBytes } from "node:crypto";
import { z } from "zod";
import {
  inDirectory,
  isInDirectory,
  keyOf,
  newPassword,
  typedCode,
  typedPassword,
} from "@/server/domain/access";
import { accessMessages } from "@/server/domain/messages/access";
import { totpMessages } from "@/server/domain/messages/credentials";
import { directoryMessages } from "@/server/domain/messages/directory";
import type { Refusal } from "@/server/domain/messages/message";
import type { DirectoryUser } from "@/server/drivers/ldap";
import type { ServiceContext, Services } from "@/server/services/context";
import { groupKeysOf, rememberUser } from "@/server/services/directory/stored";
import { inAnOutage } from "@/server/store/faults";
import { requireSignIn } from "./api-tokens";
import { audited, record } from "./audit";
import { loginIdOf, rightsOfAccount, type Account } from "./logins";
import { hashPassword, passwordMatches } from "./passwords";
import { LOCAL } from "./rights";
import { passesTotp } from "./totp-codes";

export const signInInput = z.object({
  username: z.string().trim().min(1, "Enter your user name.").max(250),
  password: typedPassword,
  /** For a user who has an authenticator. */
  code: typedCode.optional(),
});

export const changePasswordInput = z.object({ currentPassword: typedPassword, newPassword });

/** A name that matches no account is left out: it is often a password in the wrong field. */
function recordRefusedSignIn(
  { events }: Services,
  user: { name: string } | null,
  address: string,
  refusal: Refusal,
) {
  const text = `Sign-in as ${user?.name ?? "an unknown user"} was refused. ${refusal.message}`;
  return events.record({ message: { id: refusal.id, text }, user: user?.name, address });
}

async function accountFor({ db, duty }: Services, found: DirectoryUser): Promise<Account> {
  const name = inDirectory(found.name);
  const unstored = { key: keyOf(name), name, passwordHash: "", groupKeys: groupKeysOf(found) };
  return duty.isActive ? rememberUser(db, found).catch(inAnOutage(() => unstored)) : unstored;
}

/** A name that a local user has is never put to the directory, so it never waits for it either. */
async function checkPassword(
  services: Services,
  name: string,
  password: string,
  address: string,
  secondFactor?: { code: string | undefined },
) {
  const key = keyOf(name);
  const user = await services.db.user.findUnique({ where: { key, ...LOCAL } });
  const onFirstRefusal = (refusal: Refusal) =>
    recordRefusedSignIn(services, user, address, refusal);
  const answer =
    !user && (await services.directory.checkPassword({ name, password, address, onFirstRefusal }));
  if (answer) {
    const { found, isRight } = answer;
    const known = found && isRight ? await accountFor(services, found) : null;
    return { user: known, isRight, isCodeWrong: false };
  }

  // Guesses are counted against one password, so resetting it lets its owner straight back in.
  const account = `${key} ${user?.passwordHash ?? ""}`;
  let isCodeWrong = false;
  const isRight = await services.throttle.check({ account, address, onFirstRefusal }, async () => {
    if (!(await passwordMatches(user?.passwordHash, password)) || !user) return false;
    if (secondFactor) isCodeWrong = !(await passesTotp(services, user, secondFactor.code, address));
    return !isCodeWrong;
  });
  return { user, isRight, isCodeWrong };
}

/** Refuses unless the caller knows their local password and, if one is given, a right code. */
export async function confirmOwnPassword(context: ServiceContext, password: string, code?: string) {
  const { name, address } = context.actor;
  if (isInDirectory(name)) throw directoryMessages.localOnly(name);
  const secondFactor = code === undefined ? undefined : { code };
  const checked = await checkPassword(context, name, password, address ?? "", secondFactor);
  if (checked.isCodeWrong) throw totpMessages.wrongCode().at("code");
  if (!checked.isRight) throw accessMessages.wrongPassword().at("currentPassword");
}

/** Whether these are an administrator's. It signs nobody in, and a wrong password counts as any does. */
export async function isAdministrator(context: ServiceContext, name: string, password: string) {
  const { user, isRight } = await checkPassword(
    context,
    name,
    password,
    context.actor.address ?? "",
  );
  return user !== null && isRight && (await rightsOfAccount(context.db, user))?.role === "admin";
}

async function storeLogin({ db, idleMs }: Services, id: string, { key, passwordHash }: Account) {
  const now = new Date();
  await db.$transaction(async (tx) => {
    const unchanged = await tx.user.updateMany({
      where: { key, passwordHash },
      data: { lastSignInAt: now },
    });
    if (unchanged.count === 0) throw accessMessages.wrongCredentials();
    await tx.login.deleteMany({ where: { lastActiveAt: { lt: new Date(Date.now() - idleMs) } } });
    await tx.login.create({ data: { id, userKey: key, lastActiveAt: now } });
  });
}

export async function signIn(
  services: Services,
  { username, password, code }: z.output<typeof signInInput>,
  address: string,
): Promise<{ token: string; context: ServiceContext }> {
  const { db, duty, passingLogins } = services;
  const { user, isRight, isCodeWrong } = await checkPassword(
    services,
    username,
    password,
    address,
    { code },
  );
  const rights = user && isRight ? await rightsOfAccount(db, user) : undefined;
  if (!user || !rights) {
    const wrong = isCodeWrong ? totpMessages.wrongCodeAtSignIn : accessMessages.wrongCredentials;
    const refusal = user && isRight ? accessMessages.noRole(user.name) : wrong();
    await recordRefusedSignIn(services, user, address, refusal);
    throw refusal;
  }

  const token = randomBytes(32).toString("base64url");
  const loginId = loginIdOf(token);
  const keepInMemory = () => passingLogins.add(loginId, user);
  if (!duty.isActive || "groupKeys" in user) keepInMemory();
  else await storeLogin(services, loginId, user).catch(inAnOutage(keepInMemory));
  const context = { ...services, actor: { name: user.name, address, loginId, ...rights } };
  await record(context, accessMessages.signedIn(user.name));
  return { token, context };
}

/** Ends the user's other logins, in case the old password was known to someone else. */
export const changeOwnPassword = (
  context: ServiceContext,
  input: z.output<typeof changePasswordInput>,
) =>
  audited(context, { needs: "view", action: "Change password", changes: "access" }, async () => {
    const { name, loginId } = context.actor;
    requireSignIn(context.actor);
    await confirmOwnPassword(context, input.currentPassword);
    await context.db.user.update({
      where: { key: keyOf(name) },
      data: {
        passwordHash: await hashPassword(input.newPassword),
        logins: { deleteMany: { id: { not: loginId ?? "" } } },
      },
    });
    return { messages: [accessMessages.passwordSet(name)] };
  });
