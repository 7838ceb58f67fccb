import { addDays } from "@/lib/platform/calendar";
import { withdrawPendingCharges } from "@/sandbox/engine/billing/charges";
import type { Domain, DomainOutcome } from "@/sandbox/engine/model";
import { later } from "@/sandbox/engine/policies/rules";
import { Refusal } from "@/sandbox/engine/refusal";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { zoneOf } from "./names";

export function isInRegistrationGrace(tx: Transaction, domain: Domain): boolean {
  const zone = zoneOf(tx, domain.name);
  return tx.now < later(zone, domain.registeredAt, { days: zone.registrationGraceDays });
}

/** Undoes whatever is still in its grace period: a registration frees the name, and a renewal gives its months back. */
export async function cancelDomain(tx: Transaction, domain: Domain): Promise<DomainOutcome> {
  const released = isInRegistrationGrace(tx, domain);
  if (released) await recordGraceCancellation(tx, domain);
  const paidUntil = await withdrawPendingCharges(tx, domain);
  return { domain: { ...domain, cancelledAt: tx.now, expiresAt: paidUntil ?? domain.expiresAt }, released };
}

/** Bills nothing itself. If the expiry has passed, the next nightly job renews from that date. */
export function uncancelDomain(tx: Transaction, domain: Domain): Domain {
  return { ...domain, cancelledAt: null, termMonths: domain.termMonths || zoneOf(tx, domain.name).defaultTermMonths };
}

/** Stops a registrar from holding a name for nothing, five days at a time. */
async function recordGraceCancellation(tx: Transaction, { name, registrarId }: Domain): Promise<void> {
  const recorded = await query(
    tx,
    `INSERT INTO grace_cancellations AS last (name, registrar_id, cancelled_at) VALUES ($1, $2, $3)
     ON CONFLICT (name, registrar_id) DO UPDATE SET cancelled_at = $3 WHERE last.cancelled_at <= $4 RETURNING name`,
    [name, registrarId, tx.now, addDays(tx.now, -zoneOf(tx, name).doubleRegistrationDays)],
  );
  if (recorded.length === 0) throw new Refusal("double-cancel", { value: name });
}
