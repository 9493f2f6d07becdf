"use client";

import clsx from "clsx";
import { ArrowDown, ArrowUp, ChevronsUpDown } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import type { Selection } from "./selection";
import { cycleSort, type TableState } from "./table-state";

export interface Column<Row> {
  header: string;
  cell: (row: Row) => ReactNode;
  /** The server's name for sorting by it. */
  sort?: string;
  /** `actions` also hides the header from sight. */
  kind?: "number" | "actions";
  className?: string;
}

export interface TableProps<Row> {
  label: string;
  columns: Column<Row>[];
  rows: readonly Row[];
  rowKey: (row: Row) => string;
  /** A line of its own under a row, for text that would crush the columns. */
  note?: (row: Row) => ReactNode;
  state?: TableState;
  selection?: Selection;
}

const CELL = "px-2 xl:px-3 first:pl-4 last:pr-4";

function Header<Row>({ column, state }: { column: Column<Row>; state?: TableState }) {
  const { header, sort, kind, className } = column;
  const sorted = sort !== undefined && state?.paging.sort === sort;
  const descending = state?.paging.descending;
  const Arrow = sorted ? (descending ? ArrowDown : ArrowUp) : ChevronsUpDown;
  return (
    <th
      scope="col"
      aria-sort={sorted ? (descending ? "descending" : "ascending") : undefined}
      className={clsx(CELL, "eyebrow h-8 whitespace-nowrap", kind && "text-right", className)}
    >
      {sort && state ? (
        <button
          onClick={() => cycleSort(state, sort)}
          className="hover:text-ink inline-flex h-6 items-center gap-1 rounded-xs"
        >
          {header}
          <Arrow className={clsx("size-3", sorted ? "text-ink" : "opacity-60")} />
        </button>
      ) : (
        <span className={clsx(kind === "actions" && "sr-only")}>{header}</span>
      )}
    </th>
  );
}

function Tick(props: { label: string; keys: string[]; selection: Selection }) {
  const { label, keys, selection } = props;
  return (
    <input
      type="checkbox"
      aria-label={label}
      checked={keys.every((key) => selection.keys.includes(key))}
      onChange={(event) => selection.set(keys, event.target.checked)}
      className="my-0.5 block size-4"
    />
  );
}

function Note({ span, children }: { span: number; children: ReactNode }) {
  if (!children) return null;
  return (
    <tr>
      <td colSpan={span} className="text-muted px-4 pb-2 text-xs wrap-anywhere">
        {children}
      </td>
    </tr>
  );
}

/** Rows that are all at hand. For a list that the server pages, use `PagedTable`. */
export function Table<Row>(props: TableProps<Row>) {
  const { label, columns, rows, rowKey, note, state, selection } = props;
  return (
    <div
      role="group"
      aria-label={label}
      tabIndex={0}
      className="relative overflow-x-auto -outline-offset-2"
    >
      <table aria-label={label} className="max-sm:stacked-table w-full text-left">
        <thead>
          <tr className="bg-canvas/60">
            {selection && (
              <th scope="col" className="w-8 pl-4">
                <Tick
                  label="Select all on this page"
                  keys={rows.map(rowKey)}
                  selection={selection}
                />
              </th>
            )}
            {columns.map((column) => (
              <Header key={column.header} column={column} state={state} />
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <Fragment key={rowKey(row)}>
              <tr className="hover:bg-canvas/60 border-t align-top">
                {selection && (
                  <td className="py-2 pl-4">
                    <Tick
                      label={`Select ${rowKey(row)}`}
                      keys={[rowKey(row)]}
                      selection={selection}
                    />
                  </td>
                )}
                {columns.map(({ header, cell, kind, className }) => (
                  <td
                    key={header}
                    data-label={kind === "actions" ? undefined : header}
                    className={clsx(
                      CELL,
                      kind === "actions" ? "py-1" : "py-2",
                      kind && "text-right whitespace-nowrap tabular-nums",
                      className,
                    )}
                  >
                    {cell(row)}
                  </td>
                ))}
              </tr>
              <Note span={columns.length + (selection ? 1 : 0)}>{note?.(row)}</Note>
            </Fragment>
          ))}
        </tbody>
      </table>
    </div>
  );
}
