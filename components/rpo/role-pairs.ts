import type { Session } from "@/components/session/session";

export const globalMirrorsOf = ({ rolePairs }: Session) =>
  rolePairs.filter(({ kind }) => kind === "GM").map(({ name }) => name);
