import { z } from "zod";
import { addCharge } from "@/lib/accounts/billing/charges";
import { storedPrice } from "@/lib/accounts/billing/prices";
import { findCustomer } from "@/lib/accounts/customers/require-customer";
import { addMonths } from "@/lib/platform/calendar";
import type { Operation } from "@/lib/platform/database";
import { keepReference } from "@/lib/portfolio/domains/assign-customer";
import { keepRenewalTerm } from "@/lib/portfolio/domains/keep-renewal-term";
import { describeTerm } from "@/lib/registry/names/terms";
import { auditWrite } from "@/lib/registry/operations/audit-write";
import { announce, operationUnconfirmed } from "@/lib/registry/operations/events";
import type { Draft } from "@/lib/registry/operations/journal";

/** What the operation of a transfer in keeps until the domain arrives. */
export const storedArrival = z.object({
  customerId: z.string(),
  /** The time that the transfer adds, at the price that was quoted. */
  sale: z.object({ termMonths: z.number(), price: storedPrice }).optional(),
});
export type Arrival = z.output<typeof storedArrival>;

interface Arrived {
  name: string;
  /** Our id at the registry. */
  registrarId: string;
  at: Date;
  expiresAt: Date;
}

/** Gives a domain that has moved to us, and is cached, to its customer, and charges them. Run it once. */
export async function recordArrival(
  draft: Draft,
  operation: Operation,
  { name, registrarId, at, expiresAt }: Arrived,
): Promise<void> {
  const { tx, now } = draft;
  const { id: operationId, actionId } = operation;
  const { sale, ...input } = storedArrival.parse(operation.input);
  // The customer may have been merged, or given a new reference, while this was on its way.
  const customerId = (await findCustomer(tx, input.customerId))?.id ?? null;
  // A sync that saw it first took it for a stranger.
  await tx.domain.updateMany({ where: { name, adoptedAt: { gte: operation.createdAt } }, data: { adoptedAt: null } });
  const domain = await tx.domain.update({
    where: { name },
    data: { customerId, atExpiry: "renew", renewalTermMonths: 12 },
  });
  if (sale) {
    const period = { from: addMonths(expiresAt, -sale.termMonths), to: expiresAt };
    await addCharge(
      tx,
      { registrarId, actionId, at, operationId },
      { ...sale, ...period, kind: "renewal", domain, customerId },
    );
  }
  const summary = `Transferred ${domain.unicodeName} in${sale ? `, which added ${describeTerm(sale.termMonths)}` : ""}`;
  await auditWrite({ tx, now, operation }, summary);
  await keepRenewalTerm(draft, domain);
  // Only a read says which of its contacts are defaults, and what its new handles hold.
  await announce(draft, operationUnconfirmed, operation);
  await keepReference(draft, domain);
}
