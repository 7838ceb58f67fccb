import type { Draft } from "@/lib/operations/journal";
import type { ImportRow } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import type { RowValues } from "./fields";
import type { Verdict } from "./outcomes";

export type BatchRow = Omit<ImportRow, "values"> & { values: RowValues };

/** Gives a verdict for each row of a batch, and with `apply` makes the changes. A preview and a run share it. */
export type Judge = (draft: Draft, apply: boolean) => Promise<Verdict[]>;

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
