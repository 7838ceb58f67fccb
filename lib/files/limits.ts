export const MAX_FILE_BYTES = 100 * 1024 * 1024;
export const MAX_ROWS = 1_000_000;
export const MAX_COLUMNS = 1_000;
export const MAX_ROW_LENGTH = 1_000_000;

export const TOO_LARGE = "This file is larger than the limit of 100 MB. Split it into smaller files.";
export const TOO_MANY_ROWS = "This file has more rows than the limit of 1,000,000. Split it into smaller files.";
