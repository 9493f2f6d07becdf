export const MAX_FILE_MIB = 32;
export const MAX_FILE_BYTES = MAX_FILE_MIB * 1024 * 1024;
export const MAX_ROWS = 200_000;
export const MAX_LINE_LENGTH = 100_000;
