import { z } from "zod";
import { highestRole, keyOf, newPassword, principalName } from "@/server/domain/access";
import { accessMessages } from "@/server/domain/messages/access";
import { matching, pageOf } from "@/server/domain/paging";
import type { ServiceContext } from "@/server/services/context";
import type { Transaction } from "@/server/store/database";
import { administering, guarded } from "./audit";
import {
  applyRoleFields,
  clearRole,
  readRoles,
  roleFields,
  type listInput,
} from "./authorizations";
import { changeAccess } from "./change-access";
import { findUser, principalNames, setGroups } from "./memberships";
import { hashPassword } from "./passwords";
import { LOCAL } from "./rights";

export const userInput = z.object({ name: principalName });

export const createUserInput = userInput.extend({
  password: newPassword,
  groups: principalNames.optional(),
  ...roleFields.shape,
});

export const updateUserInput = createUserInput.partial({ password: true });

export const listUsers = (context: ServiceContext, input: z.output<typeof listInput>) =>
  guarded(context, administering("List users"), async () => {
    const { roleOf } = await readRoles(context.db);
    const users = await context.db.user.findMany({
      where: LOCAL,
      include: {
        authenticator: true,
        memberships: { include: { group: true }, orderBy: { groupKey: "asc" } },
      },
      orderBy: { key: "asc" },
    });
    const { rows, total } = pageOf(matching(users, input.search), input);
    return {
      total,
      rows: rows.map(({ key, name, memberships, lastSignInAt, authenticator }) => {
        const own = roleOf("user", key);
        const inherited = memberships.map(({ groupKey }) => roleOf("group", groupKey));
        return {
          name,
          ...own,
          /** The highest of their own role and their groups'. With none they cannot sign in. */
          effectiveRole: highestRole([own, ...inherited].flatMap(({ role }) => role ?? [])) ?? null,
          groups: memberships.map(({ group }) => group.name),
          hasAuthenticator: authenticator?.confirmed === true,
          lastSignInAt: lastSignInAt?.getTime() ?? null,
        };
      }),
    };
  });

export async function createUser(context: ServiceContext, input: z.output<typeof createUserInput>) {
  const { name } = input;
  // Hashing is slow by design, so it is kept out of the transaction.
  const passwordHash = await hashPassword(input.password);
  return changeAccess(
    context,
    { kind: "users.create", input, action: `Create user ${name}` },
    async (db) => {
      const key = keyOf(name);
      if (await db.user.findUnique({ where: { key } })) {
        throw accessMessages.exists("user", name).at("name");
      }
      await db.user.create({ data: { key, name, passwordHash } });
      const groups = input.groups?.length ? input.groups : undefined;
      const messages = await applyRights(context, db, { ...input, groups });
      return [accessMessages.created("user", name), ...messages];
    },
  );
}

/** A new password ends the user's API tokens, and their logins except the one that set it. */
export async function updateUser(context: ServiceContext, input: z.output<typeof updateUserInput>) {
  const passwordHash = input.password && (await hashPassword(input.password));
  return changeAccess(
    context,
    { kind: "users.update", input, action: `Change user ${input.name}` },
    async (db) => {
      const { key, name } = await findUser(db, input.name, "name");
      const messages = await applyRights(context, db, { ...input, name });
      if (passwordHash) {
        const logins = { deleteMany: { id: { not: context.actor.loginId ?? "" } } };
        await db.user.update({
          where: { key },
          data: { passwordHash, logins, apiTokens: { deleteMany: {} } },
        });
        messages.push(accessMessages.passwordSet(name));
      }
      if (messages.length === 0) throw accessMessages.nothingToChange("user", name);
      return messages;
    },
  );
}

export const removeUser = (context: ServiceContext, input: z.output<typeof userInput>) =>
  changeAccess(
    context,
    { kind: "users.remove", input, action: `Delete user ${input.name}` },
    async (db) => {
      const { key, name } = await findUser(db, input.name, "name");
      await clearRole(db, { type: "user", name });
      await db.user.delete({ where: { key } });
      return [accessMessages.deleted("user", name)];
    },
  );

async function applyRights(
  context: ServiceContext,
  db: Transaction,
  { name, groups, ...fields }: z.output<typeof updateUserInput>,
) {
  const messages = await applyRoleFields(context, db, { type: "user", name }, fields);
  return groups ? [...messages, await setGroups(db, name, groups)] : messages;
}
