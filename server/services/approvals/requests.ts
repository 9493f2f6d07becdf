import { z } from "zod";
import { holds, keyOf, withoutDirectory } from "@/server/domain/access";
import { REQUEST_KINDS, REQUEST_STATES } from "@/server/domain/approvals";
import type { RequestKind, RequestState } from "@/server/domain/approvals";
import { accessMessages } from "@/server/domain/messages/access";
import { approvalMessages as says } from "@/server/domain/messages/approvals";
import { Refusal, severityOf, type Message } from "@/server/domain/messages/message";
import { serverMessages } from "@/server/domain/messages/server";
import { pageOf, paging } from "@/server/domain/paging";
import { oneLine } from "@/server/domain/text-input";
import { guarded, lackOfGrant, record, type SessionRef } from "@/server/services/access/audit";
import { presentRights } from "@/server/services/access/rights";
import type { Actor, Outcome, ServiceContext } from "@/server/services/context";
import type { Approval } from "@/server/store/generated/client";
import { stillWaiting } from "./gate";
import { replay } from "./replay";

export const requestInput = z.object({ id: z.int32().min(1) });
export const comment = oneLine(250);
export const rejectInput = requestInput.extend({ comment: comment.optional() });
export const listRequestsInput = paging.extend({ state: z.enum(REQUEST_STATES).optional() });

type Stored = Omit<Approval, "secret">;

const stateOf = ({ state, expiresAt }: Stored) =>
  (state === "Waiting" && expiresAt.getTime() <= Date.now() ? "Expired" : state) as RequestState;

const sessionOf = ({ sessionId: id, sessionName: name }: Stored) =>
  id && name ? { id, name } : undefined;

/** A local and a directory account of one name are taken for one person. */
const isOwn = ({ name }: Actor, { requesterKey }: Stored) =>
  withoutDirectory(keyOf(name)) === withoutDirectory(requesterKey);

/** Why the actor could not ask for the same themselves. */
function lackOfRight(actor: Actor, request: Stored): Refusal | undefined {
  const session = sessionOf(request);
  if (!holds(actor.role, REQUEST_KINDS[request.kind as RequestKind])) {
    return accessMessages.roleTooLow(actor.name, actor.role);
  }
  return lackOfGrant(actor, session ? [session] : (JSON.parse(request.sessions) as SessionRef[]));
}

const obstacleFor = (actor: Actor, request: Stored) =>
  isOwn(actor, request) ? says.own() : lackOfRight(actor, request);

const viewOf = (actor: Actor, request: Stored) => ({
  id: request.id,
  state: stateOf(request),
  summary: request.summary,
  details: JSON.parse(request.details) as string[],
  session: request.sessionName,
  requester: request.requester,
  requestedAt: request.requestedAt.getTime(),
  expiresAt: request.expiresAt.getTime(),
  decider: request.decider,
  outcome: request.outcome,
  isOwn: isOwn(actor, request),
  /** Why whoever is asking could not approve it. */
  obstacle: obstacleFor(actor, request)?.message ?? null,
});

/** Those that wait come first, and then the newest. */
export async function listRequests(
  { db, actor }: ServiceContext,
  input: z.output<typeof listRequestsInput>,
) {
  const all = await db.approval.findMany({ omit: { secret: true }, orderBy: { id: "desc" } });
  const waits = (request: Stored) => Number(stateOf(request) === "Waiting");
  const chosen = all
    .filter((request) => !input.state || stateOf(request) === input.state)
    .sort((one, other) => waits(other) - waits(one));
  const { rows, total } = pageOf(chosen, input);
  return { total, rows: rows.map((request) => viewOf(actor, request)) };
}

async function findRequest({ db }: ServiceContext, id: number) {
  const request = await db.approval.findUnique({ where: { id } });
  if (!request) throw says.notFound(id);
  return request;
}

export const getRequest = async (context: ServiceContext, { id }: z.output<typeof requestInput>) =>
  viewOf(context.actor, await findRequest(context, id));

const DECISIONS = { Approved: says.approved, Rejected: says.rejected, Withdrawn: says.withdrawn };

/** Of two people who decide at once, one is refused. */
async function decide(
  context: ServiceContext,
  request: Stored,
  state: keyof typeof DECISIONS,
  comment?: string,
) {
  const { db, changes, actor } = context;
  const { id, requester, summary } = request;
  const { count } = await db.approval.updateMany({
    where: { id, ...stillWaiting() },
    data: { state, decider: actor.name, secret: "", outcome: comment },
  });
  if (count === 0) throw says.closed(id, stateOf(await findRequest(context, id)));
  changes.publish("approvals");
  const what = comment ? `${summary} (${comment})` : summary;
  const message = DECISIONS[state](actor.name, id, requester, what);
  await record(context, message, sessionOf(request));
  return message;
}

/** Its own requester withdraws it. */
export const rejectRequest = (
  context: ServiceContext,
  { id, comment }: z.output<typeof rejectInput>,
) =>
  guarded(context, { needs: "operate", action: `Reject request ${id}` }, async () => {
    const request = await findRequest(context, id);
    const withdraws = isOwn(context.actor, request);
    const lack = withdraws ? undefined : lackOfRight(context.actor, request);
    if (lack) throw lack;
    return {
      messages: [await decide(context, request, withdraws ? "Withdrawn" : "Rejected", comment)],
    };
  });

/** Carries the request out at once, as its requester and with the rights that they have now. */
export const approveRequest = (context: ServiceContext, { id }: z.output<typeof requestInput>) =>
  guarded(context, { needs: "operate", action: `Approve request ${id}` }, async () => {
    const { db, changes, actor } = context;
    const request = await findRequest(context, id);
    const obstacle = obstacleFor(actor, request);
    if (obstacle) throw obstacle;
    const approved = await decide(context, request, "Approved");

    const approval = { by: actor.name, binding: request.binding, isSpent: false };
    async function conclude(state: RequestState, messages: Pick<Message, "text">[]) {
      const outcome = messages.map(({ text }) => text).join(" ");
      await db.approval.updateMany({ where: { id }, data: { state, outcome } });
      changes.publish("approvals");
    }
    const { messages } = await carryOut(context, request, approval).catch(
      async (error: unknown) => {
        const { message: text } = error instanceof Refusal ? error : serverMessages.unexpected();
        await conclude(approval.isSpent ? "Failed" : "Void", [{ text }]);
        throw error;
      },
    );
    const hasFailed = messages.some((message) => severityOf(message) === "error");
    await conclude(hasFailed ? "Failed" : "Approved", messages);
    return { messages: [approved, ...messages] };
  });

async function carryOut(
  context: ServiceContext,
  request: Approval,
  approval: Actor["approval"],
): Promise<Outcome> {
  const { db, secrets } = context;
  const { requesterKey: key, requester: name, address } = request;
  const rights = await presentRights(db, key);
  const actor = rights && { name, address, loginId: null, approval, ...rights };
  if (!actor || lackOfRight(actor, request)) throw says.requesterGone(name);
  const input = secrets.unseal(request.secret);
  if (input === undefined) throw says.changed();
  return replay({ ...context, actor }, request.kind as RequestKind, input);
}
