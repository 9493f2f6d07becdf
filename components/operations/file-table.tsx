import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { saveFrom } from "@/components/ui/download";
import { formatBytes } from "@/components/ui/format";
import { type Column, Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import type { Outputs } from "@/server/api/trpc/router";
import { downloadPath, type ShelfName } from "@/server/domain/operations";

type File = Outputs["backups"]["list"]["rows"][number];

const KINDS: Record<string, string> = {
  daily: "Daily",
  manual: "On request",
  logs: "Log package",
  suspension: "Traffic at a suspension",
};

interface FileTableProps {
  label: string;
  shelf: ShelfName;
  rows: File[];
  /** Beside Download. */
  action?: (name: string) => ReactNode;
}

export function FileTable({ label, shelf, rows, action }: FileTableProps) {
  const columns: Column<File>[] = [
    { header: "Made", cell: ({ madeAt }) => <Time at={madeAt} /> },
    { header: "Kind", cell: ({ kind }) => KINDS[kind] ?? kind },
    {
      header: "File",
      cell: ({ name }) => <span className="font-mono text-xs wrap-anywhere">{name}</span>,
    },
    { header: "Size", kind: "number", cell: ({ bytes }) => formatBytes(bytes) },
    {
      header: "Actions",
      kind: "actions",
      cell: ({ name }) => (
        <>
          <Button
            small
            variant="quiet"
            icon={Download}
            aria-label={`Download ${name}`}
            onClick={() => saveFrom(downloadPath(shelf, name), name)}
          />
          {action?.(name)}
        </>
      ),
    },
  ];
  return <Table label={label} columns={columns} rows={rows} rowKey={({ name }) => name} />;
}
