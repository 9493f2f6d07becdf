import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { useMay } from "@/components/shell/user";
import { DialogButton } from "@/components/ui/dialog";
import { Panel } from "@/components/ui/page";
import { Loaded, type Query } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";

interface ListPanelProps<Row> {
  title: string;
  query: Query<Row[]>;
  columns: Column<Row>[];
  actions: Column<Row>;
  add: { label: string; dialog: (close: () => void) => ReactNode; unavailable?: string | false };
  empty: ReactNode;
}

/** A short list of named things, which administrators add to and change. */
export function ListPanel<Row extends { name: string }>(props: ListPanelProps<Row>) {
  const { title, query, columns, actions, add, empty } = props;
  const mayAdminister = useMay("administer");
  const name: Column<Row> = {
    header: "Name",
    cell: (row) => row.name,
    className: "min-w-28 font-medium wrap-anywhere",
  };
  const button = (
    <DialogButton small icon={Plus} dialog={add.dialog} unavailable={add.unavailable}>
      {add.label}
    </DialogButton>
  );
  return (
    <Panel flush title={title} actions={mayAdminister && button}>
      <Loaded query={query}>
        {(rows) =>
          rows.length === 0 ? (
            empty
          ) : (
            <Table
              label={title}
              columns={[name, ...columns, ...(mayAdminister ? [actions] : [])]}
              rows={rows}
              rowKey={(row) => row.name}
            />
          )
        }
      </Loaded>
    </Panel>
  );
}
