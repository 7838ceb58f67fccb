import type { Charge, Prisma, Transaction } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import { addAdjustment, type Move, undo } from "./adjustments";
import { describeCharge } from "./describe-charge";

const CHARGES_OFFERED = 50;

/** A charge that a credit could correct. */
export interface Correctable extends Pick<Charge, "id" | "domainId" | "gstBasisPoints" | "chargedAt"> {
  description: string;
  invoice: string | undefined;
  /** What has not been credited, without GST. */
  leftCents: number;
  leftGstCents: number;
}

/** How much of each charge has been credited by corrections that stand: without GST, or its GST. */
export async function creditedAgainst(
  db: Transaction,
  charges: Charge[],
): Promise<(charge: Charge, part?: "netCents" | "gstCents") => number> {
  const sums = await db.charge.groupBy({
    by: ["correctsId"],
    where: { correctsId: { in: charges.map(({ id }) => id) }, refund: null },
    _sum: { netCents: true, gstCents: true },
  });
  return ({ id }, part = "netCents") => 0 - (sums.find(({ correctsId }) => correctsId === id)?._sum[part] ?? 0);
}

export function undoCorrection(correction: Charge): Move {
  return undo(correction, `Reversed, as the whole charge is now refunded: ${correction.reason}`);
}

/** Goes with a refund of whole charges, so that no part of one is given back twice. Gives the counter-entries. */
export async function reverseCorrections(tx: Transaction, charges: Charge[], at: Date): Promise<Charge[]> {
  if (charges.length === 0) return [];
  for (const id of new Set(charges.flatMap(({ customerId }) => customerId ?? []).sort())) await lock(tx, "account", id);
  const where = { correctsId: { in: charges.map(({ id }) => id) }, refund: null };
  const counters: Charge[] = [];
  for (const correction of await tx.charge.findMany({ where })) {
    const { id, domainId } = correction;
    counters.push(
      (await addAdjustment(tx, { ...undoCorrection(correction), key: `refund:${id}`, at, domainId })).charge,
    );
  }
  return counters;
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
    leftGstCents: charge.gstCents - credited(charge, "gstCents"),
  }));
}
