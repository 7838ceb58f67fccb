import type { Charge, Transaction } from "@/lib/platform/database";
import { shareOf } from "@/lib/platform/money";
import { Problem } from "@/lib/platform/problem";
import { readCustomerRate } from "./customer-rates";
import { readGstRate } from "./prices";

export interface Adjustment {
  /** The same key adds nothing twice. */
  key: string;
  at: Date;
  customerId: string | null;
  domainId?: string | null;
  reason: string;
  /** Without GST. A credit is negative. */
  netCents: number;
  /** The customer's rate at `at`, if left out. */
  gstBasisPoints?: number;
  /** Worked out from the rate, if left out. */
  gstCents?: number;
  /** The time that it pays for, if any. Cancelling in grace then refunds it like any other charge. */
  period?: { termMonths: number; from: Date; to: Date };
  /** The charge that it undoes whole. */
  refundsId?: string;
  /** The charge that it credits some of. Give that one's GST rate too. */
  correctsId?: string;
  settlementId?: string;
}

export type Move = Omit<Adjustment, "key" | "at" | "domainId" | "settlementId">;

/** The counter-entry of a charge or a credit, to the cent. */
export function undo(charge: Charge, reason: string): Move {
  const { id: refundsId, customerId, gstBasisPoints, periodStart: from, periodEnd: to } = charge;
  const period = { termMonths: 0 - charge.termMonths, from, to };
  return {
    customerId,
    gstBasisPoints,
    refundsId,
    period,
    reason,
    netCents: 0 - charge.netCents,
    gstCents: 0 - charge.gstCents,
  };
}

export async function gstRateFor(db: Transaction, customerId: string | null, at: Date): Promise<number> {
  const isZeroRated = (await readCustomerRate(db, customerId, at)).zeroRatingEvidence !== null;
  const basisPoints = isZeroRated ? 0 : await readGstRate(db, at);
  if (basisPoints === undefined) throw new Problem("There is no GST rate for that date.");
  return basisPoints;
}

/** The credit that leaves nothing of a charge takes what is left of its GST, which rounding may have moved. */
async function gstOf(tx: Transaction, { netCents, correctsId }: Move, basisPoints: number): Promise<number> {
  if (!correctsId) return shareOf(netCents, basisPoints);
  const { _sum: left } = await tx.charge.aggregate({
    where: { OR: [{ id: correctsId }, { correctsId, refund: null }] },
    _sum: { netCents: true, gstCents: true },
  });
  return left.netCents === -netCents ? 0 - (left.gstCents ?? 0) : shareOf(netCents, basisPoints);
}

/** A charge or credit that a person decided on. The caller audits it. `added` is false for a repeat of its key. */
export async function addAdjustment(
  tx: Transaction,
  { period, at, ...adjustment }: Adjustment,
): Promise<{ charge: Charge; added: boolean }> {
  const { key } = adjustment;
  const gstBasisPoints = adjustment.gstBasisPoints ?? (await gstRateFor(tx, adjustment.customerId, at));
  const { count } = await tx.charge.createMany({
    skipDuplicates: true,
    data: {
      ...adjustment,
      kind: "adjustment",
      causeRegistrarId: "",
      causeId: key,
      termMonths: period?.termMonths ?? 0,
      periodStart: period?.from ?? at,
      periodEnd: period?.to ?? at,
      gstBasisPoints,
      gstCents: adjustment.gstCents ?? (await gstOf(tx, adjustment, gstBasisPoints)),
      chargedAt: at,
    },
  });
  const charge = await tx.charge.findUnique({ where: { key } });
  if (!charge) throw new Problem("That charge has been credited already.");
  return { charge, added: count > 0 };
}
