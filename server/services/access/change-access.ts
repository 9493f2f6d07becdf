import { ACCESS_ROLES } from "@/server/domain/access";
import { accessMessages } from "@/server/domain/messages/access";
import type { Message } from "@/server/domain/messages/message";
import type { ServiceContext } from "@/server/services/context";
import type { Transaction } from "@/server/store/database";
import { audited } from "./audit";
import { holdersOf } from "./rights";

/**
 * Every change to users, groups and roles is one transaction through here. Whatever it did, an
 * administrator remains, and whoever is left without a role is signed out.
 */
export const changeAccess = (
  context: ServiceContext,
  action: string,
  change: (db: Transaction) => Promise<Message[]>,
) =>
  audited(context, { needs: "administer", action, changes: "access" }, () =>
    context.db.$transaction(async (db) => {
      const hasAdministrator = async () =>
        (await db.user.count({ where: await holdersOf(db, ["admin"]) })) > 0;
      const hadAdministrator = await hasAdministrator();
      const messages = await change(db);
      if (hadAdministrator && !(await hasAdministrator())) throw accessMessages.lastAdministrator();
      await db.login.deleteMany({ where: { user: { isNot: await holdersOf(db, ACCESS_ROLES) } } });
      return { messages };
    }),
  );
