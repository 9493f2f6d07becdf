import type { MAX_PAGE_ROWS } from "@/server/domain/paging";

/**
 * Paging that asks for a whole list, to choose from. The compiler keeps it equal to the server's
 * limit; importing that would bring schemas that probe for `eval`, which the pages' policy forbids.
 */
export const WHOLE_LIST = { limit: 5_000 satisfies typeof MAX_PAGE_ROWS };
