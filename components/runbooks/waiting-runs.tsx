import { useQuery } from "@tanstack/react-query";
import { trpc } from "@/components/api/client";
import { Marker } from "@/components/shell/marker";

/** How many runs wait for a person, in sight from every page. */
export function WaitingRuns() {
  const { data } = useQuery(trpc.runbooks.runs.queryOptions({ state: "Waiting", limit: 1 }));
  return <Marker amount={data?.total} what="waiting" />;
}
