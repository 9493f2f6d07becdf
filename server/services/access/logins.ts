/** From a token to whoever holds it, until they sign out. */
import { hash } from "node:crypto";
import { accessMessages } from "@/server/domain/messages/access";
import { tokenMessages } from "@/server/domain/messages/credentials";
import type { Actor, ServiceContext, Services } from "@/server/services/context";
import type { PassingLogin } from "@/server/services/servers/passing-logins";
import { inAnOutage } from "@/server/store/faults";
import { findTokenActor, isApiToken } from "./api-tokens";
import { audited } from "./audit";
import type { FoundLogin } from "./known-logins";
import { rightsOf, rightsThrough, type Rights } from "./rights";

export interface Caller {
  token: string | undefined;
  address: string;
}

/** Activity is stored only this many times in an idle period, to spare a write on each request. */
const ACTIVITY_STEPS = 60;

export const loginIdOf = (token: string) => hash("sha256", token);

/** Who has signed in. The groups are given only where they could not be stored. */
export type Account = Omit<PassingLogin, "lastActiveAt">;

export const rightsOfAccount = (db: Services["db"], { key, groupKeys }: Account) =>
  groupKeys ? rightsThrough(db, key, groupKeys) : rightsOf(db, key);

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
