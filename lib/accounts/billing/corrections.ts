import type { Charge, Prisma, Transaction } from "@/lib/platform/database";
import { describeCharge } from "./describe-charge";

const CHARGES_OFFERED = 50;

/** A charge that a credit could correct. */
export interface Correctable extends Pick<Charge, "id" | "domainId" | "gstBasisPoints" | "chargedAt"> {
  description: string;
  invoice: string | undefined;
  /** What has not been credited, without GST. */
  leftCents: number;
}

/** How much of each charge has been credited by corrections that stand, without GST. */
export async function creditedAgainst(db: Transaction, charges: Charge[]): Promise<(charge: Charge) => number> {
  const sums = await db.charge.groupBy({
    by: ["correctsId"],
    where: { correctsId: { in: charges.map(({ id }) => id) }, refund: null },
    _sum: { netCents: true },
  });
  return ({ id }) => 0 - (sums.find(({ correctsId }) => correctsId === id)?._sum.netCents ?? 0);
}

/** The latest charges that have not been refunded, newest first. */
export async function listCorrectable(db: Transaction, where: Prisma.ChargeWhereInput): Promise<Correctable[]> {
  const charges = await db.charge.findMany({
    // What reverses a credit is no sale.
    where: { ...where, netCents: { gt: 0 }, refund: null, OR: [{ refundsId: null }, { termMonths: { gt: 0 } }] },
    include: { domain: { select: { unicodeName: true } }, invoiceLine: { select: { invoice: true } } },
    orderBy: [{ chargedAt: "desc" }, { id: "desc" }],
    take: CHARGES_OFFERED,
  });
  const credited = await creditedAgainst(db, charges);
  return charges.map((charge) => ({
    id: charge.id,
    domainId: charge.domainId,
    gstBasisPoints: charge.gstBasisPoints,
    chargedAt: charge.chargedAt,
    description: describeCharge(charge),
    invoice: charge.invoiceLine?.invoice.number,
    leftCents: charge.netCents - credited(charge),
  }));
}
