import { useConnection } from "@/components/api/live";
import {
  SessionRecoverable,
  STATUS_TONES,
  StateText,
  StatusBadge,
} from "@/components/sessions/badges";
import { SessionLink } from "@/components/sessions/session-link";
import { Badge } from "@/components/ui/badge";
import { Panel } from "@/components/ui/page";
import type { Outputs } from "@/server/api/trpc/router";
import type { SessionSummary } from "@/server/domain/views";

export function Trouble({ trouble }: Outputs["sessions"]["overview"]) {
  const isStale = useConnection().state === "lost";
  return (
    <Panel title="Needs attention" flush>
      {trouble.length === 0 && (
        <p className="p-4">
          <Badge tone={isStale ? "unknown" : "ok"} look="plain">
            {isStale ? "Not known without a connection" : "No session needs attention"}
          </Badge>
        </p>
      )}
      <ul className="divide-y empty:hidden">
        {trouble.map((session) => (
          <Troubled key={session.id} session={session} />
        ))}
      </ul>
    </Panel>
  );
}

function Troubled({ session }: { session: SessionSummary }) {
  const { name, status, typeName, statusReason, recoverable } = session;
  return (
    <li
      data-tone={STATUS_TONES[status]}
      className="grid gap-x-4 gap-y-1 px-4 py-3 shadow-[inset_3px_0_var(--tone)] md:grid-cols-[5.5rem_3fr_2fr]"
    >
      <p>
        <StatusBadge status={status} />
      </p>
      <div className="min-w-0">
        <p className="flex flex-wrap items-baseline gap-x-3">
          <span className="text-base">
            <SessionLink name={name} />
          </span>
          <span className="font-medium">
            <StateText session={session} />
          </span>
          <span className="text-muted text-xs">{typeName}</span>
        </p>
        <p className="wrap-anywhere">{statusReason}</p>
      </div>
      <div className="min-w-0">
        <p className="flex gap-2 font-medium">
          Recoverable <SessionRecoverable session={session} />
        </p>
        <p className="text-muted wrap-anywhere">{recoverable.reason}</p>
      </div>
    </li>
  );
}
