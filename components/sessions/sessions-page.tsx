"use client";

import { useQuery } from "@tanstack/react-query";
import { ArrowRightLeft, Plus, Radar } from "lucide-react";
import { trpc } from "@/components/api/client";
import { ExportScriptButton } from "@/components/scripts/export-dialog";
import { useSessionTypes } from "@/components/session/session";
import { useMay } from "@/components/shell/user";
import { systemChoice, useSystems } from "@/components/storage/system";
import { LinkButton } from "@/components/ui/button";
import { SearchFilter, SelectFilter } from "@/components/ui/filters";
import { formatNumber } from "@/components/ui/format";
import { Page } from "@/components/ui/page";
import { PagedTable } from "@/components/ui/paged-table";
import { Empty } from "@/components/ui/states";
import type { Column } from "@/components/ui/table";
import { useTableState } from "@/components/ui/table-state";
import { oneOf } from "@/components/ui/url-state";
import { STATES } from "@/server/domain/session-types/definition";
import { type SessionSummary, STATUSES } from "@/server/domain/views";
import { SessionRecoverable, StateText, StatusBadge } from "./badges";
import { SessionLink } from "./session-link";

const COLUMNS: Column<SessionSummary>[] = [
  { header: "Status", sort: "status", cell: ({ status }) => <StatusBadge status={status} /> },
  {
    header: "Session",
    sort: "name",
    cell: ({ name, status, statusReason, description }) => (
      <>
        <SessionLink name={name} />
        <p className="text-muted text-xs wrap-anywhere">
          {status === "Normal" || status === "Inactive" ? description : statusReason}
        </p>
      </>
    ),
    className: "w-1/3 min-w-40",
  },
  { header: "Type", sort: "type", cell: ({ typeName }) => typeName, className: "min-w-32" },
  {
    header: "State",
    sort: "state",
    cell: (session) => (
      <>
        <StateText session={session} />
        <p className="text-muted text-xs whitespace-nowrap">{session.route}</p>
      </>
    ),
  },
  { header: "Recoverable", cell: (session) => <SessionRecoverable session={session} /> },
  {
    header: "Active host",
    cell: ({ activeHost }) => activeHost,
    className: "max-xl:whitespace-normal",
  },
  {
    header: "Copy sets",
    sort: "copySets",
    kind: "number",
    cell: ({ copySets }) => formatNumber(copySets),
  },
];

export function NewSessionButton() {
  if (!useMay("operate")) return null;
  return (
    <LinkButton href="/new-session" variant="primary" icon={Plus}>
      New session
    </LinkButton>
  );
}

export function NoSessions() {
  return (
    <Empty
      icon={ArrowRightLeft}
      title="No sessions yet"
      action={<LinkButton href="/">See the first steps</LinkButton>}
    >
      A session copies a group of volumes, and keeps them consistent with each other.
    </Empty>
  );
}

export function SessionsPage() {
  const state = useTableState(
    ["search", "status", "type", "state", "system"],
    ["status", "name", "type", "state", "copySets"],
  );
  const { filters, paging } = state;
  const query = useQuery(
    trpc.sessions.list.queryOptions({
      ...paging,
      ...filters,
      status: oneOf(STATUSES, filters.status),
      state: oneOf(STATES, filters.state),
    }),
  );
  const types = useSessionTypes().data?.map(({ code, name }) => ({
    value: code,
    label: `${name} (${code})`,
  }));
  const systems = useSystems()?.map(systemChoice);
  return (
    <Page
      title="Sessions"
      summary="Those in trouble come first."
      actions={
        <>
          <LinkButton href="/discovery" icon={Radar}>
            Discover replication
          </LinkButton>
          <ExportScriptButton />
          <NewSessionButton />
        </>
      }
    >
      <PagedTable
        label="Sessions"
        columns={COLUMNS}
        rowKey={({ id }) => id}
        state={state}
        query={query}
        empty={<NoSessions />}
        filters={
          <>
            <SearchFilter label="Search sessions" />
            <SelectFilter name="status" label="Status" choices={STATUSES} />
            <SelectFilter name="state" label="State" choices={STATES} />
            <SelectFilter name="type" label="Type" choices={types ?? []} />
            <SelectFilter name="system" label="System" choices={systems ?? []} />
          </>
        }
      />
    </Page>
  );
}
