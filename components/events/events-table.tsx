import { useQuery } from "@tanstack/react-query";
import { ScrollText } from "lucide-react";
import { trpc } from "@/components/api/client";
import { SessionLink } from "@/components/sessions/session-link";
import { Badge } from "@/components/ui/badge";
import { DayFilter, SearchFilter, SelectFilter } from "@/components/ui/filters";
import { MessageId } from "@/components/ui/notice";
import { None } from "@/components/ui/page";
import { PagedTable } from "@/components/ui/paged-table";
import { Empty } from "@/components/ui/states";
import type { Column } from "@/components/ui/table";
import { useTableState } from "@/components/ui/table-state";
import { Time } from "@/components/ui/time";
import { SEVERITY_TONES } from "@/components/ui/tone";
import type { Outputs } from "@/server/api/trpc/router";
import type { Severity } from "@/server/domain/messages/message";

export type LoggedEvent = Outputs["events"]["list"]["rows"][number];

const SEVERITY_NAMES: Record<Severity, string> = {
  info: "Info",
  warning: "Warning",
  error: "Error",
};

const LEVELS: { value: string; label: string; severities: Severity[] }[] = [
  { value: "warning", label: "Warnings and errors", severities: ["warning", "error"] },
  { value: "error", label: "Errors", severities: ["error"] },
];

export function SeverityBadge({ severity }: { severity: Severity }) {
  if (severity === "info") return <span className="text-muted">{SEVERITY_NAMES.info}</span>;
  return (
    <Badge tone={SEVERITY_TONES[severity]} look="plain">
      {SEVERITY_NAMES[severity]}
    </Badge>
  );
}

const COLUMNS: Column<LoggedEvent>[] = [
  { header: "Time", cell: ({ at }) => <Time at={at} /> },
  { header: "Severity", cell: ({ severity }) => <SeverityBadge severity={severity} /> },
  {
    header: "Event",
    cell: ({ text, messageId }) => (
      <p className="min-w-56 wrap-anywhere">
        {text} <MessageId id={messageId} />
      </p>
    ),
    className: "w-full",
  },
  {
    header: "Session",
    cell: ({ session }) => (session ? <SessionLink name={session} /> : <None />),
    className: "min-w-32",
  },
  {
    header: "By",
    cell: ({ user, address }) => (
      <>
        {user ?? (!address && <None />)} <span className="text-muted text-xs">{address}</span>
      </>
    ),
    className: "xl:whitespace-nowrap",
  },
];

/** A moment of a day in the URL, by the browser's time zone. */
function timeOn(day: string | undefined, time: string) {
  const at = Date.parse(`${day ?? ""}T${time}`);
  return at >= 0 ? at : undefined;
}

/** The event log, or one session's part of it. */
export function EventsTable({ session }: { session?: string }) {
  const state = useTableState(["search", "severity", "from", "to"]);
  const { search, severity, from, to } = state.filters;
  const query = useQuery(
    trpc.events.list.queryOptions({
      ...state.paging,
      session,
      search,
      severities: LEVELS.find(({ value }) => value === severity)?.severities,
      from: timeOn(from, "00:00"),
      to: timeOn(to, "23:59:59.999"),
    }),
  );
  return (
    <PagedTable
      label="Events"
      columns={COLUMNS.filter(({ header }) => !session || header !== "Session")}
      rowKey={({ id }) => String(id)}
      state={state}
      query={query}
      filters={
        <>
          <SearchFilter label="Search events" />
          <SelectFilter name="severity" label="Severity" choices={LEVELS} />
          <DayFilter name="from" label="From" />
          <DayFilter name="to" label="To" />
        </>
      }
      empty={<Empty icon={ScrollText} title="No events yet" />}
    />
  );
}
