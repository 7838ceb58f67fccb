import type { Transaction } from "@/lib/platform/database";

export interface CustomerRate {
  /** 1000 is 10% off. */
  discountBasisPoints: number;
  /** What shows that they are not resident, so that they pay GST at 0%. Null if they pay the standard rate. */
  zeroRatingEvidence: string | null;
}

export const standardRate: CustomerRate = { discountBasisPoints: 0, zeroRatingEvidence: null };

/** The rates of many customers as they stood at an instant. One who has none, and nobody at all, pays the list. */
export async function readCustomerRates(
  db: Transaction,
  customerIds: (string | null | undefined)[],
  at: Date,
): Promise<(customerId: string | null | undefined) => CustomerRate> {
  const ids = [...new Set(customerIds.flatMap((id) => id ?? []))];
  const where = { customerId: { in: ids }, from: { lte: at } };
  const rows =
    ids.length > 0 ? await db.customerRate.findMany({ where, orderBy: [{ from: "asc" }, { id: "asc" }] }) : [];
  const rates = new Map(
    rows.map(({ customerId, discountBasisPoints, zeroRatingEvidence }) => [
      customerId,
      { discountBasisPoints, zeroRatingEvidence },
    ]),
  );
  return (customerId) => rates.get(customerId?.toLowerCase() ?? "") ?? standardRate;
}

export async function readCustomerRate(
  db: Transaction,
  customerId: string | null | undefined,
  at: Date,
): Promise<CustomerRate> {
  return (await readCustomerRates(db, [customerId], at))(customerId);
}
