// A restored portal has forgotten what it did after its backup, so it holds back whatever it might do twice.
import type { Restore, Transaction } from "./database";
import { Problem } from "./problem";

export const HELD = "Rehita was restored from a backup, and is on hold until an admin has been through its checklist.";

/** The restore that holds the portal, if one does. Work that leaves the portal unprompted asks this first. */
export function restoreHold(db: Transaction): Promise<Restore | null> {
  return db.restore.findFirst({ where: { resumedAt: null } });
}

export async function refuseIfHeld(db: Transaction, what: string): Promise<void> {
  if (!(await restoreHold(db))) return;
  throw new Problem(`${HELD} Until then, ${what}.`, { code: "restored", headers: { "Retry-After": "300" } });
}

export type Series = "nextInvoice" | "nextCreditNote" | "nextBatch";

/** The number after `last`, or a later one if an admin said that a restore had lost some. */
export async function nextNumber(db: Transaction, series: Series, last: number | null): Promise<number> {
  return Math.max((last ?? 0) + 1, (await db.restore.findFirst())?.[series] ?? 0);
}
