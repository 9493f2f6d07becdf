import { rpoMessages } from "@/server/domain/messages/rpo";
import type { Session } from "@/server/engine/session";

/** What is known of the Global Mirror that a session is running, if it is. */
export const groupsOf = ({ survey }: Session) => survey.legs.find(({ groups }) => groups)?.groups;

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
