import { spellNumber } from "@/lib/platform/spell-count";

export const MAX_FILE_BYTES = 100 * 1024 * 1024;
export const MAX_ROWS = 1_000_000;
export const MAX_COLUMNS = 1_000;
export const MAX_ROW_LENGTH = 1_000_000;

/** A workbook's budget. Empty cells count only beyond a fair share for each row that holds something. */
export const MAX_CELLS = 20_000_000;
export const MAX_EMPTY_CELLS = 2_000_000;
export const MAX_TEXT = 100_000_000;
export const MAX_SHARED_STRINGS = 2_000_000;

export function tooMany(what: string, limit: number): string {
  return `This file has more ${what} than the limit of ${spellNumber(limit)}. Split it into smaller files.`;
}

export function tooLong(what: string): string {
  return `${what} is longer than the limit of ${spellNumber(MAX_ROW_LENGTH)} characters. Shorten it or clear it.`;
}

export function tooWide(line: number): string {
  return `Row ${line} has more columns than the limit of ${spellNumber(MAX_COLUMNS)}.`;
}

export const TOO_MANY_EMPTY =
  "This file has millions of empty cells, which is more than Rehita will read. Copy just the table into a new sheet.";
export const TOO_LARGE = "This file is larger than the limit of 100 MB. Split it into smaller files.";
export const TOO_MANY_ROWS = tooMany("rows", MAX_ROWS);
