"use client";

import { SearchX, X } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { Button } from "./button";
import { Options } from "./fields";
import { Pager } from "./pager";
import type { Selection } from "./selection";
import { Empty, Failed, hasFailed, Loading, type Query } from "./states";
import { Table, type TableProps } from "./table";
import { PAGE_SIZES, setFilters, setPage, setPageSize, type TableState } from "./table-state";

interface PagedTableProps<Row> extends Omit<TableProps<Row>, "rows"> {
  state: TableState;
  query: Query<{ rows: Row[]; total: number }>;
  /** Shown when there is nothing at all, rather than nothing that matches. */
  empty: ReactNode;
  filters?: ReactNode;
  actions?: ReactNode;
}

/** A list that the server filters, sorts and pages. The old rows stay while new ones load. */
export function PagedTable<Row>({
  query,
  empty,
  filters,
  actions,
  ...table
}: PagedTableProps<Row>) {
  const { offset, limit } = table.state.paging;
  const [page, keepPage] = useState(query.data);
  if (query.data && query.data !== page) keepPage(query.data);

  const total = query.data?.total;
  useEffect(() => {
    if (total !== undefined && offset > 0 && offset >= total) setPage(Math.ceil(total / limit));
  }, [total, offset, limit]);

  function body() {
    if (hasFailed(query)) return <Failed query={query} />;
    if (!page || (page.total === 0 && !query.data)) return <Loading />;
    if (page.total === 0) {
      const used = Object.keys(table.state.filters);
      return used.length > 0 ? <NoMatch filters={used} /> : empty;
    }
    return (
      <>
        <Table {...table} rows={page.rows} />
        <Pager offset={offset} limit={limit} total={page.total} onPage={setPage}>
          {PAGE_SIZES.some((size) => size < page.total) && (
            <select
              aria-label="Rows per page"
              value={limit}
              onChange={(event) => setPageSize(event.target.value)}
              className="bg-surface h-7 rounded-md"
            >
              <Options
                choices={PAGE_SIZES.map((size) => ({ value: `${size}`, label: `${size} a page` }))}
              />
            </select>
          )}
        </Pager>
      </>
    );
  }

  return (
    <div
      aria-busy={!query.data && !query.error}
      className="bg-surface overflow-hidden rounded-lg border"
    >
      {(filters ?? actions) && (
        <div className="flex flex-wrap items-center gap-2 border-b px-4 py-2.5">
          {filters}
          <div className="ml-auto flex flex-wrap items-center gap-2">
            {table.selection && <Selected selection={table.selection} />}
            {actions}
          </div>
        </div>
      )}
      {body()}
    </div>
  );
}

function NoMatch({ filters }: { filters: string[] }) {
  const clear = () => setFilters(Object.fromEntries(filters.map((name) => [name, ""])));
  return (
    <Empty
      icon={SearchX}
      tone="neutral"
      title="Nothing matches these filters"
      action={<Button onClick={clear}>Clear filters</Button>}
    />
  );
}

/** Ticked rows may be on another page, or hidden by a filter, so their number stays in sight. */
function Selected({ selection: { keys, clear } }: { selection: Selection }) {
  if (keys.length === 0) return null;
  return (
    <Button variant="quiet" icon={X} aria-description="Clears the selection" onClick={clear}>
      {keys.length} selected
    </Button>
  );
}
