export const MOST_DAILY_BACKUPS = 365;

export const TRACE_MINUTES = { usual: 60, most: 24 * 60 };

/** The folders whose files an administrator may download. */
export const SHELVES = ["backups", "diagnostics"] as const;
export type ShelfName = (typeof SHELVES)[number];

export const downloadPath = (shelf: ShelfName, name: string) => `/api/files/${shelf}/${name}`;
