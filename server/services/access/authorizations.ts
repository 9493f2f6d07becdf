import { z } from "zod";
import {
  ACCESS_ROLES,
  anyPrincipalName,
  keyOf,
  PRINCIPAL_TYPES,
  type AccessRole,
  type PrincipalType,
} from "@/server/domain/access";
import { accessMessages } from "@/server/domain/messages/access";
import type { Message } from "@/server/domain/messages/message";
import { matching, pageOf, paging, searchText } from "@/server/domain/paging";
import type { ServiceContext } from "@/server/services/context";
import type { Transaction } from "@/server/store/database";
import { changeAccess } from "./change-access";

export const principalInput = z.object({ type: z.enum(PRINCIPAL_TYPES), name: anyPrincipalName });
type Principal = z.output<typeof principalInput>;

const sessionNames = z.array(z.string().max(250)).max(5_000);

export const authorizationInput = principalInput.extend({
  role: z.enum(ACCESS_ROLES),
  /** Replaces an operator's sessions. Without it they stay as they are. */
  sessions: sessionNames.optional(),
});

/** The part of a user's or group's form that sets its own role. Null takes the role away. */
export const roleFields = z.object({
  role: z.enum(ACCESS_ROLES).nullish(),
  sessions: sessionNames.optional(),
});

export const listInput = paging.extend({ search: searchText });

const rowOf = ({ type, name }: Principal) => ({ type, key: keyOf(name) });

const findAuthorization = (db: Transaction, principal: Principal) =>
  db.authorization.findUnique({ where: { type_key: rowOf(principal) } });

/** Looks up the role and the granted sessions of any user or group, after reading them all once. */
export async function readRoles(db: Transaction) {
  const authorizations = await db.authorization.findMany({ orderBy: { key: "asc" } });
  const grants = await db.sessionGrant.findMany({
    select: { type: true, key: true, session: { select: { name: true } } },
    orderBy: { session: { name: "asc" } },
  });
  const roleOf = (type: PrincipalType, key: string) => {
    const isTheirs = (row: { type: string; key: string }) => row.type === type && row.key === key;
    return {
      role: (authorizations.find(isTheirs)?.role ?? null) as AccessRole | null,
      sessions: grants.filter(isTheirs).map(({ session }) => session.name),
    };
  };
  return { authorizations, roleOf };
}

export async function listAuthorizations(
  { db }: ServiceContext,
  input: z.output<typeof listInput>,
) {
  const { authorizations, roleOf } = await readRoles(db);
  const { rows, total } = pageOf(matching(authorizations, input.search), input);
  return {
    total,
    rows: rows.map(({ key, name, ...row }) => {
      const type = row.type as PrincipalType;
      return { type, name, role: row.role as AccessRole, sessions: roleOf(type, key).sessions };
    }),
  };
}

export const grantRole = (context: ServiceContext, input: z.output<typeof authorizationInput>) =>
  changeAccess(
    context,
    { kind: "authorizations.create", input, action: `Grant a role to ${input.type} ${input.name}` },
    async (db) => {
      if (await findAuthorization(db, input)) {
        throw accessMessages.alreadyAuthorized(input.type, input.name).at("name");
      }
      return setRole(context, db, input);
    },
  );

export const changeRole = (context: ServiceContext, input: z.output<typeof authorizationInput>) =>
  changeAccess(
    context,
    {
      kind: "authorizations.update",
      input,
      action: `Change the role of ${input.type} ${input.name}`,
    },
    async (db) => {
      await requireAuthorization(db, input);
      return setRole(context, db, input);
    },
  );

export const revokeRole = (context: ServiceContext, input: Principal) =>
  changeAccess(
    context,
    {
      kind: "authorizations.remove",
      input,
      action: `Revoke the role of ${input.type} ${input.name}`,
    },
    async (db) => {
      await requireAuthorization(db, input);
      return clearRole(db, input);
    },
  );

async function requireAuthorization(db: Transaction, principal: Principal) {
  if (await findAuthorization(db, principal)) return;
  throw accessMessages.notAuthorized(principal.type, principal.name).at("name");
}

/** Applies whichever of `roleFields` were given. */
export async function applyRoleFields(
  context: ServiceContext,
  db: Transaction,
  principal: Principal,
  { role, sessions }: z.output<typeof roleFields>,
): Promise<Message[]> {
  if (role) return setRole(context, db, { ...principal, role, sessions });
  if (role === undefined && sessions === undefined) return [];
  const kept = role === null ? undefined : await findAuthorization(db, principal);
  if (kept?.role === "operator") {
    return setRole(context, db, { ...principal, role: "operator", sessions });
  }
  if (sessions?.length) throw accessMessages.sessionsNeedOperator().at("sessions");
  return role === null ? clearRole(db, principal) : [];
}

async function setRole(
  { engine }: ServiceContext,
  db: Transaction,
  { type, name, role, sessions: names }: z.output<typeof authorizationInput>,
): Promise<Message[]> {
  if (role !== "operator" && names?.length) {
    throw accessMessages.sessionsNeedOperator().at("sessions");
  }
  const sessions = [...new Set(names?.map((session) => engine.sessions.named(session)))];
  const row = rowOf({ type, name });
  await db.authorization.upsert({
    where: { type_key: row },
    create: { ...row, name, role },
    update: { role },
  });
  if (names || role !== "operator") await db.sessionGrant.deleteMany({ where: row });
  await db.sessionGrant.createMany({ data: sessions.map(({ id }) => ({ ...row, sessionId: id })) });
  return [
    accessMessages.roleGranted[role](type, name),
    ...sessions.map((session) => accessMessages.sessionGranted(type, name, session.name)),
  ];
}

export async function clearRole(db: Transaction, principal: Principal): Promise<Message[]> {
  const where = rowOf(principal);
  await db.sessionGrant.deleteMany({ where });
  const { count } = await db.authorization.deleteMany({ where });
  return count > 0 ? [accessMessages.revoked(principal.type, principal.name)] : [];
}
