import { createHash, randomBytes } from "node:crypto";
import { z } from "zod";
import {
  isInDirectory,
  keyOf,
  newPassword,
  typedCode,
  typedPassword,
} from "@/server/domain/access";
import { accessMessages } from "@/server/domain/messages/access";
import { tokenMessages, totpMessages } from "@/server/domain/messages/credentials";
import { directoryMessages } from "@/server/domain/messages/directory";
import type { Refusal } from "@/server/domain/messages/message";
import type { Actor, ServiceContext, Services } from "@/server/services/context";
import { rememberUser } from "@/server/services/directory/stored";
import { findTokenActor, isApiToken, requireSignIn } from "./api-tokens";
import { audited, record } from "./audit";
import { hashPassword, passwordMatches } from "./passwords";
import { LOCAL, rightsOf } from "./rights";
import { passesTotp } from "./totp-codes";

export interface Caller {
  token: string | undefined;
  address: string;
}

export const signInInput = z.object({
  username: z.string().trim().min(1, "Enter your user name.").max(250),
  password: typedPassword,
  /** For a user who has an authenticator. */
  code: typedCode.optional(),
});

export const changePasswordInput = z.object({ currentPassword: typedPassword, newPassword });

/** Activity is stored only this many times in an idle period, to spare a write on each request. */
const ACTIVITY_STEPS = 60;

const loginIdOf = (token: string) => createHash("sha256").update(token).digest("hex");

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
    const known = found && isRight ? await rememberUser(services.db, found) : null;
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

export async function signIn(
  services: Services,
  { username, password, code }: z.output<typeof signInInput>,
  address: string,
): Promise<{ token: string; context: ServiceContext }> {
  const { db, idleMs } = services;
  const { user, isRight, isCodeWrong } = await checkPassword(
    services,
    username,
    password,
    address,
    { code },
  );
  const rights = user && isRight ? await rightsOf(db, user.key) : undefined;
  if (!user || !rights) {
    const wrong = isCodeWrong ? totpMessages.wrongCodeAtSignIn : accessMessages.wrongCredentials;
    const refusal = user && isRight ? accessMessages.noRole(user.name) : wrong();
    await recordRefusedSignIn(services, user, address, refusal);
    throw refusal;
  }

  const token = randomBytes(32).toString("base64url");
  const loginId = loginIdOf(token);
  const now = new Date();
  await db.$transaction(async (tx) => {
    const { key, passwordHash } = user;
    const unchanged = await tx.user.updateMany({
      where: { key, passwordHash },
      data: { lastSignInAt: now },
    });
    if (unchanged.count === 0) throw accessMessages.wrongCredentials();
    await tx.login.deleteMany({ where: { lastActiveAt: { lt: new Date(Date.now() - idleMs) } } });
    await tx.login.create({ data: { id: loginId, userKey: key, lastActiveAt: now } });
  });
  const context = { ...services, actor: { name: user.name, address, loginId, ...rights } };
  await record(context, accessMessages.signedIn(user.name));
  return { token, context };
}

/**
 * Finds who holds a token, with their rights as they are now. Only a call that is `active` puts
 * off the login's expiry.
 */
export async function findActor(
  { db, idleMs, log }: Services,
  { token, address }: Caller,
  { active = false } = {},
): Promise<Actor | undefined> {
  if (!token) return undefined;
  if (isApiToken(token)) return findTokenActor({ db, log }, token, address);
  const id = loginIdOf(token);
  const login = await db.login.findUnique({ where: { id }, include: { user: true } });
  if (!login) return undefined;
  const idleFor = Date.now() - login.lastActiveAt.getTime();
  const rights = idleFor < idleMs ? await rightsOf(db, login.userKey) : undefined;
  if (!rights) return undefined;
  if (active && idleFor > idleMs / ACTIVITY_STEPS) {
    // A full disk is no reason to refuse a listing.
    await db.login.updateMany({ where: { id }, data: { lastActiveAt: new Date() } }).catch(() => 0);
  }
  return { name: login.user.name, address, loginId: id, ...rights };
}

/** The context for a signed-in caller. Anyone else is refused. */
export async function authenticate(
  services: Services,
  caller: Caller,
  options?: { active: boolean },
): Promise<ServiceContext> {
  const actor = await findActor(services, caller, options);
  if (!actor)
    throw isApiToken(caller.token) ? tokenMessages.refused() : accessMessages.notSignedIn();
  return { ...services, actor };
}

export const describeActor = ({ actor, idleMs }: ServiceContext) => ({
  name: actor.name,
  role: actor.role,
  /** How long the login lasts without activity. */
  idleMs,
});

export const signOut = (context: ServiceContext) =>
  audited(context, { needs: "view", action: "Sign out", changes: "access" }, async () => {
    const { db, actor } = context;
    if (actor.loginId) await db.login.deleteMany({ where: { id: actor.loginId } });
    return { messages: [accessMessages.signedOut(actor.name)] };
  });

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
