/** Adding and removing copy sets, whatever the session is doing. The caller holds its lock. */
import type { VolumeId } from "@/server/domain/ids";
import { Refusal, type Message } from "@/server/domain/messages/message";
import { sessionMessages } from "@/server/domain/messages/sessions";
import { chooseTransition, plan } from "@/server/domain/planning/plan";
import { planRemoval, spoiltByRemoval } from "@/server/domain/planning/removal";
import { ROLES, type CopySet } from "@/server/domain/roles";
import { Membership } from "@/server/domain/status/membership";
import { no, type Evidence } from "@/server/domain/status/runtime";
import { silentSystems } from "@/server/domain/status/survey";
import { listed } from "@/server/domain/words";
import type { Parts } from "./parts";
import type { Session } from "./session";

export interface RemovalChoices {
  force: boolean;
  keepOnHardware: boolean;
}

/** What was true of the old copy sets is not true of the session any more. */
function withNewcomers(evidence: Evidence | undefined): Evidence | undefined {
  const lacking = no("Copy sets were added that hold no copy yet.");
  if (evidence?.kind === "image" || evidence?.kind === "kept") return { ...evidence, ...lacking };
  if (evidence?.kind !== "journal") return evidence && { kind: "copying" };
  return { ...evidence, ...lacking, awaited: Math.max(evidence.awaited, 1) };
}

/** A change that is stored stands, even if the arrays cannot be made to follow it now. */
export async function orWarn(session: Session, work: () => Promise<Message[]>) {
  try {
    return (await work()).slice(0, -1);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return [sessionMessages.notStarted(session.name, error.message)];
  }
}

export async function addCopySets(parts: Parts, session: Session, sets: CopySet[], user: string) {
  const { runtime, name } = session;
  for (const { volumes } of sets) {
    const taken = Object.values(volumes).find((volume) => session.roleOf(volume));
    if (taken) throw sessionMessages.volumeTaken(name, taken);
  }
  const ends = session.survey.legs.flatMap(({ kept }) => kept?.source?.ends ?? []);
  if (ends.some(({ takesNewPairs }) => !takesNewPairs))
    throw sessionMessages.closedWhileReversed(name);
  await session.freezing;
  const startWith = session.isCopying ? runtime.startedBy : null;
  await parts.store.addCopySets(session.id, sets);
  parts.sessions.addCopySets(session, sets);
  for (const role of ROLES) runtime.evidence[role] = withNewcomers(runtime.evidence[role]);
  if (session.isDefined) {
    parts.observer.observe(session);
    return [];
  }
  await parts.recorder.save(session);
  await parts.observer.look(session);
  // A fault in the meantime is not a reason to overwrite what it left.
  if (!startWith || !session.isCopying) return [];
  return orWarn(session, () => {
    const position = session.position();
    const start = chooseTransition(position, startWith);
    return parts.executor.start(session, { ...start, steps: plan(position, start) }, user);
  });
}

export async function removeCopySets(
  parts: Parts,
  session: Session,
  h1s: VolumeId[],
  { force, keepOnHardware }: RemovalChoices,
  user: string,
): Promise<Message[]> {
  const leaving = new Membership(h1s.flatMap((h1) => session.copySets.get(h1) ?? []));
  if (session.isDefined && !session.runtime.leftovers) {
    await parts.store.removeCopySets(session.id, h1s);
    session.remove(h1s);
    parts.observer.observe(session);
    return [];
  }
  await parts.observer.look(session);
  await session.freezing;
  const situation = session.situation(leaving);
  const silent = silentSystems(situation, session.type.roles);
  const untouched = keepOnHardware && Object.keys(session.runtime.groups).length === 0;
  if (silent.length > 0 && !force && !untouched) {
    throw sessionMessages.cannotRemove(session.name, listed(silent));
  }
  const removal = { h1s, force, partial: leaving.sets.length < session.copySets.size };
  const order = planRemoval(situation, removal, keepOnHardware);
  const losses = spoiltByRemoval(situation, removal, keepOnHardware).map((loss) =>
    sessionMessages.stepWarning(order.command, session.name, loss),
  );
  return [...(await parts.executor.start(session, order, user)).slice(0, -1), ...losses];
}
