/** Where a change stops to wait for a second person, and goes on once it has one. */
import { hash } from "node:crypto";
import { keyOf } from "@/server/domain/access";
import { REQUEST_MINUTES, type RequestKind } from "@/server/domain/approvals";
import { DAY } from "@/server/domain/durations";
import { approvalMessages, AwaitingApproval } from "@/server/domain/messages/approvals";
import type { SessionRef } from "@/server/services/access/audit";
import { SYSTEM_ACTOR, type ServiceContext } from "@/server/services/context";
import type { Transaction } from "@/server/store/database";
import { readSetting } from "@/server/store/settings";

export const DUAL_CONTROL = "dualControl";

export const MAX_WAITING = 100;
const KEPT_MS = 30 * DAY;

export interface Request {
  kind: RequestKind;
  /** What the kind's service is given once it is approved. */
  input: object;
  summary: string;
  /** What the approver reads. The request is void if it would read otherwise by then. */
  details: string[];
  /** What else must stay the same. */
  facts?: unknown;
  session?: SessionRef;
  /** For a request that concerns several. The approver must be able to operate them all. */
  sessions?: SessionRef[];
}

export const isDualControlOn = (db: Transaction) => readSetting(db, DUAL_CONTROL, false);

/** An approved request stays bound to its preview even if dual control has just been turned off. */
export const needsApproval = async ({ actor }: ServiceContext, db: Transaction) =>
  actor !== SYSTEM_ACTOR && (actor.approval !== undefined || (await isDualControlOn(db)));

export const stillWaiting = () => ({ state: "Waiting", expiresAt: { gt: new Date() } });

const bindingOf = ({ kind, summary, details, facts, session }: Request) =>
  hash("sha256", JSON.stringify([kind, summary, details, facts, session?.id]));

/** Refuses if something else was approved. */
export function isApproved({ actor: { approval } }: ServiceContext, request: Request): boolean {
  if (!approval) return false;
  if (approval.binding !== bindingOf(request)) throw approvalMessages.changed();
  approval.isSpent = true;
  return true;
}

/** Stores the request, and ends the call. */
export async function hold(context: ServiceContext, request: Request): Promise<never> {
  const { db, secrets, changes, actor } = context;
  const { kind, input, summary, details, session, sessions = [] } = request;
  const [requesterKey, now] = [keyOf(actor.name), Date.now()];
  if ((await db.approval.count({ where: { requesterKey, ...stillWaiting() } })) >= MAX_WAITING) {
    throw approvalMessages.tooMany(MAX_WAITING);
  }
  const { id } = await db.approval.create({
    data: {
      kind,
      summary,
      details: JSON.stringify(details),
      binding: bindingOf(request),
      secret: secrets.seal(JSON.stringify(input)),
      sessionId: session?.id,
      sessionName: session?.name,
      sessions: JSON.stringify(sessions.map(({ id, name }) => ({ id, name }))),
      requesterKey,
      requester: actor.name,
      address: actor.address,
      requestedAt: new Date(now),
      expiresAt: new Date(now + REQUEST_MINUTES * 60_000),
      state: "Waiting",
    },
  });
  await db.approval.deleteMany({ where: { expiresAt: { lt: new Date(now - KEPT_MS) } } });
  await db.approval.updateMany({
    where: { state: "Waiting", expiresAt: { lte: new Date(now) } },
    data: { state: "Expired", secret: "" },
  });
  changes.publish("approvals");
  throw new AwaitingApproval(id, summary, REQUEST_MINUTES);
}

/** Returns only if the change may go ahead. Call it while holding whatever keeps `describe` true. */
export async function requireApproval(
  context: ServiceContext,
  describe: () => Request | Promise<Request>,
): Promise<void> {
  if (!(await needsApproval(context, context.db))) return;
  const request = await describe();
  if (!isApproved(context, request)) await hold(context, request);
}
