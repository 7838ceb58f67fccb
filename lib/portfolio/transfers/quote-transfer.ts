import { lookUpPremium, whyUnbillable } from "@/lib/accounts/billing/premiums";
import { agreedPrice, type Price } from "@/lib/accounts/billing/prices";
import { findCustomer } from "@/lib/accounts/customers/require-customer";
import { Problem } from "@/lib/platform/problem";
import { requireName } from "@/lib/registry/names/require-name";
import type { Portal } from "@/lib/registry/operations/portal";
import type { Purchase } from "@/lib/registry/registry";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

/** The time that a transfer adds, which the customer is charged for as a renewal. */
export interface TransferQuote {
  termMonths: number;
  price: Price;
  /** For a premium name, the registry's fee without GST. */
  premiumCents?: number;
}

export function transferPurchase({ transfers }: ZonePolicy): Purchase {
  return { kind: "transfer", termMonths: transfers.addsMonths || undefined };
}

/** Null where a transfer is free. It throws a Problem for one that cannot be priced. */
export async function quoteTransfer(portal: Portal, typed: string, customerId = ""): Promise<TransferQuote | null> {
  const { db, clock } = portal;
  const { name, policy } = await requireName(db, typed);
  const termMonths = policy.transfers.addsMonths;
  const fee = await lookUpPremium(portal, name, transferPurchase(policy));
  const unbillable = fee && whyUnbillable(fee);
  if (unbillable) throw new Problem(unbillable, { field: "name" });
  if (termMonths === 0) {
    if (!fee?.cents) return null;
    throw new Problem("The registry asks a fee to move this name but adds no time, which Rehita cannot bill.", {
      field: "name",
    });
  }
  const sale = {
    zone: policy.zone,
    termMonths,
    at: await clock.now(),
    customerId: (await findCustomer(db, customerId))?.id,
  };
  return { termMonths, price: await agreedPrice(db, sale, undefined, fee?.cents), premiumCents: fee?.cents };
}
