import { highestRole, type AccessRole } from "@/server/domain/access";
import type { Transaction } from "@/server/store/database";

export interface Rights {
  role: AccessRole;
  /** The sessions granted to an operator; empty for the other roles. */
  sessionIds: Set<string>;
}

/** What a user may do, by their own role and their groups'. Undefined if they have no role. */
export async function rightsOf(db: Transaction, userKey: string): Promise<Rights | undefined> {
  const memberships = await db.membership.findMany({ where: { userKey } });
  const where = {
    OR: [
      { type: "user", key: userKey },
      { type: "group", key: { in: memberships.map(({ groupKey }) => groupKey) } },
    ],
  };
  const authorizations = await db.authorization.findMany({ where });
  const role = highestRole(authorizations.map(({ role }) => role));
  if (!role) return undefined;
  const grants = role === "operator" ? await db.sessionGrant.findMany({ where }) : [];
  return { role, sessionIds: new Set(grants.map(({ sessionId }) => sessionId)) };
}

/** A filter for the local users who have one of `roles`, themselves or through a group. */
export async function holdersOf(db: Transaction, roles: readonly AccessRole[]) {
  const granted = await db.authorization.findMany({ where: { role: { in: [...roles] } } });
  const keys = (type: string) => granted.filter((row) => row.type === type).map(({ key }) => key);
  return {
    OR: [
      { key: { in: keys("user") } },
      { memberships: { some: { groupKey: { in: keys("group") } } } },
    ],
  };
}
