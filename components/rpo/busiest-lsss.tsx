import { ChartLine } from "lucide-react";
import { Button } from "@/components/ui/button";
import { IdText } from "@/components/ui/element-id";
import { Panel } from "@/components/ui/page";
import { Table, type Column } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { changeUrl } from "@/components/ui/url-state";
import type { Page } from "@/server/domain/paging";
import type { LssLoad } from "@/server/domain/rpo/chart";
import { TRACKS } from "./axes";

const COLUMNS: Column<LssLoad>[] = [
  { header: "Source LSS", cell: ({ lss }) => <IdText id={lss} /> },
  { header: "Mean tracks", kind: "number", cell: ({ mean }) => TRACKS.exact(mean) },
  { header: "Peak tracks", kind: "number", cell: ({ peak }) => TRACKS.exact(peak) },
  { header: "Peak near", cell: ({ peakAt }) => <Time at={peakAt} /> },
  {
    header: "Chart",
    kind: "actions",
    cell: ({ lss }) => (
      <Button
        small
        variant="quiet"
        icon={ChartLine}
        aria-label={`Chart ${lss}`}
        onClick={() => changeUrl({ lss })}
      />
    ),
  },
];

export function BusiestLsss({ rows, total }: Page<LssLoad>) {
  const share = rows.length < total && `${rows.length} of ${total}`;
  return (
    <Panel
      flush
      title="Busiest LSSs"
      actions={share && <span className="text-muted">{share}</span>}
    >
      {total === 0 ? (
        <p className="text-muted p-4">No tracks were recorded in this time.</p>
      ) : (
        <Table label="Busiest LSSs" columns={COLUMNS} rows={rows} rowKey={({ lss }) => lss} />
      )}
    </Panel>
  );
}
