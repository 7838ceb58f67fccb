import { type ChargeRow, streamCharges, totalCharges, type Totals } from "@/lib/billing/list-charges";
import { findCustomer } from "@/lib/customers/require-customer";
import { nzDate } from "@/lib/platform/calendar";
import type { Platform } from "@/lib/platform/platform";
import { shiftMonth } from "@/lib/reconciliation/months";
import { type Buyer, buyerOf } from "./buyer";
import { readBillingSettings, type Seller } from "./settings";

export const MAX_STATEMENT_LINES = 2_000;

export interface CustomerStatement {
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
  // One snapshot, so that the totals are those of the lines.
  return db.$transaction(
    async (tx) => {
      const first = await streamCharges(tx, query, MAX_STATEMENT_LINES).next();
      const charges = first.done ? [] : first.value;
      const { seller } = await readBillingSettings(tx);
      const totals = await totalCharges(tx, query);
      return { customerId: customer.id, seller, buyer: buyerOf(customer), from, to, madeAt, charges, totals };
    },
    { isolationLevel: "RepeatableRead" },
  );
}
