import { netAndGstOf } from "@/lib/accounts/billing/charges";
import { type ChargeRow, streamCharges, totalCharges, type Totals } from "@/lib/accounts/billing/list-charges";
import { findCustomer } from "@/lib/accounts/customers/require-customer";
import { nzDate } from "@/lib/platform/calendar";
import { shiftMonth } from "@/lib/platform/months";
import type { Platform } from "@/lib/platform/platform";
import { type Buyer, buyerOf } from "./buyer";
import { readBillingSettings, type Seller } from "./settings";

const MAX_STATEMENT_LINES = 2_000;

interface CustomerStatement {
  customerId: string;
  seller: Seller | undefined;
  buyer: Buyer;
  /** New Zealand dates, both included. */
  from: string;
  to: string;
  madeAt: Date;
  /** Oldest first, and no more than the limit. The totals are of them all. */
  charges: ChargeRow[];
  totals: Totals;
}

/** With no dates, it covers this month and the eleven before it. */
export async function getCustomerStatement(
  { db, clock }: Platform,
  period: { customer?: string; from?: string; to?: string },
): Promise<CustomerStatement | undefined> {
  const customer = await findCustomer(db, period.customer ?? "");
  if (!customer) return undefined;
  const madeAt = await clock.now();
  const to = period.to ?? nzDate(madeAt);
  const from = period.from ?? `${shiftMonth(to.slice(0, 7), -11)}-01`;
  const query = { customer: customer.id, from, to };
  const first = await streamCharges(db, query, MAX_STATEMENT_LINES).next();
  const charges = first.done ? [] : first.value;
  const totals =
    charges.length < MAX_STATEMENT_LINES
      ? { count: charges.length, ...netAndGstOf(charges) }
      : await totalCharges(db, query);
  const { seller } = await readBillingSettings(db);
  return { customerId: customer.id, seller, buyer: buyerOf(customer), from, to, madeAt, charges, totals };
}
