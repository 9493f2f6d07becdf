import { useQuery } from "@tanstack/react-query";
import { trpc } from "@/components/api/client";
import { Marker } from "./marker";

/** How many sessions are Severe or Unknown, in sight from every page. */
export function TroubleCount() {
  const { data } = useQuery(trpc.sessions.overview.queryOptions());
  return <Marker amount={data && data.counts.Severe + data.counts.Unknown} what="at risk" danger />;
}
