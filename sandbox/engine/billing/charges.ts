import { addDays } from "@/lib/platform/calendar";
import { zoneOf } from "@/sandbox/engine/domains/names";
import type { Charge, Domain } from "@/sandbox/engine/model";
import { query, type Transaction } from "@/sandbox/engine/transaction";

export type NewCharge = Omit<Charge, "invoiceId" | "invoicedAt"> & { tenure: string };

/** The charge for the months from `from` to the domain's new expiry. */
export function priceCharge(
  tx: Transaction,
  domain: Domain,
  { kind, from, months, graceDays }: { kind: Charge["kind"]; from: Date; months: number; graceDays: number },
): NewCharge {
  return {
    registrarId: domain.registrarId,
    tenure: domain.tenure,
    domainName: domain.name,
    registrantRef: domain.registrantRef,
    kind,
    months,
    cents: months * zoneOf(tx, domain.name).monthlyCents,
    periodStart: from,
    periodEnd: domain.expiresAt,
    chargedAt: tx.now,
    confirmsAt: addDays(tx.now, graceDays),
  };
}

export async function saveCharges(tx: Transaction, charges: readonly NewCharge[]): Promise<void> {
  if (charges.length === 0) return;
  await query(
    tx,
    `INSERT INTO charges (registrar_id, tenure, domain_name, registrant_ref, kind, months, cents,
                          period_start, period_end, charged_at, confirms_at)
     SELECT * FROM jsonb_to_recordset($1) AS given ("registrarId" int, tenure uuid, "domainName" text,
       "registrantRef" text, kind text, months int, cents int,
       "periodStart" timestamptz, "periodEnd" timestamptz, "chargedAt" timestamptz, "confirmsAt" timestamptz)`,
    [JSON.stringify(charges)],
  );
}

/** Removes the charges that are still in their grace period, and gives the date that the domain is then paid until. */
export async function withdrawPendingCharges(tx: Transaction, domain: Domain): Promise<Date | undefined> {
  const [row] = await query<{ paidUntil: Date | null }>(
    tx,
    `WITH withdrawn AS (
       DELETE FROM charges WHERE domain_name = $1 AND tenure = $2 AND confirms_at > $3 RETURNING period_start
     ) SELECT min(period_start) AS "paidUntil" FROM withdrawn`,
    [domain.name, domain.tenure, tx.now],
  );
  return row?.paidUntil ?? undefined;
}
