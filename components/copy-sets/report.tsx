import { CircleEqual } from "lucide-react";
import { useState } from "react";
import { Badge } from "@/components/ui/badge";
import { IdText, VolumeName } from "@/components/ui/element-id";
import { formatNumber } from "@/components/ui/format";
import { MessageId } from "@/components/ui/notice";
import { None } from "@/components/ui/page";
import { Pager } from "@/components/ui/pager";
import type { Selection } from "@/components/ui/selection";
import { type Column, Table } from "@/components/ui/table";
import { excerpt } from "@/server/domain/copy-sets/candidate";
import type { JudgedRow, Report, RowVerdict } from "@/server/domain/copy-sets/report";

/** How many rows to ask for. Those in trouble come first, and all are counted. */
export const REPORT_ROWS = { limit: 10_000 };
const PAGE_ROWS = 25;

const VERDICTS = {
  refused: { tone: "danger", children: "Refused" },
  warning: { tone: "warning", children: "Valid, with a warning" },
  valid: { tone: "ok", children: "Valid" },
  present: { tone: "neutral", icon: CircleEqual, children: "Already there" },
} as const;

const isAddable = (verdict: RowVerdict) => verdict === "valid" || verdict === "warning";

/** With many roles, a column each would push the verdict out of sight. */
function VolumesCell({ report, volumes }: { report: Report } & Pick<JudgedRow, "volumes">) {
  return report.roles.map((role) => (
    <p key={role} className="flex gap-2 whitespace-nowrap">
      <span className="text-muted w-5 shrink-0 text-xs leading-5 font-medium">{role}</span>
      {volumes[role] ? <IdText id={excerpt(volumes[role])} /> : <None />}
      <VolumeName name={report.names[volumes[role] ?? ""]} />
    </p>
  ));
}

function columnsOf(report: Report, leftOut?: Selection): Column<JudgedRow>[] {
  const columns: Column<JudgedRow>[] = [
    { header: report.unit === "line" ? "Line" : "Match", kind: "number", cell: ({ line }) => line },
    { header: "Volumes", cell: ({ volumes }) => <VolumesCell report={report} volumes={volumes} /> },
    {
      header: "Verdict",
      className: "w-full min-w-56",
      cell: ({ verdict, messages }) => (
        <>
          <Badge {...VERDICTS[verdict]} look="plain" />
          {messages.map(({ id, text }) => (
            <p key={text} className="wrap-anywhere">
              {text} <MessageId id={id} />
            </p>
          ))}
        </>
      ),
    },
  ];
  if (!leftOut) return columns;
  const tick = ({ verdict, volumes: { H1 = "" } }: JudgedRow) =>
    isAddable(verdict) && (
      <input
        type="checkbox"
        aria-label={`Add ${H1}`}
        checked={!leftOut.keys.includes(H1)}
        onChange={(event) => leftOut.set([H1], !event.target.checked)}
        className="my-0.5 block size-4"
      />
    );
  return [{ header: "Add", cell: tick }, ...columns];
}

/** The verdict on each proposed copy set. With `leftOut`, good ones can be unticked. */
export function ReportTable({ report, leftOut }: { report: Report; leftOut?: Selection }) {
  const { rows, total, counts } = report;
  const [page, setPage] = useState(1);
  const offset = (page - 1) * PAGE_ROWS;
  return (
    <div className="overflow-hidden rounded-lg border">
      <ul aria-label="Verdicts" className="flex flex-wrap gap-2 border-b px-4 py-2.5">
        {(Object.keys(VERDICTS) as RowVerdict[])
          .filter((verdict) => counts[verdict] > 0)
          .map((verdict) => (
            <li key={verdict}>
              <Badge {...VERDICTS[verdict]}>
                {formatNumber(counts[verdict])} {VERDICTS[verdict].children.toLowerCase()}
              </Badge>
            </li>
          ))}
      </ul>
      <Table
        label="Proposed copy sets"
        columns={columnsOf(report, leftOut)}
        rows={rows.slice(offset, offset + PAGE_ROWS)}
        rowKey={({ line }) => String(line)}
      />
      {rows.length > PAGE_ROWS && (
        <Pager offset={offset} limit={PAGE_ROWS} total={rows.length} onPage={setPage}>
          {total > rows.length &&
            `${formatNumber(total - rows.length)} more are counted, not listed`}
        </Pager>
      )}
    </div>
  );
}
