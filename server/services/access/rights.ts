import { highestRole, type AccessRole } from "@/server/domain/access";
import type { Transaction } from "@/server/store/database";

export interface Rights {
  role: AccessRole;
  /** The sessions granted to an operator; empty for the other roles. */
  sessionIds: Set<string>;
}

/** A filter for the users who have a password here. */
export const LOCAL = { directoryCheckedAt: null };

/** What a user may do, by their own role and their groups'. Undefined if they have no role. */
export async function rightsOf(db: Transaction, userKey: string): Promise<Rights | undefined> {
  const memberships = [
    ...(await db.membership.findMany({ where: { userKey } })),
    ...(await db.directoryMembership.findMany({ where: { userKey } })),
  ];
  return rightsThrough(
    db,
    userKey,
    memberships.map(({ groupKey }) => groupKey),
  );
}

/** For work that goes on in a user's name after their request has ended. They may be gone by then. */
export const presentRights = async (db: Transaction, key: string) =>
  (await db.user.count({ where: { key } })) > 0 ? rightsOf(db, key) : undefined;

/** What they could do as a member of these groups. */
export async function rightsThrough(
  db: Transaction,
  userKey: string,
  groupKeys: string[],
): Promise<Rights | undefined> {
  const where = {
    OR: [
      { type: "user", key: userKey },
      { type: "group", key: { in: groupKeys } },
    ],
  };
  const authorizations = await db.authorization.findMany({ where });
  const role = highestRole(authorizations.map(({ role }) => role));
  if (!role) return undefined;
  const grants = role === "operator" ? await db.sessionGrant.findMany({ where }) : [];
  return { role, sessionIds: new Set(grants.map(({ sessionId }) => sessionId)) };
}

/** A filter for the users who have one of `roles`, themselves or through a group. */
export async function holdersOf(db: Transaction, roles: readonly AccessRole[]) {
  const granted = await db.authorization.findMany({ where: { role: { in: [...roles] } } });
  const keys = (type: string) => granted.filter((row) => row.type === type).map(({ key }) => key);
  const inGroup = { some: { groupKey: { in: keys("group") } } };
  return {
    OR: [
      { key: { in: keys("user") } },
      { memberships: inGroup },
      { directoryMemberships: inGroup },
    ],
  };
}

/** Those who can sign in whatever becomes of the directory. */
export const localAdministrators = async (db: Transaction) =>
  db.user.findMany({ where: { ...LOCAL, ...(await holdersOf(db, ["admin"])) } });

/** The role of each local user, by key. */
export async function effectiveRoles(db: Transaction) {
  const granted = await db.authorization.findMany();
  const roles = new Map(granted.map(({ type, key, role }) => [`${type} ${key}`, role]));
  const users = await db.user.findMany({
    where: LOCAL,
    include: { memberships: true },
    orderBy: { key: "asc" },
  });
  return new Map(
    users.map(({ key, name, memberships }) => {
      const principals = [`user ${key}`, ...memberships.map(({ groupKey }) => `group ${groupKey}`)];
      return [key, { name, role: highestRole(principals.flatMap((one) => roles.get(one) ?? [])) }];
    }),
  );
}
