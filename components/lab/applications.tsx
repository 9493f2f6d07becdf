"use client";

import { useMutation } from "@tanstack/react-query";
import { Pause, PenLine, Play, Square } from "lucide-react";
import { useState } from "react";
import { SessionRecoverable, StateText } from "@/components/sessions/badges";
import { SessionLink } from "@/components/sessions/session-link";
import { NoSessions } from "@/components/sessions/sessions-page";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { serverNow } from "@/components/ui/clock";
import { formatDuration, formatNumber } from "@/components/ui/format";
import { Panel } from "@/components/ui/page";
import { type Column, Table } from "@/components/ui/table";
import { Ago } from "@/components/ui/time";
import { toastError } from "@/components/ui/toast";
import type { Outputs } from "@/server/api/trpc/router";
import { count } from "@/server/domain/words";
import { lab, type LabView, useOnlyLooking } from "./client";
import { LabButton } from "./lab-button";

type Application = LabView["applications"][number];
type Session = Outputs["sessions"]["list"]["rows"][number];
/** Those that are running or, if none is, the last one. */
type Row = Session & { applications: (Application & { role: string })[] };

const isRunning = ({ state }: Application) => state !== "stopped";

const STATES = {
  writing: { tone: "ok", icon: PenLine, word: "Writing" },
  held: { tone: "warning", icon: Pause, word: "Held" },
  stopped: { tone: "neutral", icon: Square, word: "Stopped" },
} as const;

const VERDICTS = {
  consistent: { tone: "ok", word: "Consistent" },
  inconsistent: { tone: "danger", word: "Inconsistent" },
  blank: { tone: "neutral", word: "Blank" },
} as const;

const COLUMNS: Column<Row>[] = [
  { header: "Session", cell: ({ name }) => <SessionLink name={name} />, className: "min-w-34" },
  { header: "State", cell: (row) => <StateText session={row} /> },
  { header: "Recoverable", cell: (row) => <Recoverable {...row} /> },
  { header: "Application", cell: (row) => <Running {...row} />, className: "w-1/4 min-w-36" },
  { header: "Start or stop", kind: "actions", cell: (row) => <Switch {...row} /> },
  {
    header: "Check a role",
    cell: (row) => <Checker {...row} />,
    className: "w-1/3 min-w-46 py-1!",
  },
];

export function Applications(props: { sessions: Session[]; applications: Application[] }) {
  const rows = props.sessions.map((session): Row => {
    const own = props.applications.flatMap((application) =>
      application.uses
        .filter((use) => use.session === session.name)
        .map(({ role }) => ({ ...application, role })),
    );
    return {
      ...session,
      applications: own.some(isRunning) ? own.filter(isRunning) : own.slice(-1),
    };
  });
  const others = props.applications.filter((one) => isRunning(one) && one.uses.length === 0);
  return (
    <Panel title="Applications and the checker" flush>
      <p className="text-muted border-b px-4 py-2">
        An application numbers its writes, and each depends on the last. The checker reads a role’s
        volumes, which are consistent if they hold every write up to some number and none after it.
      </p>
      {rows.length === 0 ? (
        <NoSessions />
      ) : (
        <Table label="Applications" columns={COLUMNS} rows={rows} rowKey={({ id }) => id} />
      )}
      {others.map((other) => (
        <div key={other.first} className="border-t px-4 py-2">
          <Writer {...other} on={`${count(other.volumes, "volume")} outside any session`} />
        </div>
      ))}
    </Panel>
  );
}

function Recoverable(row: Row) {
  return (
    <>
      <SessionRecoverable session={row} />
      {row.exposureSeconds !== null && (
        <span className="text-muted block text-xs whitespace-nowrap tabular-nums">
          Exposure {formatDuration(row.exposureSeconds)}
        </span>
      )}
    </>
  );
}

function Writer({ state, stoppedBecause, lastWrite, on }: Application & { on: string }) {
  const { word, ...look } = STATES[state];
  return (
    <p>
      <Badge {...look} look="plain">
        {word}
      </Badge>{" "}
      on {on},{" "}
      <span className="whitespace-nowrap tabular-nums">at write {formatNumber(lastWrite)}</span>
      {stoppedBecause && (
        <span className="text-muted block text-xs wrap-anywhere">Because {stoppedBecause}.</span>
      )}
    </p>
  );
}

function Running({ applications }: Row) {
  if (applications.length === 0) return <span className="text-muted">None</span>;
  return applications.map((one) => <Writer key={one.first} {...one} on={one.role} />);
}

function useUnavailable({ mayOperate, copySets }: Row) {
  const notGranted = !mayOperate && "This session has not been granted to you.";
  return useOnlyLooking() || notGranted || (copySets === 0 && "The session has no copy sets.");
}

function Switch(row: Row) {
  const { name, activeHost, applications } = row;
  const runs = applications.some(isRunning);
  const label = runs ? "Stop" : `Start on ${activeHost}`;
  return (
    <LabButton
      calls={runs ? lab.stopApplication : lab.startApplication}
      input={{ session: name }}
      icon={runs ? Square : Play}
      aria-label={`${label}: the application of ${name}`}
      unavailable={useUnavailable(row)}
    >
      {label}
    </LabButton>
  );
}

function Checker(row: Row) {
  const [checkedAt, setCheckedAt] = useState(0);
  const { mutate, data, variables, isPending } = useMutation(
    lab.check.mutationOptions({ onSuccess: () => setCheckedAt(serverNow()), onError: toastError }),
  );
  const unavailable = useUnavailable(row);
  const roles = [
    ...row.sites.flatMap(({ roles }) => roles),
    ...(row.type === "snap" ? (["Snapshots"] as const) : []),
  ];
  return (
    <>
      <div className="flex flex-wrap gap-1">
        {roles.map((role) => (
          <Button
            key={role}
            small
            aria-label={`Check ${role} of ${row.name}`}
            disabled={isPending && variables.role === role}
            unavailable={unavailable}
            onClick={() => mutate({ session: row.name, role })}
          >
            {role}
          </Button>
        ))}
      </div>
      {data && (
        <p className="mt-1.5 flex flex-wrap gap-x-2">
          <Badge tone={VERDICTS[data.verdict].tone}>{VERDICTS[data.verdict].word}</Badge>
          <span className="text-muted">
            <Ago at={checkedAt} />
          </span>
        </p>
      )}
      <p role="status" className="text-xs wrap-anywhere not-empty:my-1">
        {data?.messages[0]?.text}
      </p>
    </>
  );
}
