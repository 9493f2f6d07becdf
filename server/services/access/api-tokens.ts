import { hash, randomBytes } from "node:crypto";
import { z } from "zod";
import { anyPrincipalName, keyOf, principalName } from "@/server/domain/access";
import { DAY, MINUTE } from "@/server/domain/durations";
import { tokenMessages as says } from "@/server/domain/messages/credentials";
import { matching, pageOf } from "@/server/domain/paging";
import { count } from "@/server/domain/words";
import type { Actor, ServiceContext, Services } from "@/server/services/context";
import { audited } from "./audit";
import type { listInput } from "./authorizations";
import { rightsOf } from "./rights";

/** Tells one from a login's token, and lets a secret scanner know it. */
const PREFIX = "lockstep_";
export const MAX_TOKENS = 100;
/** How long the directory's last word on an owner is believed. */
const DIRECTORY_TRUST_MS = 15 * MINUTE;

export const createTokenInput = z.object({
  name: principalName,
  /** Without it, it never expires. */
  days: z.int().min(1).max(3_650).optional(),
  /** It has the Monitor role, whatever its owner's. */
  readOnly: z.boolean().default(false),
});

/** Only an administrator may name another owner. */
export const tokenInput = z.object({ name: principalName, owner: anyPrincipalName.optional() });

export const isApiToken = (token: string | undefined) => token?.startsWith(PREFIX) === true;

const idOf = (token: string) => hash("sha256", token);

/** A token that could make credentials would outlive its own revocation. */
export function requireSignIn({ loginId }: Actor): void {
  if (!loginId) throw says.signInNeeded();
}

/** The token's owner, with their rights as they are now. */
export async function findTokenActor(
  { db, log }: Pick<Services, "db" | "log">,
  token: string,
  address: string,
): Promise<Actor | undefined> {
  const id = idOf(token);
  const found = await db.apiToken.findUnique({ where: { id }, include: { user: true } });
  if (!found) return undefined;
  const { user, expiresAt, lastUsedAt, readOnly } = found;
  const ageOf = (time: Date) => Date.now() - time.getTime();
  if (expiresAt && ageOf(expiresAt) >= 0) return undefined;
  if (user.directoryCheckedAt && ageOf(user.directoryCheckedAt) > DIRECTORY_TRUST_MS) {
    return undefined;
  }
  const rights = await rightsOf(db, user.key);
  if (!rights) return undefined;
  if (!lastUsedAt || ageOf(lastUsedAt) > MINUTE) {
    await db.apiToken
      .updateMany({ where: { id }, data: { lastUsedAt: new Date(), lastAddress: address } })
      .catch((error: unknown) => log.debug({ err: error }, "A token's use was not stored."));
  }
  const limited = readOnly ? { role: "monitor" as const, sessionIds: new Set<string>() } : rights;
  return { name: user.name, address, loginId: null, ...limited };
}

/** An administrator sees everyone's. */
export async function listTokens({ db, actor }: ServiceContext, input: z.output<typeof listInput>) {
  const tokens = await db.apiToken.findMany({
    where: actor.role === "admin" ? {} : { userKey: keyOf(actor.name) },
    include: { user: true },
    orderBy: [{ userKey: "asc" }, { key: "asc" }],
  });
  const rows = tokens.map((token) => ({
    name: token.name,
    owner: token.user.name,
    readOnly: token.readOnly,
    createdAt: token.createdAt.getTime(),
    expiresAt: token.expiresAt?.getTime() ?? null,
    lastUsedAt: token.lastUsedAt?.getTime() ?? null,
    lastAddress: token.lastAddress,
  }));
  return pageOf(
    matching(rows, input.search, ({ name, owner }) => [name, owner]),
    input,
  );
}

/** The answer is the only place where the token ever appears. */
export function createToken(context: ServiceContext, input: z.output<typeof createTokenInput>) {
  const { db, actor } = context;
  const { name, days, readOnly } = input;
  const action = `Create API token ${name}`;
  return audited(context, { needs: "view", action, changes: "access" }, async () => {
    requireSignIn(actor);
    const token = PREFIX + randomBytes(32).toString("base64url");
    const [userKey, key, createdAt] = [keyOf(actor.name), keyOf(name), new Date()];
    const expiresAt = days ? new Date(createdAt.getTime() + days * DAY) : null;
    await db.$transaction(async (tx) => {
      const own = await tx.apiToken.findMany({ where: { userKey }, select: { key: true } });
      if (own.some((other) => other.key === key)) throw says.exists(name).at("name");
      if (own.length >= MAX_TOKENS) throw says.tooMany(MAX_TOKENS);
      await tx.apiToken.create({
        data: { id: idOf(token), userKey, key, name, readOnly, createdAt, expiresAt },
      });
    });
    const life = days ? `expires in ${count(days, "day")}` : "does not expire";
    const terms = readOnly ? `is read-only, and ${life}` : life;
    return { token, messages: [says.created(name, actor.name, terms)] };
  });
}

export function revokeToken(context: ServiceContext, input: z.output<typeof tokenInput>) {
  const { db, actor } = context;
  const { name, owner = actor.name } = input;
  const needs = keyOf(owner) === keyOf(actor.name) ? "view" : "administer";
  const action = `Revoke API token ${name} of ${owner}`;
  return audited(context, { needs, action, changes: "access" }, async () => {
    if (actor.role === "monitor") requireSignIn(actor);
    const gone = await db.apiToken.deleteMany({
      where: { userKey: keyOf(owner), key: keyOf(name) },
    });
    if (gone.count === 0) throw says.notFound(name, owner);
    return { messages: [says.revoked(name, owner)] };
  });
}
