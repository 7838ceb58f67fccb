import type { Recording } from "@/lib/operations/journal";
import type { ChargeKind, Domain, Transaction } from "@/lib/platform/database";
import type { Price } from "./prices";

/** What made a charge or a credit: one action at the registry, by one registrar. */
export interface Cause {
  registrarId: string;
  actionId: string;
  at: Date;
  operationId?: string;
}

export interface Sale {
  kind: Exclude<ChargeKind, "credit">;
  domain: Pick<Domain, "id">;
  customerId: string | null;
  termMonths: number;
  price: Price;
  from: Date;
  to: Date;
}

export function causeOf({ operation, registrarId, result }: Recording<unknown>): Cause {
  return { registrarId, actionId: operation.actionId, at: result.at, operationId: operation.id };
}

function columnsOf({ registrarId, actionId, at, operationId }: Cause): {
  causeRegistrarId: string;
  causeId: string;
  chargedAt: Date;
  operationId: string | undefined;
} {
  return { causeRegistrarId: registrarId, causeId: actionId, chargedAt: at, operationId };
}

/** Adds nothing if this cause has been charged already, as when our own write comes back as a message. */
export async function addCharge(tx: Transaction, cause: Cause, sale: Sale): Promise<boolean> {
  const { netCents, gstCents, gstBasisPoints } = sale.price;
  const { count } = await tx.charge.createMany({
    skipDuplicates: true,
    data: {
      ...columnsOf(cause),
      kind: sale.kind,
      customerId: sale.customerId,
      domainId: sale.domain.id,
      termMonths: sale.termMonths,
      periodStart: sale.from,
      periodEnd: sale.to,
      netCents,
      gstCents,
      gstBasisPoints,
    },
  });
  return count > 0;
}

export async function chargeFor(recording: Recording<unknown>, sale: Sale): Promise<void> {
  await addCharge(recording.tx, causeOf(recording), sale);
}
