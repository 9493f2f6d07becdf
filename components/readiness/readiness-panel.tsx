import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { useState } from "react";
import { trpc } from "@/components/api/client";
import { Panel } from "@/components/ui/page";
import { hasFailed, Loaded } from "@/components/ui/states";
import type { Outputs } from "@/server/api/trpc/router";
import { count } from "@/server/domain/words";
import { Finding, Verdict } from "./finding";

type Overview = Outputs["readiness"]["overview"];

/** It judges every session, so it does not follow each change: a thousand sessions never rest. */
const ON_A_TIMER = { meta: { snapshot: true }, refetchInterval: 5_000 };

const SESSIONS_SHOWN = 8;

/** The page says these elsewhere. */
const SAID = ["certificate", "not-started"];

export function ReadinessPanel() {
  const query = useQuery(trpc.readiness.overview.queryOptions(undefined, ON_A_TIMER));
  const counts = hasFailed(query) ? undefined : query.data?.counts;
  return (
    <Panel title="Readiness" flush actions={counts && <Counts {...counts} />}>
      <Loaded query={query}>
        {({ groups }) => <Groups groups={groups.filter(({ check }) => !SAID.includes(check))} />}
      </Loaded>
    </Panel>
  );
}

function Counts({ ready, blocked, notStarted }: Overview["counts"]) {
  const started = ready + blocked;
  return (
    <>
      {started > 0 && (
        <Verdict tone={blocked > 0 ? "danger" : "ok"}>
          {ready.toLocaleString("en-US")} of {count(started, "session")} ready for recovery
        </Verdict>
      )}
      {notStarted > 0 && <span className="text-muted">{notStarted} not started</span>}
    </>
  );
}

function Groups({ groups }: Pick<Overview, "groups">) {
  if (groups.length === 0) return <p className="text-muted p-4">The checks found nothing.</p>;
  return (
    <ul className="divide-y">
      {groups.map((group) => (
        <Finding key={[group.check, group.severity, group.blocks].join()} finding={group}>
          {group.texts.map((text) => (
            <p key={text}>{text}</p>
          ))}
          <Sessions names={group.sessions} />
        </Finding>
      ))}
    </ul>
  );
}

function Sessions({ names }: { names: string[] }) {
  const [limit, setLimit] = useState(SESSIONS_SHOWN);
  return (
    <p className="flex flex-wrap gap-x-3 empty:hidden">
      {names.slice(0, limit).map((name) => (
        <Link
          key={name}
          href={{ pathname: "/session", query: { name, tab: "readiness" } }}
          aria-label={`Findings of ${name}`}
          className="link leading-6"
        >
          {name}
        </Link>
      ))}
      {names.length > limit && (
        <button onClick={() => setLimit(Infinity)} className="text-muted leading-6 underline">
          and {count(names.length - limit, "other")}
        </button>
      )}
    </p>
  );
}
