import { ACCESS_ROLES, keyOf } from "@/server/domain/access";
import type { RequestKind } from "@/server/domain/approvals";
import { accessMessages } from "@/server/domain/messages/access";
import { approvalMessages, roleChangeText } from "@/server/domain/messages/approvals";
import type { Message } from "@/server/domain/messages/message";
import { hold, isApproved, isDualControlOn, needsApproval } from "@/server/services/approvals/gate";
import type { Request } from "@/server/services/approvals/gate";
import type { ServiceContext } from "@/server/services/context";
import type { Transaction } from "@/server/store/database";
import { administering, audited } from "./audit";
import { effectiveRoles, holdersOf, localAdministrators } from "./rights";

interface AccessChange {
  kind: RequestKind;
  input: object;
  action: string;
  /** What an approver should know, besides the change's own messages. */
  details?: string[];
}

/** Rolls back a change that was made only to see what it does. */
class Rehearsed extends Error {
  constructor(readonly request: Request) {
    super(request.summary);
  }
}

/**
 * Every change to who may do what is one transaction through here. Whatever it did, enough
 * administrators remain, and whoever is left without a role is signed out.
 */
export const changeAccess = (
  context: ServiceContext,
  { kind, input, action, details = [] }: AccessChange,
  change: (db: Transaction) => Promise<Message[]>,
) =>
  audited(context, administering(action, "access"), () =>
    context.db
      .$transaction(async (db) => {
        const before = (await needsApproval(context, db)) && (await effectiveRoles(db));
        const messages = await keepingAdministrators(db, change);
        if (before) {
          const said = messages.map(({ text }) => text);
          const rights = rightsAtStake(input, before, await effectiveRoles(db));
          const all = [...said, ...details, ...rights];
          const request = { kind, input, summary: action, details: all };
          if (!isApproved(context, request)) throw new Rehearsed(request);
        }
        const holders = await holdersOf(db, ACCESS_ROLES);
        await db.login.deleteMany({ where: { user: { isNot: holders } } });
        return { messages };
      })
      .catch((error: unknown) => {
        if (error instanceof Rehearsed) return hold(context, error.request);
        throw error;
      }),
  );

async function keepingAdministrators(
  db: Transaction,
  change: (db: Transaction) => Promise<Message[]>,
) {
  const had = (await localAdministrators(db)).length;
  const messages = await change(db);
  const left = (await localAdministrators(db)).length;
  if (had > 0 && left === 0) throw accessMessages.lastAdministrator();
  if (left < 2 && (await isDualControlOn(db))) throw approvalMessages.twoAdministrators();
  return messages;
}

type Roles = Awaited<ReturnType<typeof effectiveRoles>>;

/** Everyone whose role changes, and the user whom the change names even if theirs does not. */
function rightsAtStake(input: { name?: string }, before: Roles, after: Roles): string[] {
  const named = keyOf(input.name ?? "");
  return [...new Map([...before, ...after])].flatMap(([key, { name }]) => {
    const [from, to] = [before.get(key)?.role, after.get(key)?.role];
    return from !== to || key === named ? [roleChangeText(name, from, to)] : [];
  });
}
