import type { Charge, ChargeKind, Domain, Prisma, Transaction } from "@/lib/platform/database";
import { sumOf } from "@/lib/platform/lists";
import type { Recording } from "@/lib/registry/operations/journal";
import type { Price } from "./prices";

/** What made a charge or a credit: one action at the registry, by one registrar. */
export interface Cause {
  registrarId: string;
  actionId: string;
  at: Date;
  operationId?: string;
}

export interface Sale {
  kind: Exclude<ChargeKind, "credit" | "adjustment">;
  domain: Pick<Domain, "id">;
  customerId: string | null;
  termMonths: number;
  price: Price;
  from: Date;
  to: Date;
}

export function causeOf({ operation, registrarId, result }: Recording<unknown>): Cause {
  // Where the registry stamps no write, `at` is by our clock. Dated before its registration, a charge would pass for an
  // earlier registration's, and never be refunded.
  const { registeredAt = result.at } = result.domain ?? {};
  const at = registeredAt > result.at ? registeredAt : result.at;
  return { registrarId, actionId: operation.actionId, at, operationId: operation.id };
}

type CauseColumns = Pick<Prisma.ChargeCreateManyInput, "causeRegistrarId" | "causeId" | "chargedAt" | "operationId">;

function columnsOf({ registrarId, actionId, at, operationId }: Cause): CauseColumns {
  return { causeRegistrarId: registrarId, causeId: actionId, chargedAt: at, operationId };
}

/** Adds nothing if this cause has been charged already, as when our own write comes back as a message. */
export async function addCharge(tx: Transaction, cause: Cause, sale: Sale): Promise<boolean> {
  return (await addCharges(tx, [[cause, sale]])) > 0;
}

/** Gives how many were new. */
export async function addCharges(tx: Transaction, sales: [Cause, Sale][]): Promise<number> {
  const { count } = await tx.charge.createMany({
    skipDuplicates: true,
    data: sales.map(([cause, { price, ...sale }]) => ({
      ...columnsOf(cause),
      kind: sale.kind,
      customerId: sale.customerId,
      domainId: sale.domain.id,
      termMonths: sale.termMonths,
      periodStart: sale.from,
      periodEnd: sale.to,
      netCents: price.netCents,
      gstCents: price.gstCents,
      gstBasisPoints: price.gstBasisPoints,
    })),
  });
  return count;
}

export async function chargeFor(recording: Recording<unknown>, sale: Sale): Promise<void> {
  await addCharge(recording.tx, causeOf(recording), sale);
}

export function netAndGstOf(charges: Charge[]): Pick<Charge, "netCents" | "gstCents"> {
  return { netCents: sumOf(charges, ({ netCents }) => netCents), gstCents: sumOf(charges, ({ gstCents }) => gstCents) };
}

/** With GST. */
export function totalOf(charges: Pick<Charge, "netCents" | "gstCents">[]): number {
  return sumOf(charges, ({ netCents, gstCents }) => netCents + gstCents);
}

/** Credits each charge to the cent, unless it has been already, and gives the credits. */
export async function creditCharges(tx: Transaction, cause: Cause, charges: Charge[]): Promise<Charge[]> {
  if (charges.length === 0) return [];
  return tx.charge.createManyAndReturn({
    skipDuplicates: true,
    data: charges.map((charge) => ({
      ...charge,
      // A cause makes one entry for each period, yet two charges may share a period.
      ...columnsOf({ ...cause, actionId: `${cause.actionId} ${charge.id}` }),
      id: undefined,
      key: null,
      reason: null,
      settlementId: null,
      kind: "credit",
      refundsId: charge.id,
      termMonths: -charge.termMonths,
      netCents: -charge.netCents,
      gstCents: -charge.gstCents,
    })),
  });
}

/** The charges of a domain's present registration that bought time, and have not been credited. */
export function refundable({ id, registeredAt }: Pick<Domain, "id" | "registeredAt">): Prisma.ChargeWhereInput {
  return { domainId: id, termMonths: { gt: 0 }, refund: null, chargedAt: { gte: registeredAt } };
}
