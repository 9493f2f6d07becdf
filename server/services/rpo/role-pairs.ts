import { rpoMessages } from "@/server/domain/messages/rpo";
import { copyOf, sameRoles, type RolePair } from "@/server/domain/session-types/definition";
import { thresholdsOf } from "@/server/domain/status/state";
import type { Session } from "@/server/engine/session";

/** What is known of the Global Mirror that a session is running, if it is. */
export const groupsOf = ({ survey }: Session) => survey.legs.find(({ groups }) => groups)?.groups;

/** The same, where the arrays keep the groups. */
export const keptOf = ({ survey }: Session) => survey.legs.find(({ kept }) => kept)?.kept;

/** The source's word comes first, since a target is not always told that copying has stopped. */
export function keptGroupOf(session: Session) {
  const kept = keptOf(session);
  return kept?.source?.group ?? kept?.target?.group;
}

export function groupIntervalSeconds(session: Session): number {
  const pace = groupsOf(session)?.master?.tuning ?? keptGroupOf(session)?.pace;
  return pace?.intervalSeconds ?? 0;
}

/** Those of a role pair, whether or not it is in use. */
export function thresholdsFor(session: Session, rolePair: RolePair) {
  const leg = session.type.routes
    .flatMap(({ legs }) => legs)
    .find((one) => sameRoles(rolePair, { from: one.from, to: copyOf(one) }));
  const thresholds = leg && thresholdsOf(session, leg);
  return thresholds ?? { warningSeconds: null, severeSeconds: null };
}

/** Refuses a session whose type has none. */
export function globalMirrorsOf({ name, type }: Session) {
  const [first, ...others] = type.rolePairs.filter(({ kind }) => kind === "GM");
  if (!first) throw rpoMessages.noGlobalMirror(name, type.name);
  return [first, ...others] as const;
}

export function globalMirrorNamed(session: Session, name: string) {
  const rolePairs = globalMirrorsOf(session);
  const found = rolePairs.find((rolePair) => rolePair.name === name.toUpperCase());
  if (found) return found;
  const names = rolePairs.map((rolePair) => rolePair.name);
  throw rpoMessages.notThatRolePair(session.name, name, names).at("rolePair");
}
