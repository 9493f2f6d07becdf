/** The REST API has no paging. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { MAX_PAGE_ROWS, type Page, type Paging } from "@/server/domain/paging";

/** For lists that are held in memory, where a page costs as much as the whole. */
export const ALL = { offset: 0, limit: Number.MAX_SAFE_INTEGER, descending: false };

/** Lets the engine have its turn between pages. */
export async function everyRow<Row>(
  pageAt: (paging: Paging & { descending: boolean }) => Promise<Page<Row>>,
): Promise<Row[]> {
  const all: Row[] = [];
  for (let offset = 0; ; offset += MAX_PAGE_ROWS) {
    const { rows, total } = await pageAt({ offset, limit: MAX_PAGE_ROWS, descending: false });
    all.push(...rows);
    if (offset + MAX_PAGE_ROWS >= total) return all;
    await nextTurn();
  }
}
