import type { Transaction } from "@/lib/platform/database";
import { spellNumber } from "@/lib/platform/spell-count";
import { isTrouble, needsAttention, outcomeLabel, type RowOutcome, rowOutcomes } from "./outcomes";

export interface ImportTally {
  counts: Partial<Record<RowOutcome, number>>;
  newCustomers: number;
  /** Rows that are imported, though the file differs from our records. */
  warnings: number;
  /** Rows that are not imported, and need somebody. */
  troubles: number;
  /** Rows of either sort, and customers whose details differ. */
  attention: number;
}

export async function tallyImport(db: Transaction, importId: string): Promise<ImportTally> {
  const groups = await db.importRow.groupBy({
    by: "outcome",
    where: { importId, outcome: { not: null } },
    _count: { _all: true, warning: true, newReference: true },
  });
  const tally: ImportTally = { counts: {}, newCustomers: 0, warnings: 0, troubles: 0, attention: 0 };
  for (const outcome of rowOutcomes) {
    const found = groups.find((group) => group.outcome === outcome)?._count;
    if (!found) continue;
    tally.counts[outcome] = found._all;
    tally.newCustomers += found.newReference;
    tally.warnings += found.warning;
    if (isTrouble(outcome)) tally.troubles += found._all;
    tally.attention += needsAttention(outcome) ? found._all : found.warning;
  }
  return tally;
}

/** Such as "Brought in 12, already with us 3, error 1". */
export function summariseImport({ counts }: ImportTally, applied: boolean): string {
  return Object.entries(counts)
    .map(([outcome, count], at) => {
      const label = outcomeLabel(outcome as RowOutcome, applied);
      return `${at === 0 ? label : label.replace(/^./, (first) => first.toLowerCase())} ${spellNumber(count)}`;
    })
    .join(", ");
}
