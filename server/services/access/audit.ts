import { holds, keyOf, type Permission } from "@/server/domain/access";
import { accessMessages } from "@/server/domain/messages/access";
import { AwaitingApproval } from "@/server/domain/messages/approvals";
import { gravestOf, Refusal, type Message } from "@/server/domain/messages/message";
import type { Actor, Outcome, ServiceContext } from "@/server/services/context";
import type { Topic } from "@/server/services/events/changes";
import { refusalFor } from "@/server/services/operations/faults";

export interface SessionRef {
  id: string;
  name: string;
}

export interface Attempt {
  needs: Permission;
  /** What was asked, as the log should name it if it is refused: "Delete session payroll". */
  action: string;
  /** The name of the session it concerns. With "operate", an operator must have been granted it. */
  session?: string;
  /** It makes that session, so one that already has the name is a clash, not a missing grant. */
  creates?: boolean;
  /** What open pages should fetch again once it is done. */
  changes?: Topic;
}

export const administering = (action: string, changes?: Topic): Attempt => ({
  needs: "administer",
  action,
  changes,
});

export const mayOperate = ({ role, sessionIds }: Actor, session: { id: string }) =>
  role === "admin" || (role === "operator" && sessionIds.has(session.id));

/** Why the actor may not operate all of `sessions`, if that is so. */
export function lackOfGrant(actor: Actor, sessions: readonly SessionRef[]): Refusal | undefined {
  const foreign = sessions.find((session) => !mayOperate(actor, session));
  return foreign && accessMessages.sessionNotGranted(actor.name, foreign.name);
}

/** Lets an operator operate the session that they have just created. */
export async function grantToCreator({ db, actor, changes }: ServiceContext, session: SessionRef) {
  if (actor.role !== "operator") return;
  await db.sessionGrant.create({
    data: { type: "user", key: keyOf(actor.name), sessionId: session.id },
  });
  changes.publish("access");
}

/**
 * Runs a change: one permission check before it, and one record in the event log after it, of
 * its messages or of its refusal.
 */
export async function audited<Result extends Outcome>(
  context: ServiceContext,
  attempt: Attempt,
  work: () => Promise<Result>,
): Promise<Result> {
  // Looked up on both sides of the work, which may create the session or delete it.
  const before = findSession(context, attempt.session);
  const result = await guarded(context, attempt, work);
  const message = summary(result.messages);
  if (message) await record(context, message, before ?? findSession(context, attempt.session));
  if (attempt.changes) context.changes.publish(attempt.changes);
  return result;
}

/**
 * Like `audited`, but records only a refusal. For work that changes nothing, or that calls
 * `record` itself.
 */
export async function guarded<Result>(
  context: ServiceContext,
  attempt: Attempt,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    checkPermission(context, attempt);
    return await work();
  } catch (error) {
    await recordRefusal(context, attempt, error);
    throw error;
  }
}

/** Writes `message` to the event log, with who asked and from where. */
export const record = ({ events, actor }: ServiceContext, message: Message, session?: SessionRef) =>
  events.record({
    message,
    user: actor.name,
    address: actor.address,
    sessionId: session?.id,
    sessionName: session?.name,
  });

const recorded = new WeakSet<Error>();

/** For a caller that logs its own refusals, and not those of the services a second time. */
export const isRecorded = (error: unknown) => error instanceof Error && recorded.has(error);

export function recordRefusal(context: ServiceContext, attempt: Attempt, error: unknown) {
  if (error instanceof Error) recorded.add(error);
  const { id, kind, message } = refusalFor(error);
  const verb = kind === "failed" || kind === "unavailable" ? "failed" : "was refused";
  const text =
    error instanceof AwaitingApproval ? message : `${attempt.action} ${verb}. ${message}`;
  return record(context, { id, text }, findSession(context, attempt.session));
}

function checkPermission(context: ServiceContext, { needs, session: name, creates }: Attempt) {
  const { actor } = context;
  if (!holds(actor.role, needs)) throw accessMessages.roleTooLow(actor.name, actor.role);
  const session = needs === "operate" && !creates ? findSession(context, name) : undefined;
  if (session && !mayOperate(actor, session)) {
    throw accessMessages.sessionNotGranted(actor.name, session.name);
  }
}

/** A name that matches nothing is left for the work to refuse, or to create. */
export function findSession(
  { engine }: Pick<ServiceContext, "engine">,
  name: string | undefined,
): SessionRef | undefined {
  if (name === undefined) return undefined;
  try {
    return engine.sessions.named(name);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** All the texts, under the ID of the first of the gravest. */
function summary(messages: Message[]): Message | undefined {
  const gravest = gravestOf(messages);
  return gravest && { id: gravest.id, text: messages.map(({ text }) => text).join(" ") };
}
