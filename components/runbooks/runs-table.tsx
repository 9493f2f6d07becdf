import { useQuery } from "@tanstack/react-query";
import { History } from "lucide-react";
import Link from "next/link";
import { trpc } from "@/components/api/client";
import { SelectFilter } from "@/components/ui/filters";
import { None } from "@/components/ui/page";
import { PagedTable } from "@/components/ui/paged-table";
import { Empty } from "@/components/ui/states";
import type { Column } from "@/components/ui/table";
import { useTableState } from "@/components/ui/table-state";
import { Time } from "@/components/ui/time";
import { oneOf } from "@/components/ui/url-state";
import { spanOf } from "@/server/domain/runbooks/measures";
import { RUN_STATES } from "@/server/domain/runbooks/run";
import { runHref, RunStateBadge, type RunSummary } from "./links";

const COLUMNS: Column<RunSummary>[] = [
  {
    header: "Run",
    cell: ({ id, title }) => (
      <Link href={runHref(id)} className="link wrap-anywhere">
        {title}, run {id}
      </Link>
    ),
    className: "min-w-40",
  },
  { header: "State", cell: ({ state }) => <RunStateBadge state={state} /> },
  { header: "Started", cell: ({ startedAt }) => <Time at={startedAt} /> },
  {
    header: "By",
    cell: ({ user, schedule }) => (schedule ? `Schedule ${schedule}` : user),
    className: "wrap-anywhere",
  },
  {
    header: "Steps done",
    kind: "number",
    cell: ({ stepsDone, steps }) => `${stepsDone} of ${steps}`,
  },
  {
    header: "Took",
    kind: "number",
    cell: ({ startedAt, endedAt }) => (endedAt === null ? <None /> : spanOf(endedAt - startedAt)),
  },
];

/** Of one runbook, or else of all, with the drills. */
export function RunsTable({ runbook }: { runbook?: string }) {
  const table = useTableState(["state"]);
  const state = oneOf(RUN_STATES, table.filters.state);
  return (
    <PagedTable
      label="Runs"
      state={table}
      query={useQuery(trpc.runbooks.runs.queryOptions({ ...table.paging, runbook, state }))}
      columns={COLUMNS}
      rowKey={({ id }) => String(id)}
      filters={<SelectFilter name="state" label="State" choices={RUN_STATES} />}
      empty={
        <Empty icon={History} tone="neutral" title="Nothing has run yet">
          Each run leaves a report, with its steps, their times and what the arrays showed.
        </Empty>
      }
    />
  );
}
