import { useQuery } from "@tanstack/react-query";
import { SNAPSHOT, trpc } from "@/components/api/client";
import type { Outputs } from "@/server/api/trpc/router";

export type Session = Outputs["sessions"]["get"];
export type SessionType = Outputs["sessions"]["types"][number];

export interface SessionProps {
  session: Session;
}

export const useSessionTypes = () =>
  useQuery(trpc.sessions.types.queryOptions(undefined, SNAPSHOT));
