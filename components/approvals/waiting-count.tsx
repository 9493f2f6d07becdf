import { useQuery } from "@tanstack/react-query";
import { trpc } from "@/components/api/client";

/** How many requests wait for a second person, in sight from every page. */
export function WaitingCount() {
  const { data } = useQuery(trpc.approvals.dualControl.queryOptions());
  if (!data?.waiting) return null;
  return (
    <span className="bg-accent-solid ml-auto rounded-full px-1.5 text-xs font-semibold text-white tabular-nums">
      {data.waiting}
      <span className="sr-only"> waiting</span>
    </span>
  );
}
