import { z } from "zod";
import { keyOf, principalName } from "@/server/domain/access";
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
import { findGroup, principalNames, setMembers } from "./memberships";

export const groupInput = z.object({ name: principalName });

export const groupFormInput = groupInput.extend({
  members: principalNames.optional(),
  ...roleFields.shape,
});
type GroupForm = z.output<typeof groupFormInput>;

export const listGroups = (context: ServiceContext, input: z.output<typeof listInput>) =>
  guarded(context, administering("List groups"), async () => {
    const { roleOf } = await readRoles(context.db);
    const groups = await context.db.group.findMany({
      include: { memberships: { include: { user: true }, orderBy: { userKey: "asc" } } },
      orderBy: { key: "asc" },
    });
    const { rows, total } = pageOf(matching(groups, input.search), input);
    return {
      total,
      rows: rows.map(({ key, name, memberships }) => ({
        name,
        ...roleOf("group", key),
        members: memberships.map(({ user }) => user.name),
      })),
    };
  });

export const createGroup = (context: ServiceContext, input: GroupForm) =>
  changeAccess(
    context,
    { kind: "groups.create", input, action: `Create group ${input.name}` },
    async (db) => {
      const { name } = input;
      const key = keyOf(name);
      if (await db.group.findUnique({ where: { key } })) {
        throw accessMessages.exists("group", name).at("name");
      }
      await db.group.create({ data: { key, name } });
      const members = input.members?.length ? input.members : undefined;
      const messages = await applyForm(context, db, { ...input, members });
      return [accessMessages.created("group", name), ...messages];
    },
  );

export const updateGroup = (context: ServiceContext, input: GroupForm) =>
  changeAccess(
    context,
    { kind: "groups.update", input, action: `Change group ${input.name}` },
    async (db) => {
      const { name } = await findGroup(db, input.name, "name");
      const messages = await applyForm(context, db, { ...input, name });
      if (messages.length === 0) throw accessMessages.nothingToChange("group", name);
      return messages;
    },
  );

export const removeGroup = (context: ServiceContext, input: z.output<typeof groupInput>) =>
  changeAccess(
    context,
    { kind: "groups.remove", input, action: `Delete group ${input.name}` },
    async (db) => {
      const { key, name } = await findGroup(db, input.name, "name");
      await clearRole(db, { type: "group", name });
      await db.group.delete({ where: { key } });
      return [accessMessages.deleted("group", name)];
    },
  );

async function applyForm(
  context: ServiceContext,
  db: Transaction,
  { name, members, ...fields }: GroupForm,
) {
  const messages = await applyRoleFields(context, db, { type: "group", name }, fields);
  return members ? [...messages, await setMembers(db, name, members)] : messages;
}
