"use client";

import { useQuery } from "@tanstack/react-query";
import { ListChecks, Plus } from "lucide-react";
import { trpc } from "@/components/api/client";
import { SessionLinks } from "@/components/sessions/session-link";
import { useMay } from "@/components/shell/user";
import { LinkButton } from "@/components/ui/button";
import { SearchFilter } from "@/components/ui/filters";
import { Page } from "@/components/ui/page";
import { PagedTable } from "@/components/ui/paged-table";
import { Empty } from "@/components/ui/states";
import type { Column } from "@/components/ui/table";
import { useTableState } from "@/components/ui/table-state";
import { Tabs } from "@/components/ui/tabs";
import type { Outputs } from "@/server/api/trpc/router";
import { LastRun, RunbookLink } from "./links";
import { RunsTable } from "./runs-table";
import { Schedules } from "./schedules";
import { Webhooks } from "./webhooks";

const COLUMNS: Column<Outputs["runbooks"]["list"]["rows"][number]>[] = [
  {
    header: "Name",
    cell: ({ name, description }) => (
      <>
        <RunbookLink name={name} />
        <p className="text-muted text-xs wrap-anywhere">{description}</p>
      </>
    ),
    className: "min-w-40",
  },
  { header: "Sessions", cell: ({ sessions }) => <SessionLinks names={sessions} /> },
  { header: "Last run", cell: ({ lastRun }) => <LastRun run={lastRun} /> },
  { header: "Steps", kind: "number", cell: ({ steps }) => steps },
];

export function RunbooksPage() {
  const create = (
    <LinkButton href="/edit-runbook" variant="primary" icon={Plus}>
      New runbook
    </LinkButton>
  );
  return (
    <Page
      title="Runbooks"
      summary="A failover, a failback or a practice over many sessions: written once, checked before each run, and reported."
      actions={useMay("operate") && create}
    >
      <Tabs
        label="Runbooks"
        tabs={[
          { id: "runbooks", label: "Runbooks", content: <Runbooks /> },
          { id: "runs", label: "Runs and drills", content: <RunsTable /> },
          { id: "schedules", label: "Schedules", content: <Schedules /> },
          { id: "webhooks", label: "Webhooks", content: <Webhooks /> },
        ]}
      />
    </Page>
  );
}

function Runbooks() {
  const state = useTableState(["search"]);
  return (
    <PagedTable
      label="Runbooks"
      state={state}
      query={useQuery(trpc.runbooks.list.queryOptions({ ...state.paging, ...state.filters }))}
      columns={COLUMNS}
      rowKey={({ name }) => name}
      filters={<SearchFilter label="Search runbooks" />}
      empty={
        <Empty icon={ListChecks} title="No runbooks yet">
          A template works out the steps of a failover or a practice for the sessions that you
          choose.
        </Empty>
      }
    />
  );
}
