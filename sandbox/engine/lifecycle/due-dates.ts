import { zoneOf } from "@/sandbox/engine/domains/names";
import type { Domain } from "@/sandbox/engine/model";
import { later, rulesOf } from "@/sandbox/engine/policies/rules";
import type { Transaction } from "@/sandbox/engine/transaction";

/** Until when a cancelled name can be restored, and when it is released. */
export function endsOf(tx: Transaction, name: string, cancelledAt: Date): { redemption: Date; release: Date } {
  const zone = zoneOf(tx, name);
  const redemption = later(zone, cancelledAt, { days: zone.pendingReleaseDays });
  return { redemption, release: later(zone, redemption, { days: rulesOf(tx, name).pendingDeleteDays }) };
}

/** When the registry must next act on the domain by itself. A lock holds off all but renewal. */
export function settlesAt(tx: Transaction, domain: Domain): Date | null {
  const { renewsAtExpiry } = rulesOf(tx, domain.name);
  if (domain.lockedAt && (domain.cancelledAt || !renewsAtExpiry)) return null;
  let due = domain.cancelledAt ? endsOf(tx, domain.name, domain.cancelledAt).release : domain.expiresAt;
  if (domain.reportDueAt && domain.reportDueAt > due) due = domain.reportDueAt;
  if (domain.transfer?.state === "pending") {
    // A name that would lapse waits for its transfer, which may add to its term.
    const deadline = new Date(domain.transfer.actedAt);
    if (!renewsAtExpiry || deadline < due) due = deadline;
  }
  return due > tx.now ? due : tx.now;
}
