import { useQuery } from "@tanstack/react-query";
import { trpc } from "@/components/api/client";

/** How many sessions are Severe or Unknown, in sight from every page. */
export function TroubleCount() {
  const { data } = useQuery(trpc.sessions.overview.queryOptions());
  const atRisk = data ? data.counts.Severe + data.counts.Unknown : 0;
  if (atRisk === 0) return null;
  return (
    <span className="bg-danger-solid ml-auto rounded-full px-1.5 text-xs font-semibold text-white tabular-nums">
      {atRisk}
      <span className="sr-only"> at risk</span>
    </span>
  );
}
