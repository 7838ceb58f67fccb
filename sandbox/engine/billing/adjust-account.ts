import { randomUUID } from "node:crypto";
import { addDays } from "@/lib/platform/calendar";
import { parseName } from "@/sandbox/engine/domains/names";
import type { Charge } from "@/sandbox/engine/model";
import { priceOf } from "@/sandbox/engine/policies/rules";
import { invalidField } from "@/sandbox/engine/refusal";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { saveCharges } from "./charges";

interface AccountAdjustment {
  /** A UUID. The same one adds nothing twice. */
  id?: string;
  registrarId: number;
  name: string;
  kind: "credit" | "debit";
  months: number;
  at: Date;
  periodStart: Date;
  periodEnd: Date;
  text: string;
}

/** A line that the registry adds by hand. It belongs to no tenure, so it moves no expiry and no cancellation undoes it. */
export async function adjustAccount(tx: Transaction, adjustment: AccountAdjustment): Promise<Charge> {
  const { id = randomUUID(), registrarId, kind, periodStart, periodEnd } = adjustment;
  const { name, zone } = parseName(tx, adjustment.name);
  if (!tx.registrars.has(registrarId)) throw invalidField(registrarId, "RegistrarId");
  if (adjustment.months < 1 || adjustment.months > zone.maxTermMonths) throw invalidField(adjustment.months, "Months");
  if (periodEnd < periodStart) throw invalidField(periodEnd.toISOString(), "BillPeriodEnd");
  const months = kind === "credit" ? -adjustment.months : adjustment.months;
  const charge = {
    ...{ registrarId, kind, months, periodStart, periodEnd },
    domainName: name,
    // The real registry gave the audit text here.
    registrantRef: adjustment.text,
    cents: priceOf(zone, name, months),
    chargedAt: adjustment.at,
    confirmsAt: addDays(tx.now, zone.renewalGraceDays),
  };
  const repeated = await query(tx, "SELECT FROM charges WHERE domain_name = $1 AND tenure = $2", [name, id]);
  if (repeated.length === 0) await saveCharges(tx, [{ ...charge, tenure: id }]);
  return { ...charge, invoiceId: null, invoicedAt: null };
}
