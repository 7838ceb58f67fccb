import { type Customer, type Import, Prisma, type Transaction } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { type BatchRow, type Judge, judgeRow, requirePreviewed } from "./batch";
import { CustomerBook } from "./customer-book";
import { customerFieldNames, layoutOf, withValues } from "./fields";
import { mendCustomer, type Mending, planMending } from "./mend-customer";
import type { Verdict } from "./outcomes";
import { type GivenRow, readIdentity } from "./read-customer";

/** The row of an earlier batch that first named each of these customers. */
async function firstMentions(tx: Transaction, job: Import, ids: string[]): Promise<Map<string, GivenRow>> {
  const rows = await tx.$queryRaw<{ customerId: string; line: number; values: unknown }[]>`
    SELECT DISTINCT ON ("customerId") "customerId", line, "values" FROM "ImportRow"
    WHERE "importId" = ${job.id}::uuid AND "customerId" = ANY(${ids}::uuid[]) AND line <= ${job.atLine}
    ORDER BY "customerId", line`;
  return new Map(rows.map((row) => [row.customerId, withValues(row)]));
}

function compareMentions(first: GivenRow, { values }: GivenRow): string | undefined {
  const differs = customerFieldNames.some((field) => values[field] && values[field] !== first.values[field]);
  return differs ? `Row ${first.line} is the same customer with other details, and only that row counts.` : undefined;
}

/** Adds the customers that we lack. One that we have is compared with its row, and is updated only if that was asked. */
export function judgeCustomers(job: Import, rows: BatchRow[]): Judge {
  const layout = layoutOf(job);
  return async (draft, apply) => {
    const book = await CustomerBook.open(draft.tx, job, rows);
    const mentions = await firstMentions(draft.tx, job, book.ids);
    const lock = apply && layout.update ? Prisma.sql`FOR UPDATE` : Prisma.empty;
    const held = await draft.tx.$queryRaw<Customer[]>`
      SELECT * FROM "Customer" WHERE id = ANY(${book.ids}::uuid[]) ORDER BY id ${lock}`;
    const mendings: Mending[] = [];

    const judge = (row: BatchRow): Verdict => {
      const identity = readIdentity(layout, row);
      if (!identity) throw new Problem(`Row ${row.line} has no name, email address or reference.`);
      const known = book.find(row.line, identity);
      if (!known) return { outcome: "added", ...book.add(row, identity).verdict };

      const { id } = known.customer;
      const same: Verdict = { outcome: "alreadyWithUs", ...known.verdict };
      const first = mentions.get(id);
      if (first) return { ...same, warning: same.warning ?? compareMentions(first, row) };
      const customer = held.find((one) => one.id === id);
      if (!customer) return same;
      // The details of a customer that was merged away are older than those that were kept.
      if (known.isFormer) return { ...same, detail: "The row's customer was merged into this one." };

      const mending = planMending(layout, row, identity, customer, known.unclaimed);
      const { changes, reference } = mending;
      if (changes.length === 0) return same;
      if (apply && layout.update) requirePreviewed(row, changes, customer.name);
      mendings.push(mending);
      book.reserve(known.customer, reference);
      const warning = known.unclaimed && known.unclaimed !== reference ? same.warning : undefined;
      return { ...same, outcome: layout.update ? "updated" : "differs", changes, warning };
    };
    const verdicts = rows.map((row) => {
      const verdict = judgeRow(row, () => judge(row));
      if (verdict.customerId && !mentions.has(verdict.customerId)) mentions.set(verdict.customerId, row);
      return verdict;
    });
    if (!apply) return verdicts;

    await book.save(draft);
    if (layout.update) for (const mending of mendings) await mendCustomer(draft, mending, job.fileName);
    return verdicts;
  };
}
