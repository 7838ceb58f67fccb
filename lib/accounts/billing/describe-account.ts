import { nzDate } from "@/lib/platform/calendar";
import type { Platform } from "@/lib/platform/platform";
import { type CustomerRate, readCustomerRate } from "./customer-rates";
import { totalCharges, type Totals } from "./list-charges";

export interface Account {
  rate: CustomerRate;
  uninvoiced: Totals;
  /** Invoices and credit notes. */
  documents: number;
  /** The New Zealand date. */
  today: string;
}

export async function describeAccount({ db, clock }: Platform, customerId: string): Promise<Account> {
  const now = await clock.now();
  const [rate, uninvoiced, documents] = await Promise.all([
    readCustomerRate(db, customerId, now),
    totalCharges(db, { customer: customerId, show: "uninvoiced" }),
    db.invoice.count({ where: { customerId } }),
  ]);
  return { rate, uninvoiced, documents, today: nzDate(now) };
}
