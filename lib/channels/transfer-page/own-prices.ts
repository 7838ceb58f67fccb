import { readPriceList } from "@/lib/accounts/billing/prices";
import type { Transaction } from "@/lib/platform/database";
import { previewRestoration } from "@/lib/portfolio/domains/restore-domain";
import { requireName } from "@/lib/registry/names/require-name";
import { YEAR } from "./make-offer";
import { type Order, type OrderLine, totalOfLines } from "./read-order";

/** All that has a price in some lines, always in the same order. */
export function pricedParts(lines: OrderLine[]): { cents: number }[] {
  return lines.flatMap(({ offer, renewal, restoration }) =>
    [offer.added, renewal, restoration].flatMap((part) => part ?? []),
  );
}

/** The order, never above the prices that were mailed with its code. A discount may have ended since. */
export function atMailedPrices(shown: Order, mailedCents: number[]): Order {
  const order = structuredClone(shown);
  pricedParts(order.lines).forEach(
    (part, index) => (part.cents = Math.min(part.cents, mailedCents[index] ?? Infinity)),
  );
  return { ...order, totalCents: totalOfLines(order.lines) };
}

/**
 * The lines at a customer's own rate, and never above what was shown. The pages show list prices, since anybody may
 * type an address there, and a discount would tell them whose it is.
 */
export async function atOwnPrices(
  tx: Transaction,
  shown: OrderLine[],
  customerId: string | undefined,
  now: Date,
): Promise<{ lines: OrderLine[]; totalCents: number }> {
  const lines = structuredClone(shown);
  for (const { offer, renewal, restoration } of lines) {
    const { policy } = await requireName(tx, offer.name);
    const priceOf = await readPriceList(tx, policy.zone, now, customerId);
    for (const term of [offer.added, renewal]) {
      if (term) term.cents = Math.min(term.cents, priceOf(term.termMonths)?.totalCents ?? Infinity);
    }
    if (restoration?.until && offer.expiresAt) {
      const lapsed = { expiresAt: new Date(offer.expiresAt), renewalTermMonths: YEAR, customerId: customerId ?? null };
      const catchUp = await previewRestoration(tx, lapsed, policy, now);
      restoration.cents = Math.min(restoration.cents, catchUp?.price?.totalCents ?? Infinity);
    }
  }
  return { lines, totalCents: totalOfLines(lines) };
}
