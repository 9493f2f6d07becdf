import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { useMay } from "@/components/shell/user";
import { DialogButton } from "@/components/ui/dialog";
import { Panel } from "@/components/ui/page";
import { Loaded, type Query } from "@/components/ui/states";
import { type Column, Table } from "@/components/ui/table";
import type { Permission } from "@/server/domain/access";

interface ListPanelProps<Row> {
  title: string;
  /** What it takes to add and change, if not to be an administrator. */
  needs?: Permission;
  query: Query<Row[]>;
  columns: Column<Row>[];
  actions: Column<Row>;
  add: { label: string; dialog: (close: () => void) => ReactNode; unavailable?: string | false };
  /** Another button, beside the one that adds. */
  extra?: ReactNode;
  empty: ReactNode;
}

/** A short list of named things, to add to and change. */
export function ListPanel<Row extends { name: string }>(props: ListPanelProps<Row>) {
  const { title, needs = "administer", query, columns, actions, add, extra, empty } = props;
  const mayChange = useMay(needs);
  const name: Column<Row> = {
    header: "Name",
    cell: (row) => row.name,
    className: "min-w-28 font-medium wrap-anywhere",
  };
  const buttons = (
    <>
      {extra}
      <DialogButton small icon={Plus} dialog={add.dialog} unavailable={add.unavailable}>
        {add.label}
      </DialogButton>
    </>
  );
  return (
    <Panel flush title={title} actions={mayChange && buttons}>
      <Loaded query={query}>
        {(rows) =>
          rows.length === 0 ? (
            empty
          ) : (
            <Table
              label={title}
              columns={[name, ...columns, ...(mayChange ? [actions] : [])]}
              rows={rows}
              rowKey={(row) => row.name}
            />
          )
        }
      </Loaded>
    </Panel>
  );
}
