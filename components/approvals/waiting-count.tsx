import { useQuery } from "@tanstack/react-query";
import { trpc } from "@/components/api/client";
import { Marker } from "@/components/shell/marker";

/** How many requests wait for a second person, in sight from every page. */
export function WaitingCount() {
  const { data } = useQuery(trpc.approvals.dualControl.queryOptions());
  return <Marker amount={data?.waiting} what="waiting" />;
}
