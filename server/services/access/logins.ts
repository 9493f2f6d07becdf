import { createHash, randomBytes } from "node:crypto";
import { z } from "zod";
import { keyOf, newPassword, typedPassword } from "@/server/domain/access";
import { accessMessages } from "@/server/domain/messages/access";
import type { Refusal } from "@/server/domain/messages/message";
import type { Actor, ServiceContext, Services } from "@/server/services/context";
import { audited, record } from "./audit";
import { hashPassword, passwordMatches } from "./passwords";
import { rightsOf } from "./rights";

export interface Caller {
  token: string | undefined;
  address: string;
}

export const signInInput = z.object({
  username: z.string().trim().min(1, "Enter your user name.").max(250),
  password: typedPassword,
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

async function checkPassword(services: Services, name: string, password: string, address: string) {
  const key = keyOf(name);
  const user = await services.db.user.findUnique({ where: { key } });
  // Guesses are counted against one password, so resetting it lets its owner straight back in.
  const account = `${key} ${user?.passwordHash ?? ""}`;
  const onFirstRefusal = (refusal: Refusal) =>
    recordRefusedSignIn(services, user, address, refusal);
  const isRight = await services.throttle.check({ account, address, onFirstRefusal }, () =>
    passwordMatches(user?.passwordHash, password),
  );
  return { user, isRight };
}

export async function signIn(
  services: Services,
  { username, password }: z.output<typeof signInInput>,
  address: string,
): Promise<{ token: string; context: ServiceContext }> {
  const { db, idleMs } = services;
  const { user, isRight } = await checkPassword(services, username, password, address);
  const rights = user && isRight ? await rightsOf(db, user.key) : undefined;
  if (!user || !rights) {
    const refusal =
      user && isRight ? accessMessages.noRole(user.name) : accessMessages.wrongCredentials();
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
  { db, idleMs }: Services,
  { token, address }: Caller,
  { active = false } = {},
): Promise<Actor | undefined> {
  if (!token) return undefined;
  const id = loginIdOf(token);
  const login = await db.login.findUnique({ where: { id }, include: { user: true } });
  if (!login) return undefined;
  const idleFor = Date.now() - login.lastActiveAt.getTime();
  const rights = idleFor < idleMs ? await rightsOf(db, login.userKey) : undefined;
  if (!rights) return undefined;
  if (active && idleFor > idleMs / ACTIVITY_STEPS) {
    await db.login.updateMany({ where: { id }, data: { lastActiveAt: new Date() } });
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
  if (!actor) throw accessMessages.notSignedIn();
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
    const { name, address, loginId } = context.actor;
    const { isRight } = await checkPassword(context, name, input.currentPassword, address ?? "");
    if (!isRight) throw accessMessages.wrongPassword().at("currentPassword");
    await context.db.user.update({
      where: { key: keyOf(name) },
      data: {
        passwordHash: await hashPassword(input.newPassword),
        logins: { deleteMany: { id: { not: loginId ?? "" } } },
      },
    });
    return { messages: [accessMessages.passwordSet(name)] };
  });
