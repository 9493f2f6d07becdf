"use client";

import { ChartLine, Table2 } from "lucide-react";
import { lazy, type ReactNode, Suspense, useState } from "react";
import { Button } from "@/components/ui/button";
import { formatDuration } from "@/components/ui/format";
import { Panel } from "@/components/ui/page";
import { Pager } from "@/components/ui/pager";
import { Empty, Loading } from "@/components/ui/states";
import { Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import type { Series } from "@/server/domain/rpo/chart";
import type { Unit } from "./axes";
import type { Limit } from "./chart";

const Chart = lazy(() => import("./chart"));

const PAGE_ROWS = 10;

interface HistoryPanelProps {
  title: string;
  series: Series;
  unit: Unit;
  limits?: Limit[];
  actions: ReactNode;
  note?: ReactNode;
  /** Said when there is nothing to show. */
  whenRecorded?: string;
}

/** One quantity over time: a chart, or the same points as a table. */
export function HistoryPanel({
  title,
  series,
  unit,
  limits = [],
  actions,
  note,
  whenRecorded = "History is recorded while Global Mirror is started and its storage systems answer.",
}: HistoryPanelProps) {
  const [asTable, showTable] = useState(false);
  const rows = series.points.flatMap(({ at, mean, peak }) =>
    mean === null || peak === null ? [] : [{ at, mean, peak }],
  );
  const highest = unit.exact(Math.max(0, ...rows.map(({ peak }) => peak)));
  const toggle = (
    <Button small icon={asTable ? ChartLine : Table2} onClick={() => showTable(!asTable)}>
      {asTable ? "Show as chart" : "Show as table"}
    </Button>
  );
  return (
    <Panel
      flush
      title={title}
      actions={
        <>
          {actions}
          {rows.length > 0 && toggle}
        </>
      }
    >
      {rows.length === 0 ? (
        <Empty icon={ChartLine} tone="neutral" title="Nothing was recorded in this time">
          {whenRecorded}
        </Empty>
      ) : asTable ? (
        <PointsTable label={title} rows={rows.toReversed()} unit={unit} />
      ) : (
        <div className="px-4 py-3">
          <div
            role="img"
            aria-label={`Chart: ${title}. The highest peak is ${highest}.`}
            className="h-56"
          >
            <Suspense fallback={<Loading />}>
              <Chart points={series.points} unit={unit} limits={limits} />
            </Suspense>
          </div>
          <p className="text-muted mt-1 flex flex-wrap items-center gap-x-4 gap-y-1 text-xs">
            <Key look="border-accent/75 bg-accent/15 h-2.5 border-t">Peak (highest {highest})</Key>
            <Key look="bg-accent h-0.5">Mean</Key>
            <span>
              A point is {formatDuration(series.stepMs / 1000)}, and a gap is a time with no data.{" "}
              {note}
            </span>
          </p>
        </div>
      )}
    </Panel>
  );
}

function Key({ look, children }: { look: string; children: ReactNode }) {
  return (
    <span className="flex items-center gap-1.5">
      <span className={`w-4 ${look}`} />
      {children}
    </span>
  );
}

interface PointsTableProps {
  label: string;
  rows: Record<"at" | "mean" | "peak", number>[];
  unit: Unit;
}

function PointsTable({ label, rows, unit }: PointsTableProps) {
  const [page, setPage] = useState(1);
  const offset = (Math.min(page, Math.ceil(rows.length / PAGE_ROWS)) - 1) * PAGE_ROWS;
  return (
    <>
      <Table
        label={label}
        rows={rows.slice(offset, offset + PAGE_ROWS)}
        rowKey={({ at }) => String(at)}
        columns={[
          { header: "From", cell: ({ at }) => <Time at={at} /> },
          { header: "Mean", kind: "number", cell: ({ mean }) => unit.exact(mean) },
          { header: "Peak", kind: "number", cell: ({ peak }) => unit.exact(peak) },
        ]}
      />
      <Pager offset={offset} limit={PAGE_ROWS} total={rows.length} onPage={setPage} />
    </>
  );
}
