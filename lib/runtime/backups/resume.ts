import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import type { InvoiceKind, Transaction } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { nextNumber, restoreHold, type Series } from "@/lib/platform/restore-hold";
import { listLedgers } from "@/lib/reconciliation/matching/period";
import { countExceptions } from "@/lib/reconciliation/matching/read-reconciliation";
import { heldOperations } from "@/lib/registry/operations/claim";

/** It may be copied whole, with its prefix. */
const typedNumber = z
  .string("Enter the next number.")
  .trim()
  .regex(/^([a-z][a-z0-9-]*[a-z-]|[a-z])?\d{1,9}$/i, "Enter the next number, such as 42.")
  .transform((typed) => Number(/\d+$/.exec(typed)?.[0]));

export const resumeInput = z.object({
  nextInvoice: typedNumber,
  nextCreditNote: typedNumber,
  nextBatch: typedNumber,
  /** The restore that the form was opened on. */
  restoredAt: z.iso.datetime().optional(),
  /** Without the steps that are not done, as when a registry cannot be reached. */
  anyway: z.boolean().default(false),
});

const labels: Record<Series, string> = {
  nextInvoice: "Next invoice",
  nextCreditNote: "Next credit note",
  nextBatch: "Next Xero batch",
};

export interface Checklist {
  takenAt: Date;
  restoredAt: Date;
  /** The connections that have not been synced since, by name. */
  unsynced: string[];
  /** Those whose charges have not been fetched since. */
  unfetched: string[];
  /** Those whose charges come only from statements, which may not be out yet. */
  byStatement: string[];
  exceptions: number;
  heldWrites: number;
  /** Charges and credits in the backup that were on no document yet. */
  uninvoiced: number;
  /** What would come next if nothing was issued after the backup. */
  next: Record<Series, number>;
}

/** Undefined unless the portal is on hold. */
export async function readChecklist({ db }: { db: Transaction }): Promise<Checklist | undefined> {
  const hold = await restoreHold(db);
  if (!hold) return undefined;
  const { takenAt, restoredAt } = hold;
  const ledgers = await listLedgers(db);
  const syncs = await db.syncRun.findMany({
    where: { reportOnly: false, job: { state: "done", createdAt: { gte: restoredAt } } },
  });
  const names = (some: typeof ledgers): string[] => some.map(({ name }) => name);
  const last = async (kind: InvoiceKind): Promise<number | null> =>
    (await db.invoice.aggregate({ where: { kind }, _max: { serial: true } }))._max.serial;
  return {
    takenAt,
    restoredAt,
    unsynced: names(ledgers.filter(({ connectionId }) => !syncs.some((sync) => sync.connectionId === connectionId))),
    unfetched: names(ledgers.filter(({ fetches, fetchedAt }) => fetches && !(fetchedAt && fetchedAt >= restoredAt))),
    byStatement: names(ledgers.filter(({ fetches }) => !fetches)),
    exceptions: await countExceptions(db),
    heldWrites: await db.operation.count({ where: heldOperations(hold) }),
    uninvoiced: await db.charge.count({
      where: { invoiceLine: null, customerId: { not: null }, chargedAt: { lte: restoredAt } },
    }),
    next: {
      nextInvoice: await nextNumber(db, "nextInvoice", await last("invoice")),
      nextCreditNote: await nextNumber(db, "nextCreditNote", await last("creditNote")),
      nextBatch: await nextNumber(db, "nextBatch", (await db.xeroExport.aggregate({ _max: { id: true } }))._max.id),
    },
  };
}

/** A sentence for each step that Rehita can see is not done. */
export function stepsLeft({ unsynced, unfetched }: Checklist): string[] {
  return [
    ...unsynced.map((name) => `${name} has not been synced since the restore.`),
    ...unfetched.map((name) => `The charges of ${name} have not been fetched since the restore.`),
  ];
}

/** Sets the next numbers, and lets go all that was held. */
export async function resume(
  { db, clock }: Platform,
  actor: Actor,
  { anyway, restoredAt, ...numbers }: z.output<typeof resumeInput>,
): Promise<void> {
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    await tx.$executeRaw`SELECT FROM "Restore" FOR UPDATE`;
    const checklist = await readChecklist({ db: tx });
    if (!checklist) throw new Problem("Rehita is not on hold, so these numbers were not stored.");
    if (restoredAt && restoredAt !== checklist.restoredAt.toISOString()) {
      throw new Problem("Another backup has been restored since this page was opened. Reload it.");
    }
    const series = Object.keys(labels) as Series[];
    for (const field of series) {
      const lowest = checklist.next[field];
      if (numbers[field] >= lowest) continue;
      throw new Problem(`${labels[field]} must be ${lowest} or more. Lower numbers have been used.`, { field });
    }
    const left = stepsLeft(checklist);
    if (left.length > 0 && !anyway) throw new Problem(left.join(" "), { field: "anyway" });

    await tx.restore.updateMany({ data: { ...numbers, resumedAt: at } });
    await audit(tx, {
      at,
      actor,
      event: "backup.resume",
      subject: "installation",
      summary: ["Resumed work after a restore", ...(left.length > 0 ? [left.join(" ")] : [])].join(". "),
      changes: series.map((each) => ({
        field: labels[each],
        before: String(checklist.next[each]),
        after: String(numbers[each]),
      })),
    });
  });
}
