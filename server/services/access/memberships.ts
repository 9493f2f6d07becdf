import { z } from "zod";
import { keyOf, principalName } from "@/server/domain/access";
import { accessMessages } from "@/server/domain/messages/access";
import type { Transaction } from "@/server/store/database";

export const principalNames = z.array(principalName).max(500);

export async function findUser(db: Transaction, name: string, field: string) {
  const user = await db.user.findUnique({ where: { key: keyOf(name) } });
  if (!user) throw accessMessages.notFound("user", name).at(field);
  return user;
}

export async function findGroup(db: Transaction, name: string, field: string) {
  const group = await db.group.findUnique({ where: { key: keyOf(name) } });
  if (!group) throw accessMessages.notFound("group", name).at(field);
  return group;
}

const distinct = (names: string[]) => [...new Map(names.map((n) => [keyOf(n), n])).values()];

export async function setGroups(db: Transaction, user: string, names: string[]) {
  const groups = await Promise.all(distinct(names).map((name) => findGroup(db, name, "groups")));
  const userKey = keyOf(user);
  await db.membership.deleteMany({ where: { userKey } });
  await db.membership.createMany({ data: groups.map(({ key }) => ({ userKey, groupKey: key })) });
  const shown = groups.map(({ name }) => name);
  return accessMessages.groupsSet(user, shown);
}

export async function setMembers(db: Transaction, group: string, names: string[]) {
  const users = await Promise.all(distinct(names).map((name) => findUser(db, name, "members")));
  const groupKey = keyOf(group);
  await db.membership.deleteMany({ where: { groupKey } });
  await db.membership.createMany({ data: users.map(({ key }) => ({ groupKey, userKey: key })) });
  const shown = users.map(({ name }) => name);
  return accessMessages.membersSet(group, shown);
}
