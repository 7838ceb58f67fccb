import { readPriceList } from "@/lib/accounts/billing/prices";
import type { Transaction } from "@/lib/platform/database";
import { previewRestoration } from "@/lib/portfolio/domains/restore-domain";
import { requireName } from "@/lib/registry/names/require-name";
import { YEAR } from "./make-offer";
import { type OrderLine, totalOfLines } from "./read-order";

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
