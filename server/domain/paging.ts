import { z } from "zod";

export const MAX_PAGE_ROWS = 5_000;

/** What every paged list takes. Extend it with the list's filters. */
export const paging = z.object({
  offset: z.int().min(0).default(0),
  limit: z.int().min(1).max(MAX_PAGE_ROWS).default(50),
});

/** Paging for a list that sorts by one of `columns`. */
export const sortedPaging = <const Column extends string>(columns: readonly Column[]) =>
  paging.extend({ sort: z.enum(columns).optional(), descending: z.boolean().default(false) });

/** The text of a search box. */
export const searchText = z.string().trim().max(200).optional();

export type Paging = z.output<typeof paging>;

export interface Page<Row> {
  rows: Row[];
  /** How many rows match, on all pages. */
  total: number;
}

export const pageOf = <Row>(all: readonly Row[], { offset, limit }: Paging): Page<Row> => ({
  rows: all.slice(offset, offset + limit),
  total: all.length,
});

/** The rows whose name, or other `texts`, hold `search` in any case. */
export function matching<Row extends { name: string }>(
  all: readonly Row[],
  search: string | undefined,
  texts: (row: Row) => (string | null)[] = ({ name }) => [name],
): Row[] {
  const wanted = search?.toLowerCase() ?? "";
  return all.filter((row) => texts(row).some((text) => text?.toLowerCase().includes(wanted)));
}
