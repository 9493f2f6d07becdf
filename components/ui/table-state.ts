import { useSearchParams } from "next/navigation";
import { changeUrl, oneOf } from "./url-state";

export const PAGE_SIZES = [25, 50, 100];
const DEFAULT_PAGE_SIZE = 25;
const LAST_PAGE = 1_000_000;

export interface TableState<Filter extends string = string, Sort extends string = string> {
  filters: Partial<Record<Filter, string>>;
  /** As every paged procedure takes it. */
  paging: { offset: number; limit: number; sort?: Sort; descending?: boolean };
}

/** A table's filters, sort and page, read from the URL so that a view can be linked to. */
export function useTableState<Filter extends string, Sort extends string = never>(
  filterNames: readonly Filter[],
  sorts: readonly Sort[] = [],
): TableState<Filter, Sort> {
  const parameters = useSearchParams();
  const filters: Partial<Record<Filter, string>> = {};
  for (const name of filterNames) {
    const value = parameters.get(name);
    if (value) filters[name] = value;
  }
  const limit =
    PAGE_SIZES.find((size) => size === Number(parameters.get("size"))) ?? DEFAULT_PAGE_SIZE;
  const page = Math.min(Math.max(Math.trunc(Number(parameters.get("page"))) || 1, 1), LAST_PAGE);
  const sort = oneOf(sorts, parameters.get("sort") ?? undefined);
  const order = sort && { sort, descending: parameters.get("order") === "desc" };
  return { filters, paging: { offset: (page - 1) * limit, limit, ...order } };
}

export const setFilters = (filters: Record<string, string>) => changeUrl({ ...filters, page: "" });

export const setPage = (page: number) => changeUrl({ page: page > 1 ? String(page) : "" });

export const setPageSize = (size: string) => changeUrl({ size, page: "" });

/** Ascending, then descending, then back to the list's own order. */
export function cycleSort({ paging }: TableState, sort: string) {
  if (paging.sort !== sort) changeUrl({ sort, order: "", page: "" });
  else if (paging.descending) changeUrl({ sort: "", order: "", page: "" });
  else changeUrl({ order: "desc", page: "" });
}
