import type { Import } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { type BatchRow, type Judge, judgeRow } from "./batch";
import { CustomerBook } from "./customer-book";
import { layoutOf } from "./fields";
import { readIdentity } from "./read-customer";

/** Adds the customers that we lack. One that we have is left as it is. */
export function judgeCustomers(job: Import, rows: BatchRow[]): Judge {
  return async (draft, apply) => {
    const book = await CustomerBook.open(draft.tx, job, rows);
    const verdicts = rows.map((row) =>
      judgeRow(row, () => {
        const identity = readIdentity(layoutOf(job), row);
        if (!identity) throw new Problem(`Row ${row.line} has no name, email address or reference.`);
        const known = book.find(row.line, identity);
        return known
          ? { outcome: "alreadyWithUs", ...known.verdict }
          : { outcome: "added", ...book.add(row, identity).verdict };
      }),
    );
    if (apply) await book.save(draft);
    return verdicts;
  };
}
