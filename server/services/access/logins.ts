import { hash, randomBytes } from "node:crypto";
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
import { tokenMessages, totpMessages } from "@/server/domain/messages/credentials";
import { directoryMessages } from "@/server/domain/messages/directory";
import type { Refusal } from "@/server/domain/messages/message";
import type { DirectoryUser } from "@/server/drivers/ldap";
import type { Actor, ServiceContext, Services } from "@/server/services/context";
import { groupKeysOf, rememberUser } from "@/server/services/directory/stored";
import type { PassingLogin } from "@/server/services/servers/passing-logins";
import { inAnOutage } from "@/server/store/faults";
import { findTokenActor, isApiToken, requireSignIn } from "./api-tokens";
import { audited, record } from "./audit";
import type { FoundLogin } from "./known-logins";
import { hashPassword, passwordMatches } from "./passwords";
import { LOCAL, rightsOf, rightsThrough, type Rights } from "./rights";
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

const loginIdOf = (token: string) => hash("sha256", token);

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

/** Who has signed in. The groups are given only where they could not be stored. */
type Account = Omit<PassingLogin, "lastActiveAt">;

async function accountFor({ db, duty }: Services, found: DirectoryUser): Promise<Account> {
  const name = inDirectory(found.name);
  const unstored = { key: keyOf(name), name, passwordHash: "", groupKeys: groupKeysOf(found) };
  return duty.isActive ? rememberUser(db, found).catch(inAnOutage(() => unstored)) : unstored;
}

const rightsOfAccount = (db: Services["db"], { key, groupKeys }: Account) =>
  groupKeys ? rightsThrough(db, key, groupKeys) : rightsOf(db, key);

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

async function passingRights(db: Services["db"], login: PassingLogin) {
  const { key, passwordHash, groupKeys } = login;
  const sources = groupKeys
    ? db.directory.count()
    : db.user.count({ where: { key, passwordHash } });
  return (await sources) > 0 ? rightsOfAccount(db, login) : undefined;
}

async function readLogin(
  { db, idleMs, duty, passingLogins }: Services,
  id: string,
  { address, active }: { address: string; active: boolean },
): Promise<FoundLogin | undefined> {
  const found = (name: string, rights: Rights, lastActiveAt: number) => ({
    actor: { name, address, loginId: id, ...rights },
    expiresAt: lastActiveAt + idleMs,
  });
  const passing = passingLogins.find(id, { active });
  if (passing) {
    const rights = await passingRights(db, passing);
    return rights && found(passing.name, rights, passing.lastActiveAt);
  }
  const login = await db.login.findUnique({ where: { id }, include: { user: true } });
  if (!login || passingLogins.isSpent(id)) return undefined;
  const idleFor = Date.now() - login.lastActiveAt.getTime();
  const rights = idleFor < idleMs ? await rightsOf(db, login.userKey) : undefined;
  if (!rights) return undefined;
  if (active && duty.isActive && idleFor > idleMs / ACTIVITY_STEPS) {
    // A full disk is no reason to refuse a listing.
    await db.login.updateMany({ where: { id }, data: { lastActiveAt: new Date() } }).catch(() => 0);
  }
  return found(login.user.name, rights, active ? Date.now() : login.lastActiveAt.getTime());
}

/**
 * Finds who holds a token, with their rights as they are now. Only a call that is `active` puts
 * off the login's expiry.
 */
export async function findActor(
  services: Services,
  { token, address }: Caller,
  { active = false } = {},
): Promise<Actor | undefined> {
  if (!token) return undefined;
  if (isApiToken(token)) return findTokenActor(services, token, address);
  const id = loginIdOf(token);
  const read = () => readLogin(services, id, { address, active });
  const actor = await services.knownLogins.find(id, read);
  return actor && { ...actor, address };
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
    const { db, actor, duty, passingLogins } = context;
    const id = actor.loginId;
    if (id && !passingLogins.remove(id)) {
      const spend = () => passingLogins.spend(id);
      if (duty.isActive) await db.login.deleteMany({ where: { id } }).catch(inAnOutage(spend));
      else spend();
    }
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
