import type { Session } from "@/components/session/session";

export const globalMirrorsOf = ({ rolePairs }: Session) =>
  rolePairs.filter(({ kind }) => kind === "GM").map(({ name }) => name);

/** In a cascade, exposure is measured from the middle site, which may itself be far behind. */
export function cascadedFrom({ rolePairs, globalMirror, activeHost }: Session) {
  const source = rolePairs.find(({ name }) => name === globalMirror?.rolePair)?.from;
  return source === activeHost ? undefined : source;
}
