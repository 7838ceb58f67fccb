import { type NewCharge, priceCharge, saveCharges } from "@/sandbox/engine/billing/charges";
import { zoneOf } from "@/sandbox/engine/domains/names";
import type { Domain } from "@/sandbox/engine/model";
import { later, priceOf, rulesOf } from "@/sandbox/engine/policies/rules";
import { query, type Transaction } from "@/sandbox/engine/transaction";

/** Why months were charged for. It is kept as the charge's reference, which no domain with objects has a use for. */
export type Cause = "create" | "renew" | "autoRenew" | "transfer" | "restore";

interface ChargeInGrace extends NewCharge {
  id: string;
  registrantRef: Cause;
}

/** Charges for the months from `from` to the domain's expiry. */
export async function chargeTerm(
  tx: Transaction,
  domain: Domain,
  cause: Cause,
  from: Date,
  months: number,
): Promise<void> {
  const zone = zoneOf(tx, domain.name);
  const graceDays = {
    create: zone.registrationGraceDays,
    renew: zone.renewalGraceDays,
    autoRenew: zone.autoRenewalGraceDays,
    transfer: rulesOf(tx, domain.name).transferGraceDays,
    restore: zone.renewalGraceDays,
  }[cause];
  await saveCharges(tx, [
    {
      ...priceCharge(tx, domain, { kind: cause === "create" ? "create" : "renew", from, months, graceDays }),
      registrantRef: cause,
      cents: priceOf(zone, domain.name, months),
      confirmsAt: later(zone, tx.now, { days: graceDays }),
    },
  ]);
}

/** Newest first. */
export function loadChargesInGrace(tx: Transaction, { name, tenure }: Domain): Promise<ChargeInGrace[]> {
  return query(
    tx,
    `SELECT id, registrar_id AS "registrarId", tenure, domain_name AS "domainName", registrant_ref AS "registrantRef",
       kind, months, cents, period_start AS "periodStart", period_end AS "periodEnd", charged_at AS "chargedAt",
       confirms_at AS "confirmsAt"
     FROM charges WHERE domain_name = $1 AND tenure = $2 AND confirms_at > $3 ORDER BY id DESC`,
    [name, tenure, tx.now],
  );
}

/** Credits each charge that is still in its grace period, and gives the expiry without those months. */
export async function refundCharges(tx: Transaction, domain: Domain): Promise<Date> {
  const zone = zoneOf(tx, domain.name);
  const charges = await loadChargesInGrace(tx, domain);
  await query(tx, "UPDATE charges SET confirms_at = $2 WHERE id = ANY ($1)", [charges.map(({ id }) => id), tx.now]);
  const credit = { kind: "credit" as const, chargedAt: tx.now, confirmsAt: tx.now };
  await saveCharges(
    tx,
    charges.map((charge) => ({ ...charge, ...credit, months: -charge.months, cents: -charge.cents })),
  );
  // A later renewal may be past its own grace, and then keeps its months.
  return charges.reduce(
    (expiry, { periodStart, periodEnd, months }) =>
      periodEnd.getTime() === expiry.getTime() ? periodStart : later(zone, expiry, { months: -months }),
    domain.expiresAt,
  );
}
