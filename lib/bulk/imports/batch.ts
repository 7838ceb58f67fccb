import { isDeepStrictEqual } from "node:util";
import type { Change } from "@/lib/platform/change";
import type { ImportRow } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import type { Draft } from "@/lib/registry/operations/journal";
import type { RowValues } from "./fields";
import type { Verdict } from "./outcomes";

export type BatchRow = Omit<ImportRow, "values"> & { values: RowValues };

/** Gives a verdict for each row of a batch, and with `apply` makes the changes. A preview and a run share it. */
export type Judge = (draft: Draft, apply: boolean) => Promise<Verdict[]>;

/** What we hold is changed only in the way that the preview showed. */
export function requirePreviewed(row: BatchRow, changes: Change[], what: string): void {
  if (isDeepStrictEqual(row.changes, changes)) return;
  throw new Problem(`Row ${row.line}: ${what} has changed since the preview, so it is left alone. Import it again.`, {
    code: "stale",
  });
}

/** A row that cannot be used is reported, and never stops the others. */
export function judgeRow(row: BatchRow, judge: () => Verdict): Verdict {
  if (row.values.problem) return { outcome: "invalid", detail: row.values.problem };
  try {
    return judge();
  } catch (error) {
    if (error instanceof Problem) return { outcome: "invalid", detail: error.message };
    throw error;
  }
}
