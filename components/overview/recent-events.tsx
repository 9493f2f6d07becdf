import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { trpc } from "@/components/api/client";
import { SeverityBadge } from "@/components/events/events-table";
import { Panel } from "@/components/ui/page";
import { Loaded } from "@/components/ui/states";
import { Ago } from "@/components/ui/time";

const SHOWN = 5;

export function RecentEvents() {
  const query = useQuery(trpc.events.list.queryOptions({ limit: SHOWN }));
  const all = (
    <Link href="/events" className="link">
      All events
    </Link>
  );
  return (
    <Panel title="Latest events" actions={all} flush>
      <Loaded query={query}>
        {({ rows }) => (
          <ul className="divide-y">
            {rows.map(({ id, at, severity, text, user }) => (
              <li key={id} className="px-4 py-2">
                <p className="line-clamp-3 wrap-anywhere">{text}</p>
                <p className="text-muted flex flex-wrap gap-x-2 text-xs">
                  {severity !== "info" && <SeverityBadge severity={severity} />}
                  <Ago at={at} />
                  {user}
                </p>
              </li>
            ))}
          </ul>
        )}
      </Loaded>
    </Panel>
  );
}
